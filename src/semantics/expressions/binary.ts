import type { BinaryExpression, BinaryOperator } from "../../syntax/ast/index.js";
import { notConstant } from "../compile-time/constants.js";
import { foldComparison } from "../compile-time/folding.js";
import { elementOfMap } from "../compile-time/maps.js";
import { pointerConstant } from "../compile-time/pointers.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import type { Context } from "../model/context.js";
import { onTrial, unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Sequence } from "../model/meanings.js";
import { type Meaning, type Operand, rvalue, truthValue, type Value, valueWith } from "../model/meanings.js";
import { every, failure, isProblem, not, unknown } from "../model/problems.js";
import { boolType, isArrayLike, pointerTo, qualified } from "../model/types.js";
import { BinaryOperation, recordArrayOperation } from "../operations/binary-operation.js";
import { isOverloadable } from "../operations/operation-site.js";
import { arithmetic } from "./arithmetic.js";
import { areComparable, isComparison } from "./comparison.js";
import { asOperand, evaluateValues, noted } from "./evaluate.js";
import { lambdaValue } from "./function-literals.js";
import { constantTruth, evaluateLogical } from "./logic.js";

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
    if (!context.execute) return rvalue(operator === "in" ? pointerTo(map.element) : boolType);
    const { element, exists } = elementOfMap(right, map, left);
    if (operator === "!in") return truthValue(not(exists));
    const found = valueWith(element, { store: undefined });
    return rvalue(pointerTo(map.element), exists === true ? pointerConstant(() => found) : exists || null);
  }
  if (!isComparison(operator)) return arithmetic(operator, left, right);
  if (left.type.kind === "vector" || right.type.kind === "vector")
    return unknown("compilers differ in how vectors are compared");
  const accepted = context.trial ? areComparable(operator, left, right) : true;
  if (accepted === false) return failure("the operands cannot be compared");
  if (accepted !== true) context.trial?.note(accepted);
  return rvalue(boolType, foldComparison(operator, left, right));
}

export function asValue(operand: Operand): Operand {
  return operand.kind === "lambda" ? lambdaValue(operand) : operand;
}

function withoutObjects({ operator }: BinaryExpression, left: Operand, right: Operand, context: Context): Meaning {
  if (operator === "&&" || operator === "||" || operator === ",") return right;
  if (left.kind === "value" && right.kind === "value") return builtin(operator, left, right, context);
  const problem =
    [left, right].find(({ kind }) => kind === "failure") ??
    [left, right].find(isProblem) ??
    unknown("a function literal is an operand");
  const isBoolean = problem.kind === "unknown" && (isComparison(operator) || operator === "!in");
  return isBoolean ? rvalue(boolType, context.execute ? problem : undefined) : problem;
}

function combine(expression: BinaryExpression, left: Operand, right: Operand, context: Context): Meaning {
  const { operator } = expression;
  const plain = (first: Operand, second: Operand, inner: Context): Meaning =>
    withoutObjects(expression, asValue(first), asValue(second), inner);
  if (operator === "," || left.kind === "failure" || right.kind === "failure") return plain(left, right, context);
  const isIdentity = operator === "is" || operator === "!is";
  if (isOverloadable(left) || isOverloadable(right)) {
    const isAsWritten = isIdentity && plain(left, right, onTrial(context)).kind !== "failure";
    if (!isAsWritten) return new BinaryOperation(expression, left, right, context, plain).resolve();
  } else if (context.recorder && !isIdentity) recordArrayOperation(expression, left, right, context);
  return plain(left, right, context);
}

function operandOf(meaning: Meaning, context: Context): Operand {
  const isList = meaning.kind === "sequence" && meaning.items.length !== 1;
  return noted(isList ? unknown("a sequence is an operand") : asOperand(meaning), context);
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
