import { headerOf, nameOffsetOf, type OutlineEntry, siblingsOf } from "../../diff/outline.js";
import { isAfterDot, leadTo, type Passage, textOf } from "../../diff/text.js";
import { namesImportedBy, namesMixedInBy } from "./brought-names.js";
import type { Corpus, Mention } from "./corpus.js";
import { isImplicitMember, namesDeclaredBy } from "./declared-names.js";
import { followMention, followNames, standsFor } from "./follow-names.js";
import type { Lead } from "./lead.js";
import { templatesGiven } from "./template-arguments.js";

function hasWith(code: Passage): boolean {
  return /\bwith\b\s*[(/]/.test(textOf(code));
}

/** Outside its file, the member of a struct is named bare only under `with`, or in a template that it mixes in. */
function mentionsOf(name: string, entry: OutlineEntry, corpus: Corpus): Mention[] {
  const holder = entry.parent?.declaration;
  const isOfStruct = holder?.kind === "aggregate" && (holder.keyword === "struct" || holder.keyword === "union");
  const mayBeBare = (code: Passage): boolean =>
    !isOfStruct ||
    code.file.path === entry.file.path ||
    hasWith(code) ||
    /\bmixin\s+(template\b|\/)/.test(textOf(code));
  return corpus
    .codeThatSees(entry)
    .filter(({ file }) => corpus.spells(file, name))
    .flatMap((code) => [...corpus.mentions(name, [code], mayBeBare(code) ? undefined : isAfterDot)]);
}

/** Whether an `opDispatch` has no rival in its type, such as a second one or `alias this`. */
function takesOnlyUfcs(dispatcher: OutlineEntry): boolean {
  const holder = dispatcher.parent?.declaration;
  const isRival = (it: OutlineEntry): boolean =>
    it !== dispatcher && (it.name === dispatcher.name || /Mixin$|^aliasThis$/.test(it.declaration.kind));
  return holder?.kind === "aggregate" && holder.bases.length === 0 && !siblingsOf(dispatcher).some(isRival);
}

/** The names that the constraint or specialisation of an `opDispatch` singles out. */
function namesQuotedBy(dispatcher: OutlineEntry): string[] {
  const header = textOf({ file: dispatcher.file, ...headerOf(dispatcher) });
  return [...header.matchAll(/"(\w+)"/g)].flatMap(([, name]) => name ?? []);
}

/** From a declaration that changed to the sites that can find it, by its own name or by another. */
export function* followDeclaration(entry: OutlineEntry, corpus: Corpus): Generator<Lead> {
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
      if (!brought.isComplete) return yield { kind: "unlisted", entry };
      return yield* followNames(brought.names, corpus.codeThatSees(entry), corpus);
    }
  }
  if (parent && name === "this") return yield { kind: "constructors", entry: parent };
  if (name === "opDispatch") yield* followNames(namesQuotedBy(entry), corpus.codeThatSees(entry), corpus);
  if (parent && isImplicitMember(name)) {
    const takesMore = name === "opDispatch" && !takesOnlyUfcs(entry);
    yield { kind: "type", entry: parent, names: takesMore ? undefined : new Set([name]) };
  }
  for (const mention of namesDeclaredBy(declaration).flatMap((declared) => mentionsOf(declared, entry, corpus))) {
    yield* followMention(mention);
    if (declaration.kind === "function") yield* templatesGiven(mention, "function", corpus);
  }
  if (parent?.declaration.kind === "template" && parent.name === name) yield { kind: "declaration", entry: parent };
}

/** A method with no overloads keeps its calls through any edit, unless an alias or a subclass gives it a rival. */
export function* followLoneMember(member: OutlineEntry, corpus: Corpus): Generator<Lead> {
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

/** For a declaration that brings in names without spelling them. */
export function* followUnlistedNames(entry: OutlineEntry, corpus: Corpus): Generator<Lead> {
  const { parent, declaration } = entry;
  if (parent) {
    yield { kind: "sites", passage: parent, names: undefined };
    if (declaration.kind !== "import") yield { kind: "type", entry: parent, names: undefined };
    return;
  }
  for (const passage of corpus.codeThatSees(entry)) yield { kind: "sites", passage, names: undefined };
}
