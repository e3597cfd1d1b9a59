import type { CastExpression } from "../../syntax/ast/index.js";
import { convertConstant } from "../compile-time/constants.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isArithmetic, rangeOfType } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { flagsOf } from "../model/flags.js";
import type { Meaning, Value } from "../model/meanings.js";
import { asUnknown, failure, isProblem, type Truth, unknown } from "../model/problems.js";
import { isArrayLike, isBasic, isClassType, qualified, type Type, unqualified } from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { evaluateType, evaluateValue } from "./evaluate.js";
import { recordConstruction } from "./implicit-construction.js";
import { callOpCast } from "./operator-overloads.js";

function canCast(value: Value, type: Type): Truth {
  const [from, to] = [baseTypeOf(value.type), baseTypeOf(type)];
  if (isProblem(from)) return asUnknown(from);
  if (isProblem(to)) return asUnknown(to);
  if (isBasic(to, "void") || unqualified(from).key === unqualified(to).key || fits(valueFit(value, type)) === true)
    return true;
  const isScalar = (each: Type): boolean => isArithmetic(each) || each.kind === "pointer";
  const isReference = (each: Type): boolean => isClassType(each) || each.kind === "pointer";
  if (
    (isScalar(from) && isScalar(to)) ||
    (isReference(from) && isReference(to)) ||
    (from.kind === "array" && to.kind === "array")
  )
    return true;
  if (isBasic(to, "bool") && from.kind !== "aggregate" && from.kind !== "staticArray") return true;
  const isPlainStruct = from.kind === "aggregate" && !from.vague && !aliasThisOf(value);
  if (
    (isArithmetic(to) && (isArrayLike(from) || isPlainStruct)) ||
    (to.kind === "array" && (isArithmetic(from) || isPlainStruct))
  )
    return false;
  return unknown("a cast is not checked");
}

export function evaluateCast(expression: CastExpression, context: Context): Meaning {
  const written = expression.type && evaluateType(expression.type, context);
  const operand = evaluateValue(expression.operand, context);
  if (written && isProblem(written)) return written;
  if (operand.kind !== "value") {
    if (!written || operand.kind === "failure") return operand;
    return {
      kind: "value",
      type: written,
      lvalue: false,
      constant: context.execute ? unknown("a cast's operand is not known") : undefined,
    };
  }
  const type = written ?? qualified(unqualified(operand.type), flagsOf(expression.qualifiers));
  const isRequalified = unqualified(type).key === unqualified(operand.type).key;
  const converts = written !== undefined && type.key !== operand.type.key && !isBasic(type, "void");
  const overloaded = converts && callOpCast(operand, type, expression, context);
  if (overloaded)
    return overloaded.kind === "unknown" && !context.trial ? { kind: "value", type, lvalue: false } : overloaded;
  if (converts) recordConstruction(type, operand, { offset: expression.start, span: expression }, context);
  const accepted = context.trial ? canCast(operand, type) : true;
  if (accepted === false) return failure("the value cannot be cast");
  if (accepted !== true) context.trial?.note(accepted);
  const [range, limits] = [rangeOf(operand), rangeOfType(type)];
  return {
    kind: "value",
    type,
    lvalue: operand.lvalue && isRequalified,
    constant: operand.constant === undefined && !context.execute ? undefined : convertConstant(operand, type),
    range: isWithin(range, limits) ? range : undefined,
    form: range && limits && !isRequalified ? { kind: "cast", operand } : undefined,
  };
}
