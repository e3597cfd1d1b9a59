import type { Span } from "../../syntax/ast/index.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import type { Context } from "../model/context.js";
import { lvalue, type Operand } from "../model/meanings.js";
import { isProblem, type Unknown } from "../model/problems.js";
import { isStructType, type Type, unqualified } from "../model/types.js";
import { hasConstructor } from "./construction.js";
import { offerOf } from "./operator-overloads.js";

export function wantsConstructions({ recorder }: Context): boolean {
  return recorder !== undefined && (recorder.wants("this") || recorder.wants("opCall"));
}

/** The token that stands for the call, and all the code that makes it. */
interface Place {
  readonly offset: number;
  readonly span: Span;
}

/** Records the constructor or static `opCall` by which a value makes a struct, as in `cast(S) a`. */
export function recordConstruction(type: Type, value: Operand, place: Place, context: Context, doubt?: Unknown): void {
  if (type.kind !== "aggregate" || !isStructType(type) || !wantsConstructions(context)) return;
  const name = hasConstructor(type) ? "this" : "opCall";
  // A value of unknown type is most often the struct itself, so only an instance of the template makes it a site.
  if (value.kind === "unknown" && name === "this") context.recorder?.unexpanded(place.span, context.scope);
  if (isProblem(value)) return;
  offerOf(lvalue(type), { name, operands: [value], ...place }, { ...context, execute: false })?.accept(doubt);
}

/** `S s = a` constructs only what it cannot copy or convert. */
export function recordInitialisation(
  type: Type,
  value: Operand,
  place: Place,
  context: Context,
  doubt?: Unknown,
): void {
  if (!isStructType(type) || !wantsConstructions(context)) return;
  const isCopy = value.kind === "value" && unqualified(value.type).key === unqualified(type).key;
  const converts = !isProblem(value) && (isCopy || fits(valueFit(value, type)) !== false);
  if (!converts) recordConstruction(type, value, place, context, doubt);
}
