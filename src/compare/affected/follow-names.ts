import { type Entry, headerOf, isMixedIn, membersOf, nameOffsetOf, siblingsOf } from "../outline.js";
import { type Clause, clausesOf } from "../pairing/statements.js";
import { characterAfterWord, leadTo, occurrences, type Passage, textOf } from "../text.js";
import type { Corpus, Mention } from "./corpus.js";
import { importsEverything, isImplicitMember, namesDeclaredBy } from "./declared-names.js";
import type { Given, Lead } from "./lead.js";
import { templatesNamedIn } from "./nearby-templates.js";
import { templatesGiven } from "./template-arguments.js";

/** From a declaration that changed to the sites that can find it, by its own name or by another. */
export function* followDeclaration(entry: Entry, corpus: Corpus): Generator<Lead> {
  const { declaration, parent, name } = entry;
  switch (declaration.kind) {
    case "conditionalDeclaration":
    case "staticForeachDeclaration":
      for (const sibling of siblingsOf(entry)) {
        if (!sibling.guards.some((guard) => guard.declaration === declaration)) continue;
        yield { kind: "declaration", entry: sibling };
        if (sibling.declaration.kind !== "function") yield { kind: "value", entry: sibling };
      }
      return;
    case "import":
    case "templateMixin":
    case "stringMixin":
    case "aliasThis": {
      const brought =
        declaration.kind === "import" ? namesImportedBy(entry, corpus, true) : namesMixedInBy(entry, corpus);
      if (!brought) return yield { kind: "unlisted", entry };
      return yield* followNames(brought, corpus.codeThatSees(entry), corpus);
    }
  }
  if (parent && name === "this") return yield { kind: "constructors", entry: parent };
  if (parent && isImplicitMember(name)) {
    yield { kind: "type", entry: parent, names: name === "opDispatch" ? undefined : new Set([name]) };
  }
  for (const mention of namesDeclaredBy(declaration).flatMap((declared) => mentionsOf(declared, entry, corpus))) {
    yield* followMention(mention);
    if (declaration.kind === "function") yield* templatesGiven(mention, "function", corpus);
  }
  if (parent?.declaration.kind === "template" && parent.name === name) yield { kind: "declaration", entry: parent };
}

function isAfterDot(text: string, offset: number): boolean {
  return text[offset - 1] === "." || leadTo(text, offset).trimEnd().endsWith(".");
}

/** Outside its file, the member of a struct is named bare only under `with`, or in a template that it mixes in. */
function mentionsOf(name: string, entry: Entry, corpus: Corpus): Mention[] {
  const holder = entry.parent?.declaration;
  const isOfStruct = holder?.kind === "aggregate" && (holder.keyword === "struct" || holder.keyword === "union");
  const mayBeBare = (code: Passage): boolean =>
    !isOfStruct || code.file.path === entry.file.path || hasWith(code) || /\bmixin\s+template\b/.test(textOf(code));
  return corpus
    .codeThatSees(entry)
    .filter(({ file }) => corpus.spells(file, name))
    .flatMap((code) => [...corpus.mentions(name, [code], mayBeBare(code) ? undefined : isAfterDot)]);
}

/** Undefined when they cannot be listed. `isPackageKnown` spares the `a` of `import a.b`, which is spelled all over. */
export function namesImportedBy(entry: Entry, corpus: Corpus, isPackageKnown: boolean): string[] | undefined {
  const { declaration, file } = entry;
  if (declaration.kind !== "import") return [];
  const exported = importsEverything(entry) ? corpus.exportsOf(declaration.module, file) : undefined;
  if (exported?.isComplete === false) return undefined;
  const isIdle = (name: string): boolean => isPackageKnown && declaration.module.startsWith(`${name}.`);
  return [...namesDeclaredBy(declaration), ...(exported?.names.keys() ?? [])].filter((name) => !isIdle(name));
}

/** For names that a module came to supply, or ceased to. A mixin template sees what its hosts see. */
export function* followContested(names: Iterable<string>, code: readonly Passage[], corpus: Corpus): Generator<Lead> {
  for (const name of names) {
    for (const mention of corpus.mentions(name, code)) {
      if (!isMixedIn(mention.entry) && !corpus.rivals.contest(name, mention.entry.file)) continue;
      yield* followMention(mention);
      yield* templatesGiven(mention, "function", corpus);
    }
  }
}

