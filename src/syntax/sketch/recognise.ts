import type { AggregateDeclaration, Span } from "../ast/index.js";
import { afterStorage, afterType, endsOperand, qualifiers } from "../phrases/roles.js";
import { continuesAfterBraces, type Phrase } from "../phrases/split.js";
import { braces, type TokenList } from "../phrases/token-list.js";

export type Form =
  | AggregateDeclaration["keyword"]
  | "function"
  | "constructor"
  | "unittest"
  | "variable"
  | "alias"
  | "enum"
  | "template"
  | "mixinTemplate";

/** What the tokens of a declaration tell without the grammar: enough to find it by name. */
export interface Sketch extends Span {
  readonly form: Form;
  readonly name: string;
  readonly nameStart: number;
}

interface Head {
  readonly form: Form;
  /** The index of the name, or of the keyword that stands for one. */
  readonly name: number;
}

/** The keywords that may come straight after a name or a bracket within one declaration. */
const followsOperand = new Set([
  ...qualifiers,
  ..."if in is out do pure nothrow return scope delegate function".split(" "),
]);

function functionOrVariable(list: TokenList, at: number, hasStorage: boolean): Head | undefined {
  const isInferred = hasStorage && (list.text(at + 1) === "(" || list.text(at + 1) === "=");
  const name = isInferred && list.kind(at) === "identifier" ? at : afterType(list, at);
  if (name === at && !isInferred) return undefined;
  const next = list.text(list.afterArguments(name));
  if (list.text(name + 1) === "(" && next !== "=") return { form: "function", name };
  return next === "=" || next === ";" ? { form: "variable", name } : undefined;
}

function headOf({ list, from, to }: Phrase): Head | undefined {
  let at = from;
  let isStatic = false;
  for (let next = afterStorage(list, at); next > at && next < to; next = afterStorage(list, at)) {
    isStatic ||= list.text(at) === "static";
    at = next;
  }
  const text = list.text(at);
  switch (text) {
    case "unittest":
      return at + 2 === to ? { form: text, name: at } : undefined;
    case "this":
      if (isStatic || list.text(at + 1) !== "(" || list.text(at + 2) === "this") return undefined;
      return { form: "constructor", name: at };
    case "struct":
    case "union":
    case "class":
    case "interface":
    case "enum":
    case "template":
      return { form: text, name: at + 1 };
    case "alias":
      return list.text(list.afterArguments(at + 1)) === "=" ? { form: text, name: at + 1 } : undefined;
    default:
      if (text === "mixin" && list.text(at + 1) === "template") return { form: "mixinTemplate", name: at + 2 };
      return functionOrVariable(list, at, at > from);
  }
}

/** Whether what follows the name is the rest of one declaration, with no sign of a missing `;` or bracket. */
function isAlone({ list, to }: Phrase, { form, name }: Head): boolean {
  const hasValue = form === "variable" || form === "alias";
  for (let at = name + 1; at < to - 1; at = Math.max(at, list.partner(at)) + 1) {
    const text = list.text(at);
    const kind = list.kind(at);
    if (kind === "invalid" || text === ";" || (text === "," && hasValue)) return false;
    if (text === braces && !hasValue && !continuesAfterBraces.has(list.text(at + 1))) return false;
    if ((text === "(" || text === "[") && (list.partner(at) === at || list.partner(at) >= to - 1)) return false;
    const startsAnother = kind === "identifier" || (kind === "keyword" && !followsOperand.has(text));
    if (startsAnother && endsOperand(list, at - 1)) return false;
  }
  const last = list.text(to - 1);
  return list.kind(to - 1) === "punctuation" && (last === ";" || (last === braces && !hasValue));
}

/** Gives nothing unless the phrase is plainly one named declaration or a unit test. */
export function sketchOf(phrase: Phrase): Sketch | undefined {
  const head = headOf(phrase);
  if (!head || head.name >= phrase.to - 1 || !isAlone(phrase, head)) return undefined;
  const { list, from, to } = phrase;
  const { form } = head;
  const { kind, text, start } = list.at(head.name);
  if (kind !== "identifier" && form !== "unittest" && form !== "constructor") return undefined;
  return {
    form,
    start: list.at(from).start,
    end: list.at(to - 1).end,
    name: form === "unittest" ? "" : text,
    nameStart: start,
  };
}
