import type { BinaryExpression, ConditionalExpression, Expression } from "../../syntax/ast/index.js";
import { patternNames } from "../../syntax/summary/declared-names.js";
import { convertConstant, truthOf } from "../compile-time/constants.js";
import { commonType } from "../conversions/common-type.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { rangeOfType } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextWith } from "../model/context.js";
import { type Meaning, type Operand, rvalue, truthValue, valueOfType } from "../model/meanings.js";
import { asUnknown, both, failure, isProblem, not, type Truth, unknown } from "../model/problems.js";
import { boolType, isBasic, isClassType, isStructType, voidType } from "../model/types.js";
import { isOverloadable, OperationSite } from "../operations/operation-site.js";
import { placeOf } from "../operations/places.js";
import type { Way } from "../operations/ways.js";
import { linkOf, waysAlong } from "../operations/ways.js";
import type { Link } from "./alias-this.js";
import { spanning } from "./arithmetic.js";
import { asValue } from "./binary.js";
import { castWays } from "./casts.js";
import { asOperand, evaluateValue, noted } from "./evaluate.js";

function plainCondition(operand: Operand): Operand {
  if (operand.kind !== "value") return operand;
  if (isBasic(operand.type, "void")) return failure("void has no truth value");
  if (operand.type.kind === "staticArray") return failure("a static array has no truth value");
  return isStructType(operand.type) ? failure("a struct has no truth value") : operand;
}

/** A class reference is only ever tested for null. */
function conditionWays(link: Link): Way[] {
  const isStruct = link.meaning.kind === "value" && isStructType(link.meaning.type);
  return isStruct ? castWays(link, boolType) : [];
}

function asCondition(operand: Operand, expression: Expression, context: Context): Operand {
  if (!isOverloadable(operand) || (operand.kind === "value" && isClassType(operand.type)))
    return plainCondition(operand);
  const start = linkOf(operand);
  const site = new OperationSite("condition", placeOf(expression), [operand], context, () =>
    waysAlong(start, conditionWays),
  );
  for (const link of start) {
    const offer = site.first(conditionWays(link));
    if (offer) return asOperand(offer.accept());
    const result = plainCondition(asOperand(link.meaning));
    if (result.kind === "failure") continue;
    site.builtIn(link);
    return result;
  }
  return failure("a struct has no truth value");
}

export function evaluateCondition(expression: Expression, context: Context): Operand {
  return noted(asCondition(evaluateValue(expression, context), expression, context), context);
}

/** Undefined when it is not a constant and need not be one. */
export function constantTruth(operand: Operand, context: Context): Truth | undefined {
  if (operand.kind === "value")
    return operand.constant === undefined && !context.execute ? undefined : truthOf(operand);
  if (!context.execute) return undefined;
  return isProblem(operand) ? asUnknown(operand) : true;
}

/** What an `is` expression deduces is visible in the rest of the expression around it. */
function withPatterns(first: Expression, context: Context): Context {
  if (context.patterns === context.scope || !patternNames(first).length) return context;
  const scope = context.scope.nest("parameters");
  return contextWith(context, { scope, patterns: scope });
}

export function evaluateLogical({ operator, left, right }: BinaryExpression, outer: Context): Meaning {
  const context = withPatterns(left, outer);
  const flip = (truth: Truth | undefined): Truth | undefined =>
    operator === "&&" || truth === undefined ? truth : not(truth);
  const first = evaluateCondition(left, context);
  const before = flip(constantTruth(first, context));
  if (before === false && context.execute) return truthValue(operator === "||");
  // What follows an unknown may never be looked at, so its errors prove nothing.
  const isGuarded = context.execute && before !== true;
  const second = evaluateValue(right, isGuarded ? contextWith(context, { trial: undefined }) : context);
  if (first.kind === "failure" || (second.kind === "failure" && !isGuarded))
    return first.kind === "failure" ? first : second;
  if (second.kind === "value" && isBasic(second.type, "void")) return rvalue(voidType);
  const after = flip(constantTruth(asCondition(second, right, context), context));
  if (before === undefined || (after === undefined && before !== false)) return rvalue(boolType);
  return truthValue(flip(both(before, after ?? false)) ?? false);
}

export function evaluateConditional(
  { condition, whenTrue, whenFalse }: ConditionalExpression,
  outer: Context,
): Meaning {
  const context = withPatterns(condition, outer);
  const truth = constantTruth(evaluateCondition(condition, context), context);
  const [first, second] = [whenTrue, whenFalse].map((branch, at) => {
    const isTaken = truth === (at === 0);
    return asValue(
      evaluateValue(branch, context.execute && !isTaken ? contextWith(context, { execute: false }) : context),
    );
  });
  if (!first || !second) return unknown("a branch is missing");
  const taken = truth === true ? first : truth === false ? second : undefined;
  if (first.kind !== "value" || second.kind !== "value") {
    return (context.execute && taken) || ([first, second].find(isProblem) ?? first);
  }
  const type = commonType(first, second);
  if (isProblem(type)) return type;
  const isFolded = taken?.kind === "value" && (taken.constant !== undefined || context.execute);
  const doubt = typeof truth === "object" ? truth : undefined;
  const constant = isFolded ? convertConstant(taken, type) : doubt;
  const lvalue = first.lvalue && second.lvalue && first.type.key === second.type.key;
  const [own, other] = [rangeOf(first), rangeOf(second)];
  const union = own && other && spanning([own.min, own.max, other.min, other.max]);
  const range = isWithin(union, rangeOfType(type)) ? union : undefined;
  return valueOfType(type, { lvalue, constant, range, form: { kind: "choice", branches: [first, second] } });
}
