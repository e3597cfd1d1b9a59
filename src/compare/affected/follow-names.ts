import { contains, isMixedIn, type OutlineEntry } from "../../diff/outline.js";
import { type Clause, clausesOf } from "../../diff/pairing/statements.js";
import { characterAfterWord, isAfterDot, occurrences, type Passage, textOf } from "../../diff/text.js";
import type { Corpus, Mention } from "./corpus.js";
import type { Given, Lead } from "./lead.js";
import { localsOf } from "./locals.js";
import { templatesGiven } from "./template-arguments.js";

/** Whether a declaration hands on whatever a name means. */
export function standsFor({ declaration }: OutlineEntry, name: string): boolean {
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

const aliasClauses = new WeakMap<OutlineEntry, readonly Clause[]>();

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

/** Whether a parameter or a local variable hides everything else from it. Changes to those are followed elsewhere. */
function isLocal({ name, entry, offset }: Mention): boolean {
  if (isAfterDot(entry.file.text() ?? "", offset)) return false;
  const visible = localsOf(entry).filter(
    ({ reach, names }) => contains(reach, offset) && (names?.includes(name) ?? true),
  );
  const nearest = visible.findLast(({ module }) => module === undefined);
  return nearest?.kind === "value" && nearest.setting.conditions.length === 0 && !contains(nearest.span, offset);
}

export function* followMention(mention: Mention): Generator<Lead> {
  const { name, entry, offset } = mention;
  if (isLocal(mention)) return;
  const aliases = localAliasesOf(mention);
  // The rest of an edited declaration may be new, and then has nothing to be compared with.
  const word = { file: entry.file, start: offset, end: offset + name.length };
  yield {
    kind: "sites",
    passage: aliases.length === 0 && mention.isInChangedFile ? word : entry,
    names: new Set([name, ...aliases]),
  };
  if (standsFor(entry, name)) yield { kind: "declaration", entry };
}

export function* followNames(names: Iterable<string>, code: readonly Passage[], corpus: Corpus): Generator<Lead> {
  for (const name of names) {
    for (const mention of corpus.mentions(name, code)) yield* followMention(mention);
  }
}

/** Whether a name has more than one thing to mean where it is mentioned. A mixin template sees what its hosts see. */
export function isContested({ name, entry }: Mention, corpus: Corpus): boolean {
  return isMixedIn(entry) || corpus.rivals.contest(name, entry.file);
}

export function* followContestedMention(mention: Mention, corpus: Corpus): Generator<Lead> {
  yield* followMention(mention);
  yield* templatesGiven(mention, "function", corpus);
}

/** For names that a module came to supply, or ceased to. */
export function* followContested(names: Iterable<string>, code: readonly Passage[], corpus: Corpus): Generator<Lead> {
  for (const name of names) {
    for (const mention of corpus.mentions(name, code)) {
      if (isContested(mention, corpus)) yield* followContestedMention(mention, corpus);
    }
  }
}

/** For a template that is given a changed function or type, which it calls by a parameter's name. */
export function* followArgument(template: OutlineEntry, given: Given, corpus: Corpus): Generator<Lead> {
  const parameters = "template" in template.declaration ? (template.declaration.template?.parameters ?? []) : [];
  const text = template.file.text() ?? "";
  for (const { kind, name } of parameters) {
    if (kind === "value" || (kind === "type" && given === "function")) continue;
    for (const at of occurrences(textOf(template), name)) {
      const mention = { name, entry: template, offset: template.start + at, isInChangedFile: false };
      if (given === "function" || characterAfterWord(text, mention.offset) === "(") yield* followMention(mention);
      yield* templatesGiven(mention, given, corpus);
    }
  }
}
