import type { BinaryOperator, ComparisonOperator } from "../../syntax/ast/index.js";
import { commonType } from "../conversions/common-type.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isArithmetic, isCharacter } from "../model/basic-types.js";
import { lvalue, type Value } from "../model/meanings.js";
import { asUnknown, isProblem, type Truth, unknown } from "../model/problems.js";
import { isArrayLike, isBasic, isClassType, unqualified } from "../model/types.js";
import { memberFunctions } from "./members.js";

const comparisons: ReadonlySet<BinaryOperator> = new Set(["==", "!=", "<", "<=", ">", ">=", "is", "!is"]);

export function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return comparisons.has(operator);
}

export function isOrdering(operator: BinaryOperator): boolean {
  return operator === "<" || operator === "<=" || operator === ">" || operator === ">=";
}

/** Whether the built-in comparison accepts two values, once overloads and `alias this` have been tried. */
export function areComparable(operator: ComparisonOperator, left: Value, right: Value): Truth {
  const [first, second] = [baseTypeOf(left.type), baseTypeOf(right.type)];
  if (isProblem(first)) return asUnknown(first);
  if (isProblem(second)) return asUnknown(second);
  if (first.kind === "basic" && second.kind === "basic") return isArithmetic(first) && isArithmetic(second);
  const isIdentity = operator === "is" || operator === "!is";
  if (isArrayLike(first) && isArrayLike(second) && !isIdentity) {
    if (isBasic(first.element, "void") || isBasic(second.element, "void")) return true;
    const areTexts = isCharacter(first.element) && isCharacter(second.element);
    const adapts = [left, right].some(({ form }) => form?.kind === "array" || form?.kind === "string");
    if (areTexts && !adapts) return unqualified(first.element).key === unqualified(second.element).key;
    const elements = areComparable(operator, lvalue(first.element), lvalue(second.element));
    const isOverloaded = [first, second].some(({ element }) =>
      memberFunctions(lvalue(element), isOrdering(operator) ? "opCmp" : "opEquals", undefined),
    );
    return elements === false && isOverloaded ? unknown("the elements' comparison is not checked") : elements;
  }
  if (isClassType(first) && isClassType(second) && !isIdentity) return true;
  if ((isClassType(first) || isClassType(second)) && !isIdentity) return false;
  if (
    isOrdering(operator) &&
    [first, second].some(({ kind }) => kind === "aggregate" || kind === "map" || kind === "delegate")
  )
    return false;
  if (unqualified(first).key === unqualified(second).key) return true;
  const common = commonType(left, right);
  return common.kind === "unknown" ? common : common.kind !== "failure";
}
