import { contains, type Entry, headerOf, membersOf } from "../outline.js";
import { leadTo, occurrences, statementAround, textOf } from "../text.js";
import type { Corpus } from "./corpus.js";
import type { Lead } from "./lead.js";
import { templatesGiven } from "./template-arguments.js";

const names = new Set(["this"]);

/** The constructors that can call another through `this` or `super`. */
function* followDelegation(type: Entry): Generator<Lead> {
  for (const passage of membersOf(type).filter(({ name }) => name === "this")) {
    yield { kind: "sites", passage, names: new Set(["this", "super"]) };
  }
}

/** From a type whose constructors changed, or a synonym of it, to the statements that spell it. */
export function* followConstructors(type: Entry, corpus: Corpus): Generator<Lead> {
  const { declaration, parent } = type;
  yield* followDelegation(type);
  for (const at of occurrences(textOf(type), "typeof")) {
    yield { kind: "sites", passage: statementAround(type, type.start + at), names };
  }
  const isHandedOn = parent?.declaration.kind === "template" && parent.name === type.name;
  if (isHandedOn) return yield { kind: "constructors", entry: parent };
  const spellings =
    declaration.kind === "import" ? declaration.bindings?.flatMap((it) => it.rename ?? []) : [type.name];
  for (const mention of (spellings ?? []).flatMap((it) => [...corpus.mentions(it, corpus.codeThatSees(type))])) {
    const { entry, offset } = mention;
    const { kind } = entry.declaration;
    if (kind === "templateMixin" && entry.parent) yield { kind: "constructors", entry: entry.parent };
    else if (kind === "alias" || kind === "import") yield { kind: "constructors", entry };
    else if (kind === "aggregate" && contains(headerOf(entry), offset)) yield* followDelegation(entry);
    else {
      const isRenamed = /\balias\b/.test(leadTo(entry.file.text() ?? "", offset));
      yield { kind: "sites", passage: isRenamed ? entry : statementAround(entry, offset), names };
      yield* templatesGiven(mention, "type", corpus);
    }
  }
}
