import type { BinaryExpression, BinaryOperator, ComparisonOperator } from "../../syntax/ast/index.js";
import { notConstant } from "../compile-time/constants.js";
import { foldComparison } from "../compile-time/folding.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { evaluationLimits } from "../limits.js";
import type { Context } from "../model/context.js";
import { unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Sequence } from "../model/meanings.js";
import { type Meaning, type Operand, rvalue, stringValue, truthValue, type Value } from "../model/meanings.js";
import { every, failure, isProblem, not, unknown } from "../model/problems.js";
import { boolType, isArrayLike, isClassType, pointerTo, qualified } from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { arithmetic } from "./arithmetic.js";
import { areComparable, isOrdering } from "./comparison.js";
import { asOperand, evaluateValues, noted } from "./evaluate.js";
import { lambdaValue } from "./function-literals.js";
import { constantTruth, evaluateLogical } from "./logic.js";
import { callBinaryOperator, isAggregateValue } from "./operator-overloads.js";

function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return /^([=!<>]=|[<>]|!?is)$/.test(operator);
}

/** A member of an enum of structs has their operators. */
function withBaseStruct(operand: Operand): Operand {
  if (operand.kind !== "value" || operand.type.kind !== "enum") return operand;
  const type = baseTypeOf(operand.type);
  return type.kind === "aggregate" ? { ...operand, type } : operand;
}

function overloaded(
  expression: BinaryExpression,
  [left, right]: readonly [Operand, Operand],
  context: Context,
  passed: readonly Operand[],
): Meaning | undefined {
  if (!isAggregateValue(left) && !isAggregateValue(right)) return undefined;
  const { operator, operatorStart: offset } = expression;
  const place = { offset, span: expression, passed };
  if (operator === "is" || operator === "!is") return undefined;
  if (isComparison(operator)) {
    if ([left, right].every((each) => each.kind === "value" && isClassType(each.type))) return rvalue(boolType);
    const name = isOrdering(operator) ? "opCmp" : "opEquals";
    const result = callBinaryOperator([left, right], { ...place, name }, name, context);
    if (result?.kind === "unknown") context.trial?.note(result);
    return (
      result &&
      (result.kind === "failure"
        ? result
        : rvalue(boolType, context.execute ? unknown("an overloaded comparison is not run") : undefined))
    );
  }
  const templateArguments = [stringValue(operator === "!in" ? "in" : operator)];
  const result = callBinaryOperator(
    [left, right],
    { ...place, name: "opBinary", templateArguments },
    "opBinaryRight",
    context,
  );
  return result && operator === "!in" && !isProblem(result) ? rvalue(boolType) : result;
}

function builtin(
  operator: Exclude<BinaryOperator, "&&" | "||" | ",">,
  left: Value,
  right: Value,
  context: Context,
): Meaning {
  if (operator === "in" || operator === "!in") {
    const map = baseTypeOf(right.type);
    if (map.kind !== "map") return isProblem(map) ? map : failure("in needs an associative array");
    const isKey = context.trial ? fits(valueFit(left, qualified(map.index, Flag.const))) : true;
    // Arrays of one element type find each other, whatever their qualifiers and lengths.
    if (isKey === false && !(isArrayLike(left.type) && isArrayLike(map.index))) return failure("it is not a key");
    if (isKey !== true) context.trial?.note(isKey || unknown("an array as a key is not checked"));
    return rvalue(operator === "in" ? pointerTo(map.element) : boolType);
  }
  if (!isComparison(operator)) return arithmetic(operator, left, right);
  const accepted = context.trial ? areComparable(operator, left, right) : true;
  if (accepted === false) return failure("the operands cannot be compared");
  if (accepted !== true) context.trial?.note(accepted);
  return rvalue(boolType, foldComparison(operator, left, right));
}

export function asValue(operand: Operand): Operand {
  return operand.kind === "lambda" ? lambdaValue(operand) : operand;
}

function combine(
  expression: BinaryExpression,
  left: Operand,
  right: Operand,
  context: Context,
  passed: readonly Operand[] = [],
): Meaning {
  const { operator } = expression;
  if (operator === "&&" || operator === "||" || operator === ",") return right;
  const own = overloaded(expression, [withBaseStruct(left), withBaseStruct(right)], context, passed);
  if (own) return own;
  if (left.kind !== "value" || right.kind !== "value") {
    const problem =
      [left, right].find(({ kind }) => kind === "failure") ??
      [left, right].find(isProblem) ??
      unknown("a function literal is an operand");
    const isBoolean = problem.kind === "unknown" && (isComparison(operator) || operator === "!in");
    return isBoolean ? rvalue(boolType, context.execute ? problem : undefined) : problem;
  }
  const isSameStruct =
    isComparison(operator) && !isOrdering(operator) && isAggregateValue(left) && left.type.key === right.type.key;
  const isJoined =
    operator === "~" &&
    [left, right].some(({ type }) => type.kind === "array") &&
    arithmetic(operator, left, right).kind === "value";
  for (const side of passed.length < evaluationLimits.aliasThisChain && !isSameStruct && !isJoined
    ? [left, right]
    : []) {
    const next = aliasThisOf(side)?.meaning;
    if (!next) continue;
    const inner = next.kind === "sequence" ? unknown("sequences are not compared") : asOperand(next);
    const result = combine(expression, side === left ? inner : left, side === left ? right : inner, context, [
      ...passed,
      left,
    ]);
    if (inner.kind === "unknown") context.trial?.note(inner);
    if (result.kind !== "failure") return result;
  }
  return builtin(operator, left, right, context);
}

function operandOf(meaning: Meaning, context: Context): Operand {
  const isList = meaning.kind === "sequence" && meaning.items.length !== 1;
  return noted(isList ? unknown("a sequence is an operand") : asValue(asOperand(meaning)), context);
}

/** Two sequences are equal if their elements are. */
function compareSequences(expression: BinaryExpression, left: Sequence, right: Sequence, context: Context): Meaning {
  if (left.items.length !== right.items.length) return failure("the sequences differ in length");
  const quiet = unrecorded(context);
  const pairs = left.items.map((item, at) =>
    asOperand(
      combine(
        { ...expression, operator: "==" },
        operandOf(item, quiet),
        operandOf(right.items[at] ?? item, quiet),
        quiet,
      ),
    ),
  );
  const problem = pairs.find(isProblem);
  if (problem || !context.execute) return problem ?? rvalue(boolType);
  const areEqual = every(pairs, (pair) => constantTruth(pair, context) ?? notConstant);
  return truthValue(expression.operator === "==" ? areEqual : not(areEqual));
}

export function evaluateBinary(expression: BinaryExpression, context: Context): Meaning {
  const { operator } = expression;
  if (operator === "&&" || operator === "||") return evaluateLogical(expression, context);
  const left = evaluateValues(expression.left, context);
  const right = evaluateValues(expression.right, context);
  if (left.kind === "sequence" && right.kind === "sequence" && (operator === "==" || operator === "!=")) {
    return compareSequences(expression, left, right, context);
  }
  return combine(expression, operandOf(left, context), operandOf(right, context), context);
}
