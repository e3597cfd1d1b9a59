import type { Expression } from "../../syntax/ast/index.js";
import { forceConstant } from "../declarations/variables.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import { type Context, executing } from "../model/context.js";
import { flatten, type Meaning, typeMeaning, valueWith, withReceiver } from "../model/meanings.js";
import { mayBeSequence } from "./call-arguments.js";
import { evaluateSymbolic } from "./evaluate.js";

/** An alias or a template argument names a member, and forgets the object that it was reached through. */
export function asArgument(meaning: Meaning): Meaning {
  if (meaning.kind === "overloads") return meaning.receiver ? withReceiver(meaning, undefined) : meaning;
  if (meaning.kind !== "value") return meaning;
  if (meaning.symbol?.role === "constant") return forceConstant(meaning);
  if (meaning.hasObject && meaning.symbol && meaning.constant === undefined) return meaningOfSymbol(meaning.symbol);
  return meaning.store ? valueWith(meaning, { store: undefined }) : meaning;
}

export function evaluateTemplateArgument(expression: Expression, context: Context): Meaning {
  const meaning = evaluateSymbolic(expression, executing(context));
  if (meaning.kind !== "unknown") return asArgument(meaning);
  const isUncounted = mayBeSequence(expression, meaning);
  return isUncounted === Boolean(meaning.mayBeSequence) ? meaning : { ...meaning, mayBeSequence: isUncounted };
}

export function evaluateTemplateArguments(written: readonly Expression[], context: Context): readonly Meaning[] {
  return flatten(written.map((expression) => evaluateTemplateArgument(expression, context)));
}

/** Unlike a trait, a template gets only the type of a function's parameter. */
export function evaluateInstanceArguments(written: readonly Expression[], context: Context): readonly Meaning[] {
  const given = evaluateTemplateArguments(written, context);
  const isParameter = (meaning: Meaning): boolean => meaning.kind === "type" && meaning.parameter !== undefined;
  return given.some(isParameter) ? given.map((it) => (it.kind === "type" ? typeMeaning(it.type) : it)) : given;
}
