import { contains, headerOf, isMixedIn, memberBlockOf, type OutlineEntry } from "../../diff/outline.js";
import { textOf, tokensOf, wordsIn } from "../../diff/text.js";
import type { Corpus, Mention } from "./corpus.js";
import { isImplicitMember } from "./declared-names.js";
import type { Lead, Names } from "./lead.js";
import { constrainedOverloadsNear, templatesNamedIn } from "./nearby-templates.js";

/** Members through which a value of their type yields something without their being spelled. */
function yieldsUnspelled({ name }: OutlineEntry): boolean {
  return isImplicitMember(name) || name === "front" || name === "back";
}

/** The declaration through which a mention of a type passes on the type itself. */
function synonymAt({ entry, offset }: Mention): OutlineEntry | undefined {
  const { kind } = entry.declaration;
  if (kind === "aliasThis" || kind === "templateMixin") return entry.parent;
  const isSynonym =
    kind === "alias" ||
    kind === "import" ||
    kind === "enum" ||
    (kind === "aggregate" && contains(headerOf(entry), offset));
  return isSynonym ? entry : undefined;
}

/** The declaration through which a mention of a type, or of what yields it, passes on values of it. */
function carrierAt({ entry, offset }: Mention): OutlineEntry | undefined {
  const { declaration, parent } = entry;
  if (declaration.kind === "variable") return entry;
  if (declaration.kind !== "function" || declaration.role !== "function") return undefined;
  const { returnType, parameters } = declaration;
  const callsBack = parameters.some(({ type }) => type?.kind === "functionType" && contains(type, offset));
  if (returnType && !contains(returnType, offset) && !callsBack) return undefined;
  return parent && yieldsUnspelled(entry) ? parent : entry;
}

/** From a type to the code that may hold a value of it: what spells it, or spells something that yields it. */
export function* followType(type: OutlineEntry, names: Names, corpus: Corpus): Generator<Lead> {
  const { declaration, parent } = type;
  if (memberBlockOf(type)) yield { kind: "handler", entry: type, names };
  const isEponymous = parent?.declaration.kind === "template" && parent.name === type.name;
  if (isEponymous) return yield { kind: "type", entry: parent, names };
  const spellings =
    declaration.kind === "import" ? declaration.bindings?.flatMap((it) => it.rename ?? []) : [type.name];
  for (const spelling of spellings ?? []) {
    for (const mention of corpus.mentions(spelling, corpus.codeThatSees(type))) {
      const { entry } = mention;
      if (entry.declaration.kind === "templateMixin" && !entry.parent) yield { kind: "unlisted", entry };
      yield { kind: "handler", entry, names };
      const further = synonymAt(mention) ?? carrierAt(mention);
      if (further) yield { kind: "type", entry: further, names };
    }
  }
}

/** The names after a dot that some module supplies too. */
function possibleUfcsIn(entry: OutlineEntry, corpus: Corpus): Set<string> {
  const afterDots = tokensOf(entry).filter((_, at, tokens) => tokens[at - 1]?.text === ".");
  const names = [...new Set(afterDots.map(({ text }) => text))];
  return new Set(names.filter((name) => isMixedIn(entry) || corpus.rivals.isSupplied(name, entry.file)));
}

/** Code that holds such a value may hand it to any template that it uses. */
export function* followHandler(entry: OutlineEntry, names: Names, corpus: Corpus): Generator<Lead> {
  const isSpelled = (name: string): boolean => isImplicitMember(name) || textOf(entry).includes(name);
  if (names?.has("opDispatch")) yield { kind: "sites", passage: entry, names: possibleUfcsIn(entry, corpus) };
  else if (!names || [...names].some(isSpelled)) yield { kind: "sites", passage: entry, names };
  for (const template of templatesNamedIn(textOf(entry), entry.file, corpus)) {
    yield { kind: "handler", entry: template, names };
  }
}

/** A type that gained or lost a member may now meet a constraint such as `isInputRange`, or fail it. */
export function* followAbilities(type: OutlineEntry, corpus: Corpus): Generator<Lead> {
  yield { kind: "value", entry: type };
  const users = new Set([...corpus.mentions(type.name, corpus.codeThatSees(type))].map(({ entry }) => entry));
  for (const entry of [...users].filter((user) => !memberBlockOf(user))) {
    const names = constrainedOverloadsNear(entry.file, wordsIn(textOf(entry)), corpus);
    if (names.size > 0) yield { kind: "sites", passage: entry, names };
  }
}
