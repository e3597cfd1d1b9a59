import { contains, headerOf, membersOf, type OutlineEntry, siblingsOf } from "../../diff/outline.js";
import { leadTo, occurrences, statementAround, textOf } from "../../diff/text.js";
import type { Corpus } from "./corpus.js";
import type { Lead } from "./lead.js";
import { templatesGiven } from "./template-arguments.js";

const names = new Set(["this"]);

const constructorNames = new Set(["this", "super"]);

/** Constructors call others through `this` and `super`, and by initialising fields. */
function* followConstructorBodies(members: readonly OutlineEntry[]): Generator<Lead> {
  for (const passage of members) {
    const { declaration } = passage;
    const role = declaration.kind === "function" ? declaration.role : undefined;
    if (role === "constructor" || role === "staticConstructor")
      yield { kind: "sites", passage, names: constructorNames };
  }
}

/** From a type whose constructors changed, or a synonym of it, to the statements that spell it. */
export function* followConstructors(type: OutlineEntry, corpus: Corpus): Generator<Lead> {
  const { declaration, parent } = type;
  yield* followConstructorBodies(membersOf(type));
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
    else if (kind === "aggregate" && contains(headerOf(entry), offset))
      yield* followConstructorBodies(membersOf(entry));
    else {
      // A field is built where a constructor first assigns to it.
      if (kind === "variable") yield* followConstructorBodies(siblingsOf(entry));
      const isRenamed = /\balias\b/.test(leadTo(entry.file.text() ?? "", offset));
      const mayBuildElsewhere = /\b(?:class|struct|typeof)\b/.test(textOf(entry));
      if (isRenamed || mayBuildElsewhere) yield { kind: "sites", passage: entry, names: constructorNames };
      else yield { kind: "sites", passage: statementAround(entry, offset), names };
      yield* templatesGiven(mention, "type", corpus);
    }
  }
}
