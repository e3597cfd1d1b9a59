import type { Expression, IndexExpression, UnaryExpression } from "../../syntax/ast/index.js";
import { truthOf } from "../compile-time/constants.js";
import { foldArithmetic, foldUnary } from "../compile-time/folding.js";
import { pointedTo, pointerConstant } from "../compile-time/pointers.js";
import { promoted } from "../conversions/common-type.js";
import { rangeOf } from "../conversions/integer-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isArithmetic, isIntegral, isUnsigned } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { unrecorded } from "../model/context.js";
import {
  isUnknownConstant,
  lvalue,
  type Meaning,
  type Operand,
  rvalue,
  stringValue,
  truthValue,
  type Value,
  valueWith,
} from "../model/meanings.js";
import { failure, isProblem, not, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import { boolType, intType, isMutable, noreturnType, pointerTo, voidType } from "../model/types.js";
import { isOverloadable, OperationSite } from "../operations/operation-site.js";
import { placeOf } from "../operations/places.js";
import type { Way } from "../operations/ways.js";
import { linkOf, waysAlong, waysBy } from "../operations/ways.js";
import { Link } from "./alias-this.js";
import { apply } from "./application.js";
import { widened } from "./arithmetic.js";
import { asOperand, evaluate, evaluateSymbolic } from "./evaluate.js";
import { accessElement } from "./indexing.js";
import { evaluateCondition } from "./logic.js";
import { isDetachedField, needsObject } from "./members.js";
import { isReference, useReference } from "./references.js";

const notRun = unknown("pointers are not evaluated");

/** `a` or `a.b.c`, which names the same place each time that it is read. */
function isPlainPath(expression: Expression): boolean {
  return expression.kind === "member"
    ? isPlainPath(expression.object)
    : expression.kind === "name" || expression.kind === "keyword";
}

function addressOf(operand: Expression, context: Context): Meaning {
  const usage = { kind: "address" } as const;
  const { result: named, call } = isReference(operand)
    ? useReference(operand, usage, context)
    : apply(evaluateSymbolic(operand, context), usage, context, false);
  if (call?.arguments.length === 0) return named;
  const value = asOperand(named);
  if (value.kind !== "value") return value;
  if (!value.lvalue && context.trial) return failure("an rvalue has no address");
  if (isDetachedField(value) && context.trial && !context.typeOnly && !enclosingFunction(context.scope))
    return needsObject;
  if (!context.execute) return rvalue(pointerTo(value.type));
  const read = (): Meaning => evaluate(operand, unrecorded(context));
  return rvalue(pointerTo(value.type), value.store && isPlainPath(operand) ? pointerConstant(read) : notRun);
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

function applyUnary(operand: Operand, expression: UnaryExpression, context: Context): Meaning {
  if (!isOverloadable(operand)) return builtInUnary(operand, expression, context);
  const { operator, postfix } = expression;
  const own = (link: Link): Way[] =>
    waysBy(link, "opUnary", [], { templateArguments: [stringValue(operator)], isFinal: true });
  // `++a` is `a += 1` where nothing on the chain has any `opUnary`.
  const steps = (link: Link): Way[] =>
    operator === "++" || operator === "--"
      ? waysBy(link, "opOpAssign", [{ value: rvalue(intType, 1n) }], {
          templateArguments: [stringValue(operator.charAt(0))],
        })
      : [];
  const start = linkOf(operand);
  const site = new OperationSite("unary", placeOf(expression), [operand], context, () => [
    ...waysAlong(start, own),
    ...[...start].flatMap(steps),
  ]);
  const direct = site.along(start, own);
  const end = direct instanceof Link ? site.along(start, steps) : direct;
  if (!(end instanceof Link)) {
    const result = end.accept();
    return postfix && operand.kind === "value" && result.kind !== "failure" ? rvalue(operand.type) : result;
  }
  const result = builtInUnary(asOperand(end.meaning), expression, context);
  if (result.kind === "failure") return site.refuse(result);
  site.builtIn(end);
  return result;
}

function builtInUnary(operand: Operand, expression: UnaryExpression, context: Context): Meaning {
  if (operand.kind !== "value") return isProblem(operand) ? operand : failure("a function literal has no operators");
  const { operator } = expression;
  const base = baseTypeOf(operand.type);
  if (isProblem(base)) return base;
  const invalid = failure(`${operator} is not defined for its operand`);
  const isStep = operator === "++" || operator === "--";
  if (operator === "*" && base.kind === "null") return lvalue(noreturnType);
  if (operator === "*")
    return base.kind === "pointer"
      ? pointedTo(context.execute && operand.constant === undefined ? rvalue(base, notRun) : operand, base.element)
      : invalid;
  if (isStep) return isArithmetic(base) || base.kind === "pointer" ? step(operand, expression, context) : invalid;
  if (base.kind === "vector") return rvalue(base);
  if (base.kind === "array") return context.trial ? unknown("array operations are not modelled") : rvalue(base);
  if (base.kind !== "basic" || !isArithmetic(base) || (operator === "~" && !isIntegral(base))) return invalid;
  const wide = promoted(base);
  if (operator === "+" && wide === base) return operand;
  const type = operand.type.kind === "enum" && wide === base ? operand.type : wide;
  const result = rvalue(type, foldUnary(operator, operand, wide));
  if (operator === "+") return valueWith(result, { range: rangeOf(operand), form: widened(operand, wide).form });
  const range = isUnsigned(wide) ? undefined : rangeOf(operand);
  const offset = operator === "~" ? 1n : 0n;
  return valueWith(result, { range: range && { min: -range.max - offset, max: -range.min - offset } });
}

/** `-a[i]` is one call where `a` has `opIndexUnary` or `opSliceUnary`. */
function applyToElement(element: IndexExpression, expression: UnaryExpression, context: Context): Meaning {
  const change = { suffix: "Unary", operator: expression.operator, given: [], whole: expression } as const;
  const { result, isChanged } = accessElement(evaluate(element.object, context), element, context, change);
  return isChanged ? result : applyUnary(asOperand(result), expression, context);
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
