import type {
  BinaryExpression,
  BinaryOperator,
  ComparisonOperator,
  ConditionalExpression,
  Expression,
} from "../../syntax/ast/index.js";
import { convertConstant, foldComparison, notConstant, truthOf } from "../compile-time/constants.js";
import { commonType } from "../conversions/common-type.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { evaluationLimits } from "../limits.js";
import { patternNames } from "../lookup/declaration-index.js";
import { rangeOfType } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { unrecorded } from "../model/context.js";
import type { Sequence } from "../model/meanings.js";
import {
  type Meaning,
  type Operand,
  rvalue,
  stringValue,
  truthValue,
  typeMeaning,
  type Value,
} from "../model/meanings.js";
import { asUnknown, both, every, failure, isProblem, not, type Truth, unknown } from "../model/problems.js";
import { boolType, isBasic, isClassType, isStructType, pointerTo, voidType } from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { arithmetic, spanning } from "./arithmetic.js";
import { areComparable, isOrdering } from "./comparison.js";
import { asOperand, evaluateValue, evaluateValues, noted } from "./evaluate.js";
import { lambdaValue } from "./function-literals.js";
import { callBinaryOperator, callOperator, isAggregateValue } from "./operator-overloads.js";

function asCondition(operand: Operand, expression: Expression, context: Context, depth = 0): Operand {
  if (operand.kind !== "value") return operand;
  if (isBasic(operand.type, "void")) return failure("void has no truth value");
  if (operand.type.kind === "staticArray") return failure("a static array has no truth value");
  if (!isStructType(operand.type)) return operand;
  const use = {
    name: "opCast",
    templateArguments: [typeMeaning(boolType)],
    operands: [],
    offset: expression.start,
    span: expression,
  };
  const cast = callOperator(operand, use, { ...context, recorder: undefined });
  if (cast) return asOperand(cast);
  const next = depth < evaluationLimits.aliasThisChain ? aliasThisOf(operand)?.meaning : undefined;
  return next ? asCondition(asOperand(next), expression, context, depth + 1) : failure("a struct has no truth value");
}

export function evaluateCondition(expression: Expression, context: Context): Operand {
  return noted(asCondition(evaluateValue(expression, context), expression, context), context);
}

/** Undefined when it is not a constant and need not be one. */
function constantTruth(operand: Operand, context: Context): Truth | undefined {
  if (operand.kind === "value")
    return operand.constant === undefined && !context.execute ? undefined : truthOf(operand);
  if (!context.execute) return undefined;
  return isProblem(operand) ? asUnknown(operand) : true;
}

/** What an `is` expression deduces is visible in the rest of the expression around it. */
function withPatterns(first: Expression, context: Context): Context {
  if (context.patterns === context.scope || !patternNames(first).length) return context;
  const scope = context.scope.nest("parameters");
  return { ...context, scope, patterns: scope };
}

function evaluateLogical({ operator, left, right }: BinaryExpression, outer: Context): Meaning {
  const context = withPatterns(left, outer);
  const flip = (truth: Truth | undefined): Truth | undefined =>
    operator === "&&" || truth === undefined ? truth : not(truth);
  const first = evaluateCondition(left, context);
  const before = flip(constantTruth(first, context));
  if (before === false && context.execute) return truthValue(operator === "||");
  // What follows an unknown may never be looked at, so its errors prove nothing.
  const isGuarded = context.execute && before !== true;
  const second = evaluateValue(right, isGuarded ? { ...context, trial: undefined } : context);
  if (first.kind === "failure" || (second.kind === "failure" && !isGuarded))
    return first.kind === "failure" ? first : second;
  if (second.kind === "value" && isBasic(second.type, "void")) return rvalue(voidType);
  const after = flip(constantTruth(asCondition(second, right, context), context));
  if (before === undefined || (after === undefined && before !== false)) return rvalue(boolType);
  return truthValue(flip(both(before, after ?? false)) ?? false);
}

function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return /^([=!<>]=|[<>]|!?is)$/.test(operator);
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
    return rvalue(operator === "in" ? pointerTo(map.element) : boolType);
  }
  if (!isComparison(operator)) return arithmetic(operator, left, right);
  const accepted = context.trial ? areComparable(operator, left, right) : true;
  if (accepted === false) return failure("the operands cannot be compared");
  if (accepted !== true) context.trial?.note(accepted);
  return rvalue(boolType, foldComparison(operator, left, right));
}

function asValue(operand: Operand): Operand {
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
  const own = overloaded(expression, [left, right], context, passed);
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

export function evaluateConditional(
  { condition, whenTrue, whenFalse }: ConditionalExpression,
  outer: Context,
): Meaning {
  const context = withPatterns(condition, outer);
  const truth = constantTruth(evaluateCondition(condition, context), context);
  const [first, second] = [whenTrue, whenFalse].map((branch, at) => {
    const isTaken = truth === (at === 0);
    return asValue(evaluateValue(branch, context.execute && !isTaken ? { ...context, execute: false } : context));
  });
  if (!first || !second) return unknown("a branch is missing");
  const taken = truth === true ? first : truth === false ? second : undefined;
  if (first.kind !== "value" || second.kind !== "value") {
    return (context.execute && taken) || ([first, second].find(isProblem) ?? first);
  }
  const type = commonType(first, second);
  if (isProblem(type)) return type;
  const constant =
    taken?.kind === "value"
      ? taken.constant === undefined && !context.execute
        ? undefined
        : convertConstant(taken, type)
      : typeof truth === "object"
        ? truth
        : undefined;
  const lvalue = first.lvalue && second.lvalue && first.type.key === second.type.key;
  const [own, other] = [rangeOf(first), rangeOf(second)];
  const union = own && other && spanning([own.min, own.max, other.min, other.max]);
  const range = isWithin(union, rangeOfType(type)) ? union : undefined;
  return { kind: "value", type, lvalue, constant, range, form: { kind: "choice", branches: [first, second] } };
}
