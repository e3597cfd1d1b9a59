import type { Expression, IndexExpression, UnaryExpression } from "../../syntax/ast/index.js";
import { truthOf } from "../compile-time/constants.js";
import { foldArithmetic, foldUnary } from "../compile-time/folding.js";
import { promoted } from "../conversions/common-type.js";
import { rangeOf } from "../conversions/integer-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { typeOfFunction } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { evaluationLimits } from "../limits.js";
import { isArithmetic, isIntegral, isUnsigned } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { merged } from "../model/lists.js";
import {
  isUnknownConstant,
  lvalue,
  type Meaning,
  type Operand,
  type Overloads,
  rvalue,
  stringValue,
  truthValue,
  type Value,
} from "../model/meanings.js";
import { failure, isProblem, not, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import { boolType, delegateOf, intType, isMutable, noreturnType, pointerTo, voidType } from "../model/types.js";
import { instantiatePending } from "../templates/explicit-instances.js";
import { aliasThisOf } from "./alias-this.js";
import { widened } from "./arithmetic.js";
import { asOperand, evaluate, evaluateSymbolic } from "./evaluate.js";
import { callElementOperator, indexInto } from "./indexing.js";
import { evaluateCondition } from "./logic.js";
import { callOperator, isAggregateValue } from "./operator-overloads.js";

const notRun = unknown("pointers are not evaluated");

function addressOfFunction({ sets, receiver, name, open }: Overloads): Meaning {
  const addresses: Value[] = [];
  for (const { symbol, doubt } of merged(sets)) {
    if (symbol.kind !== "function") continue;
    const type = doubt ?? typeOfFunction(symbol);
    if (isProblem(type)) return type;
    const isNested = !(symbol.attributes.flags & Flag.static) && enclosingFunction(symbol.scope) !== undefined;
    addresses.push({
      ...rvalue(isNested || (receiver && needsThis(symbol)) ? delegateOf(type) : pointerTo(type)),
      callee: symbol,
    });
  }
  const [first] = addresses;
  if (open || !first) return open ?? failure(`the template ${name} has no address`);
  return addresses.length > 1 ? { ...rvalue(first.type), form: { kind: "overloaded", addresses } } : first;
}

function addressOf(operand: Expression, context: Context): Meaning {
  const named = instantiatePending(evaluateSymbolic(operand, context), context);
  if (named.kind === "overloads") return addressOfFunction(named);
  const value = asOperand(named);
  if (value.kind !== "value") return value;
  if (!value.lvalue && context.trial) return failure("an rvalue has no address");
  const isDetached = value.symbol && needsThis(value.symbol) && !value.hasObject;
  if (isDetached && context.trial && !context.typeOnly && !enclosingFunction(context.scope))
    return failure("a field needs an object");
  return rvalue(pointerTo(value.type), context.execute ? notRun : undefined);
}

function step(value: Value, { operator, postfix }: UnaryExpression, context: Context): Meaning {
  if (context.trial && !isMutable(value.type)) return failure("a constant cannot change");
  const { type, constant, store } = value;
  if (!context.execute) return postfix ? rvalue(type) : lvalue(type);
  const next = foldArithmetic(operator === "++" ? "+" : "-", value, rvalue(intType, 1n), type);
  if (!store || next === undefined || isUnknownConstant(next))
    return rvalue(type, unknown("a variable is not tracked"));
  store(next);
  return rvalue(type, postfix ? constant : next);
}

function applyUnary(
  operand: Operand,
  expression: UnaryExpression,
  context: Context,
  passed: readonly Operand[] = [],
): Meaning {
  if (operand.kind !== "value") return isProblem(operand) ? operand : failure("a function literal has no operators");
  const { operator, start } = expression;
  const base = baseTypeOf(operand.type);
  if (isProblem(base)) return base;
  const invalid = failure(`${operator} is not defined for its operand`);
  const isStep = operator === "++" || operator === "--";
  if (base.kind === "aggregate") {
    const use = {
      templateArguments: [stringValue(operator)],
      passed,
      operands: [],
      offset: expression.postfix ? expression.end - 2 : start,
      span: expression,
    };
    const object = { ...operand, type: base };
    const overloaded =
      callOperator(object, { ...use, name: "opUnary" }, context) ??
      (isStep
        ? callOperator(
            object,
            {
              ...use,
              name: "opOpAssign",
              templateArguments: [stringValue(operator.charAt(0))],
              operands: [rvalue(intType, 1n)],
            },
            context,
          )
        : undefined);
    if (overloaded) return expression.postfix ? rvalue(operand.type) : overloaded;
    const next = passed.length < evaluationLimits.aliasThisChain ? aliasThisOf(object)?.meaning : undefined;
    return next ? applyUnary(asOperand(next), expression, context, [...passed, operand]) : invalid;
  }
  if (operator === "*" && base.kind === "null") return lvalue(noreturnType);
  if (operator === "*")
    return base.kind === "pointer"
      ? { ...lvalue(base.element), constant: context.execute ? notRun : undefined }
      : invalid;
  if (isStep) return isArithmetic(base) || base.kind === "pointer" ? step(operand, expression, context) : invalid;
  if (base.kind === "array") return context.trial ? unknown("array operations are not modelled") : rvalue(base);
  if (base.kind !== "basic" || !isArithmetic(base) || (operator === "~" && !isIntegral(base))) return invalid;
  const wide = promoted(base);
  if (operator === "+" && wide === base) return operand;
  const type = operand.type.kind === "enum" && wide === base ? operand.type : wide;
  const result = rvalue(type, foldUnary(operator, operand, wide));
  if (operator === "+") return { ...result, range: rangeOf(operand), form: widened(operand, wide).form };
  const range = isUnsigned(wide) ? undefined : rangeOf(operand);
  const offset = operator === "~" ? 1n : 0n;
  return { ...result, range: range && { min: -range.max - offset, max: -range.min - offset } };
}

/** `-a[i]` is one call where `a` has `opIndexUnary` or `opSliceUnary`. */
function applyToElement(element: IndexExpression, expression: UnaryExpression, context: Context): Meaning {
  const object = evaluate(element.object, context);
  const use = { offset: expression.start, span: expression, templateArguments: [stringValue(expression.operator)] };
  const overloaded = isAggregateValue(object)
    ? callElementOperator(object, element, "Unary", { ...use, operands: [] }, context)
    : undefined;
  return overloaded ?? applyUnary(asOperand(indexInto(object, element, context)), expression, context);
}

export function evaluateUnary(expression: UnaryExpression, context: Context): Meaning {
  const { operator, operand } = expression;
  if (operator === "&") return addressOf(operand, context);
  if (operator === "!") {
    const value = evaluateCondition(operand, context);
    if (value.kind === "failure") return value;
    if (value.kind !== "value")
      return rvalue(boolType, value.kind === "unknown" && context.execute ? value : undefined);
    return value.constant === undefined && !context.execute ? rvalue(boolType) : truthValue(not(truthOf(value)));
  }
  if (operand.kind === "index" && !expression.postfix && operator !== "throw" && operator !== "delete")
    return applyToElement(operand, expression, context);
  const meaning = evaluate(operand, context);
  // Inside `typeof`, the compiler lets a pointer type stand for a pointer.
  const value =
    meaning.kind === "type" && context.typeOnly && operator === "*" ? lvalue(meaning.type) : asOperand(meaning);
  if (operator === "throw" || operator === "delete") return rvalue(operator === "throw" ? noreturnType : voidType);
  return applyUnary(value, expression, context);
}
