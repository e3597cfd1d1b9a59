import type { SourceFile } from "../../syntax/source-file.js";
import { type Entry, membersOf, outlineOf } from "../outline.js";
import { type Clause, clausesOf } from "../pairing/statements.js";
import { occurrences, statementAround, textOf } from "../text.js";
import type { Corpus, Mention } from "./corpus.js";
import { importsEverything, isImplicitMember, namesDeclaredBy } from "./declared-names.js";
import type { Lead } from "./lead.js";
import { templatesUsedIn } from "./nearby-templates.js";

/** From a declaration that changed to the sites that can find it, by its own name or by another. */
export function* followDeclaration(entry: Entry, corpus: Corpus): Generator<Lead> {
  const { declaration, parent, file, name } = entry;
  switch (declaration.kind) {
    case "conditionalDeclaration":
    case "staticForeachDeclaration":
      for (const sibling of parent ? membersOf(parent) : outlineOf(file)) {
        if (!sibling.guards.some((guard) => guard.declaration === declaration)) continue;
        yield { kind: "declaration", entry: sibling };
        if (sibling.declaration.kind !== "function") yield { kind: "value", entry: sibling };
      }
      return;
    case "import": {
      const exported = importsEverything(entry) ? corpus.exportsOf(declaration.module, file) : [];
      if (!exported) return yield { kind: "unlisted", entry };
      return yield* followNames([...namesDeclaredBy(declaration), ...exported], corpus.filesThatSee(entry), corpus);
    }
    case "templateMixin":
    case "stringMixin":
    case "aliasThis": {
      const brought = namesMixedInBy(entry, corpus);
      if (!brought) return yield { kind: "unlisted", entry };
      return yield* followNames(brought, corpus.filesThatSee(entry), corpus);
    }
    case "enum": {
      const members = declaration.name ? declaration.members.map((member) => member.name) : [];
      // Elsewhere they are qualified, and the enum's own members are all that such a name can mean.
      yield* followNames(members, corpus.relativesOf(file).filter(hasWith), corpus);
      break;
    }
  }
  if (parent && isImplicitMember(name)) {
    yield { kind: "type", entry: parent, names: name === "opDispatch" ? undefined : new Set([name]) };
  }
  if (name !== "this") yield* followNames(namesDeclaredBy(declaration), corpus.filesThatSee(entry), corpus);
  if (declaration.kind === "function" && declaration.role === "function") {
    for (const mention of corpus.mentions(name, corpus.filesThatSee(entry), isTemplateArgument)) {
      yield* templatesGiven(mention, corpus);
    }
  }
  if (parent?.declaration.kind === "template" && parent.name === name) yield { kind: "declaration", entry: parent };
}

/** Undefined when they cannot be listed, or include one that takes sites without being spelled. */
function namesMixedInBy(mixin: Entry, corpus: Corpus): string[] | undefined {
  if (mixin.declaration.kind !== "templateMixin" || !("name" in mixin.declaration.target)) return undefined;
  const { name } = mixin.declaration.target;
  const templates = templatesUsedIn(mixin, corpus).filter((template) => template.name === name);
  const members = templates.flatMap((template) => membersOf(template));
  const isOpen = (member: Entry): boolean =>
    isImplicitMember(member.name) || /Mixin$|^aliasThis$/.test(member.declaration.kind);
  if (templates.length === 0 || members.some(isOpen)) return undefined;
  return [mixin, ...members].flatMap((entry) => namesDeclaredBy(entry.declaration));
}

function hasWith(file: SourceFile): boolean {
  return /\bwith\s*\(/.test(file.text() ?? "");
}

/** For a declaration that brings in names without spelling them. */
export function* followUnlistedNames(entry: Entry, corpus: Corpus): Generator<Lead> {
  const { parent, declaration } = entry;
  if (parent) {
    yield { kind: "sites", passage: parent, names: undefined };
    if (declaration.kind !== "import") yield { kind: "type", entry: parent, names: undefined };
    return;
  }
  for (const file of corpus.filesThatSee(entry)) {
    yield { kind: "sites", passage: { file, start: 0, end: file.text()?.length ?? 0 }, names: undefined };
  }
}

export function* followNames(names: Iterable<string>, files: readonly SourceFile[], corpus: Corpus): Generator<Lead> {
  for (const name of names) {
    for (const mention of corpus.mentions(name, files)) yield* followMention(mention);
  }
}

/** For a template that is given a changed function, which it calls by a parameter's name. */
export function* followArgument(template: Entry, corpus: Corpus): Generator<Lead> {
  const parameters = "template" in template.declaration ? (template.declaration.template?.parameters ?? []) : [];
  for (const { kind, name } of parameters) {
    if (kind !== "alias" && kind !== "sequence") continue;
    for (const at of occurrences(textOf(template), name)) {
      const mention = { name, entry: template, offset: template.start + at };
      yield* followMention(mention);
      if (isTemplateArgument(template.file.text() ?? "", mention.offset)) yield* templatesGiven(mention, corpus);
    }
  }
}

function* followMention(mention: Mention): Generator<Lead> {
  const { name, entry } = mention;
  yield { kind: "sites", passage: entry, names: new Set([name, ...localAliasesOf(mention)]) };
  if (standsFor(entry, name)) yield { kind: "declaration", entry };
}

function isTemplateArgument(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 80), offset);
  if (before.endsWith("!")) return /\w!$/.test(before);
  return /^\w+\s*[,)]/.test(text.slice(offset, offset + 80)) && /\w!\([^()]*$/.test(before);
}

function* templatesGiven({ entry, offset }: Mention, corpus: Corpus): Generator<Lead> {
  for (const template of templatesUsedIn(statementAround(entry, offset), corpus)) {
    yield { kind: "argument", entry: template };
  }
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
