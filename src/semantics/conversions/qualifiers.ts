import { Flag } from "../model/flags.js";
import { hasElement, type Type, withElement, withHead } from "../model/types.js";

/** Whether data with one set of qualifiers may be viewed through another. */
export function qualifiersConvert(from: number, to: number): boolean {
  if (from === to) return true;
  if (!(to & Flag.const)) return false;
  if (from & Flag.immutable) return true;
  if ((from & Flag.shared) !== (to & Flag.shared)) return false;
  return !(to & Flag.inout) || Boolean(from & Flag.inout);
}

/** The weakest qualifiers that both convert to. */
export function commonQualifiers(first: number, second: number): number {
  if (first === second) return first;
  return Flag.const | ((first | second) & Flag.shared);
}

const constancy = Flag.const | Flag.immutable | Flag.inout;

/** What `inout` in a parameter's type stands for, given the argument; undefined where it has none. */
export function inoutMeaning(parameter: Type, argument: Type, isCopied: boolean): number | undefined {
  const own = parameter.qualifiers & Flag.inout ? argument.qualifiers & constancy : undefined;
  const inner =
    hasElement(parameter) && hasElement(argument)
      ? inoutMeaning(parameter.element, argument.element, false)
      : undefined;
  // The head of a copied array or pointer may take any qualifier.
  return isCopied ? (inner ?? own) : (own ?? inner);
}

export function mergeInout(first: number | undefined, second: number | undefined): number | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return first === second ? first : Flag.const;
}

export function substituteInout(type: Type, meaning: number | undefined): Type {
  if (meaning === undefined || meaning === Flag.inout) return type;
  let { qualifiers } = type;
  if (qualifiers & Flag.inout) qualifiers = meaning & Flag.immutable ? meaning : (qualifiers & ~Flag.inout) | meaning;
  if (!hasElement(type)) return withHead(type, qualifiers);
  const element = substituteInout(type.element, meaning);
  return element === type.element && qualifiers === type.qualifiers ? type : withElement(type, element, qualifiers);
}

/** What is left of a type when a pattern such as `const(T)` has taken its share of the qualifiers. */
export function withoutQualifiers(type: Type, taken: number): Type {
  const removed = (taken & constancy ? constancy : 0) | (taken & Flag.shared);
  return withHead(type, type.qualifiers & ~removed);
}