/** A method with no overloads keeps its calls through any edit, unless an alias or a subclass gives it a rival. */
export function* followLoneMember(member: Entry, corpus: Corpus): Generator<Lead> {
  const mayDeclare = (text: string, offset: number): boolean =>
    text[offset - 1] !== "." || /\balias\b/.test(leadTo(text, offset));
  for (const mention of corpus.mentions(member.name, corpus.codeThatSees(member), mayDeclare)) {
    const { entry, name, offset } = mention;
    if (standsFor(entry, name)) yield { kind: "declaration", entry };
    else if (entry !== member && entry.parent && nameOffsetOf(entry) === offset) {
      yield { kind: "sites", passage: { file: entry.file, ...headerOf(entry) }, names: new Set([name]) };
    }
  }
}

/** Undefined when they cannot be listed, or include one that takes sites without being spelled. */
function namesMixedInBy(mixin: Entry, corpus: Corpus): string[] | undefined {
  if (mixin.declaration.kind !== "templateMixin" || !("name" in mixin.declaration.target)) return undefined;
  const templates = templatesNamedIn(mixin.declaration.target.name ?? "", mixin.file, corpus);
  const members = templates.flatMap((template) => membersOf(template));
  const isOpen = (member: Entry): boolean =>
    isImplicitMember(member.name) || /Mixin$|^aliasThis$/.test(member.declaration.kind);
  if (templates.length === 0 || members.some(isOpen)) return undefined;
  return [mixin, ...members].flatMap((entry) => namesDeclaredBy(entry.declaration));
}

function hasWith(code: Passage): boolean {
  return /\bwith\b\s*[(/]/.test(textOf(code));
}

/** For a declaration that brings in names without spelling them. */
export function* followUnlistedNames(entry: Entry, corpus: Corpus): Generator<Lead> {
  const { parent, declaration } = entry;
  if (parent) {
    yield { kind: "sites", passage: parent, names: undefined };
    if (declaration.kind !== "import") yield { kind: "type", entry: parent, names: undefined };
    return;
  }
  for (const passage of corpus.codeThatSees(entry)) yield { kind: "sites", passage, names: undefined };
}

/** For a template that is given a changed function or type, which it calls by a parameter's name. */
export function* followArgument(template: Entry, given: Given, corpus: Corpus): Generator<Lead> {
  const parameters = "template" in template.declaration ? (template.declaration.template?.parameters ?? []) : [];
  const text = template.file.text() ?? "";
  for (const { kind, name } of parameters) {
    if (kind === "value" || (kind === "type" && given === "function")) continue;
    for (const at of occurrences(textOf(template), name)) {
      const mention = { name, entry: template, offset: template.start + at };
      if (given === "function" || characterAfterWord(text, mention.offset) === "(") yield* followMention(mention);
      yield* templatesGiven(mention, given, corpus);
    }
  }
}

export function* followNames(names: Iterable<string>, code: readonly Passage[], corpus: Corpus): Generator<Lead> {
  for (const name of names) {
    for (const mention of corpus.mentions(name, code)) yield* followMention(mention);
  }
}

function* followMention(mention: Mention): Generator<Lead> {
  const { name, entry } = mention;
  yield { kind: "sites", passage: entry, names: new Set([name, ...localAliasesOf(mention)]) };
  if (standsFor(entry, name)) yield { kind: "declaration", entry };
}

/** Whether a declaration hands on whatever a name means. */
function standsFor({ declaration }: Entry, name: string): boolean {
  switch (declaration.kind) {
    case "alias":
    case "templateMixin":
      return "name" in declaration.target && declaration.target.name === name;
    case "import":
      return declaration.bindings?.some((binding) => binding.name === name && binding.rename) ?? false;
    case "aliasThis":
      return true;
    default:
      return false;
  }
}

const aliasClauses = new WeakMap<Entry, readonly Clause[]>();

/** The names in the `alias` or `import` statement of a function that a mention stands in, and in its other aliases. */
function localAliasesOf({ entry, offset }: Mention): string[] {
  if (entry.declaration.kind === "alias" || entry.declaration.kind === "import") return [];
  let clauses = aliasClauses.get(entry);
  if (!clauses) {
    const all = /\balias\b|\bimport\b[^;=]*=/.test(textOf(entry)) ? clausesOf(entry, entry) : [];
    clauses = all.filter(({ spelling }) => /(^| )(alias .*|import .* = .*);$/.test(spelling));
    aliasClauses.set(entry, clauses);
  }
  if (!clauses.some(({ tokens }) => tokens.some((token) => token.start === offset))) return [];
  return clauses.flatMap(({ tokens }) =>
    tokens.flatMap(({ kind, text }, index) =>
      kind === "identifier" && /^[=;]$/.test(tokens[index + 1]?.text ?? "") ? [text] : [],
    ),
  );
}
