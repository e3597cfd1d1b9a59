import { parseExpressionMixin } from "../../syntax/mixins.js";
import { constantOf, listConstant, truthOf } from "../compile-time/constants.js";
import { scopeOfMixin } from "../compile-time/string-mixins.js";
import { callMeaning } from "../expressions/calls.js";
import { evaluateValue } from "../expressions/evaluate.js";
import { contextIn } from "../model/context.js";
import type { Constant, Meaning, Value } from "../model/meanings.js";
import { flatten, knownConstant } from "../model/meanings.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { positional } from "../overloads/arguments.js";
import { abandon, sure, sureTruth, sureValue } from "./abandon.js";
import { withVariable } from "./cells.js";
export interface ModelCall {
  readonly symbol: FunctionSymbol;
  readonly given: readonly Value[];
  readonly receiver: Value | undefined;
}

/** What a library function computes. Its types still come from its source. */
export type Model = (call: ModelCall) => Constant;

/** The first template argument of the outermost template of the function's name, such as the `fun` of `map!fun`. */
export function firstTemplateArgument({ scope, name }: FunctionSymbol): Meaning | undefined {
  let first: Meaning | undefined;
  for (
    let { owner } = scope;
    owner.kind === "instance" && owner.template.name === name;
    owner = owner.template.scope.owner
  ) {
    const [only, ...rest] = flatten(owner.arguments.slice(0, 1));
    first = rest.length ? undefined : only;
  }
  return first;
}

/** Calls the function that the template was given, which may be a string such as `"a < b"`. */
export function callPredicate(symbol: FunctionSymbol, operands: readonly Value[]): Value {
  const predicate = firstTemplateArgument(symbol) ?? abandon();
  const text = knownConstant(predicate);
  if (typeof text !== "string") {
    const context = contextIn(symbol.scope, { execute: true, speculative: true });
    return sureValue(callMeaning(predicate, { arguments: positional(operands) }, context, false).result);
  }
  const scope = operands.reduce(
    (inner, operand, at) => withVariable(inner, "ab".charAt(at), () => operand),
    scopeOfMixin(symbol.scope, symbol.declaration, text),
  );
  return sureValue(evaluateValue(parseExpressionMixin(text), contextIn(scope, { execute: true, speculative: true })));
}

export function predicateHolds(symbol: FunctionSymbol, ...operands: readonly Value[]): boolean {
  return sureTruth(truthOf(callPredicate(symbol, operands)));
}

export function listOf(values: readonly Value[]): Constant {
  const [first] = values;
  return first ? sure(listConstant(values.map(constantOf), first.type)) : [];
}

export function assignTo(target: Value | undefined, constant: Constant): null {
  (target?.store ?? abandon())(constant);
  return null;
}

/** Whether it compares with the default predicate. */
export function usesEquality(symbol: FunctionSymbol): boolean {
  const predicate = firstTemplateArgument(symbol);
  if (predicate?.kind === "lambda") return predicate.symbol.scope.file === symbol.scope.file;
  return predicate?.kind === "type" || (predicate !== undefined && knownConstant(predicate) === "a == b");
}
