import { hasInferredAttributes, parametersOf, type ResolvedParameter } from "../declarations/functions.js";
import { Flag, passingFlags } from "../model/flags.js";
import type { Value } from "../model/meanings.js";
import { isProblem } from "../model/problems.js";
import { realOwner } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { hasElement, isClassType, pointerTo, type Type, unqualified } from "../model/types.js";
import type { Call, CallArgument } from "../overloads/arguments.js";
import { fits } from "./levels.js";
import { typeFit } from "./type-conversions.js";

function mayComeFromArgument(symbol: FunctionSymbol, element: Type): boolean {
  return parametersOf(symbol).parameters.some(
    ({ type }) =>
      !isProblem(type) &&
      (type.kind === "array" || type.kind === "pointer") &&
      unqualified(type.element).key === unqualified(element).key &&
      fits(typeFit(pointerTo(type.element), pointerTo(element))) === true,
  );
}

/** If all arguments convert to `immutable`, so does the result, wherever it came from. */
function isChangeable({ value }: CallArgument): boolean {
  if (value.kind !== "value" || value.form) return false;
  const { type } = value;
  return (type.kind === "array" || type.kind === "pointer") && !(type.element.qualifiers & Flag.immutable);
}

/** Whether its parameters are all copies of basic values. */
export function takesOnlyCopies(symbol: FunctionSymbol): boolean {
  const { parameters, variadic } = parametersOf(symbol);
  const isCopy = ({ type, flags }: ResolvedParameter): boolean => type.kind === "basic" && !(flags & passingFlags);
  return !variadic && parameters.every(isCopy);
}

/** Whether it is given no reference at all, not even an object or a frame. */
function seesOnlyCopies(symbol: FunctionSymbol): boolean {
  return realOwner(symbol.scope).kind === "module" && takesOnlyCopies(symbol);
}

/** What a pure function returns converts to `immutable`, unless it can have come from an argument. */
export function uniqueForm(symbol: FunctionSymbol, call: Call, result: Type): Value["form"] {
  const referent = hasElement(result) ? result.element : isClassType(result) ? result : undefined;
  if (!referent || referent.qualifiers & (Flag.immutable | Flag.inout)) return undefined;
  const isPure = Boolean(symbol.attributes.flags & Flag.pure);
  if (!isPure && !hasInferredAttributes(symbol)) return undefined;
  if (hasElement(result) && call.arguments.some(isChangeable) && mayComeFromArgument(symbol, referent))
    return undefined;
  return { kind: "unique", maybe: !(isPure && referent.kind === "basic" && seesOnlyCopies(symbol)) };
}
