import type { Expression } from "../../syntax/ast/index.js";
import { addEffects } from "../bodies/effects.js";
import { evaluateIs } from "../compile-time/is-expression.js";
import { evaluateTrait } from "../compile-time/traits/index.js";
import { forceConstant } from "../declarations/variables.js";
import { cutOff } from "../engine/frames.js";
import { evaluationLimits } from "../limits.js";
import type { Context } from "../model/context.js";
import type { Meaning, Operand } from "../model/meanings.js";
import { failure, isProblem, type Problem, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import type { Type } from "../model/types.js";
import { instantiatePending } from "../templates/explicit-instances.js";
import { evaluateAnonymousClass, evaluateNew } from "./allocation.js";
import { settle, type Usage } from "./application.js";
import { evaluateAssignment } from "./assignment.js";
import { evaluateBinary } from "./binary.js";
import { evaluateCall } from "./calls.js";
import { evaluateCast } from "./casts.js";
import { evaluateLiteralFunction } from "./function-literals.js";
import { evaluateIndex } from "./indexing.js";
import { evaluateIntrinsic } from "./intrinsics.js";
import { evaluateKeyword } from "./keywords.js";
import { evaluateLiteral } from "./literals.js";
import { evaluateConditional } from "./logic.js";
import { isDetachedField, needsObject } from "./members.js";
import { useReference } from "./references.js";
import { evaluateTypeSyntax } from "./type-syntax.js";
import { evaluateUnary } from "./unary.js";

export const tooDeep = unknown("evaluation is nested too deeply");
const tooLong = unknown("evaluation takes too many steps");
const opaque = unknown("its source is not available");

const asValue: Usage = { kind: "value" };
const asSymbol: Usage = { kind: "symbol" };

function dispatch(expression: Expression, context: Context, calls: boolean): Meaning {
  switch (expression.kind) {
    case "name":
    case "member": {
      const { result } = useReference(expression, calls ? asValue : asSymbol, context);
      return calls && context.execute && result.kind === "value" ? forceConstant(result) : result;
    }
    case "call":
      return evaluateCall(expression, context);
    case "index":
      return evaluateIndex(expression, context, calls);
    case "unary":
      return evaluateUnary(expression, context);
    case "binary":
      return evaluateBinary(expression, context);
    case "assign":
      return evaluateAssignment(expression, context);
    case "conditional":
      return evaluateConditional(expression, context);
    case "cast":
      return evaluateCast(expression, context);
    case "new":
      return evaluateNew(expression, context);
    case "anonymousClass":
      return evaluateAnonymousClass(expression, context);
    case "functionLiteral":
      return evaluateLiteralFunction(expression, context);
    case "keyword":
      return evaluateKeyword(expression, context);
    case "intrinsic":
      return evaluateIntrinsic(expression, context, calls);
    case "traits":
      if (expression.trait !== "getMember") return evaluateTrait(expression, context);
      return useReference(expression, calls ? asValue : asSymbol, context).result;
    case "is":
      return evaluateIs(expression, context);
    case "basicType":
    case "qualifiedType":
    case "pointerType":
    case "functionType":
      return evaluateTypeSyntax(expression, context);
    case "opaque":
      return expression.reason ? unknown(expression.reason) : opaque;
    default:
      return evaluateLiteral(expression, context);
  }
}

/** Tells a trial, if there is one, of a problem. */
export function noted<Result extends { readonly kind: string }>(result: Result, { trial }: Context): Result {
  if (trial && isProblem(result)) trial.note(result);
  return result;
}

/** The limits spare the code whose sites are recorded: it is finite, and none of its sites may be lost. */
function bounded(expression: Expression, context: Context, calls: boolean): Meaning {
  const { program } = context.scope.module;
  const cost = context.recorder ? 0 : 1;
  const step = ++program.budget.spent;
  if (cost && program.depth >= evaluationLimits.depth) return noted(cutOff(tooDeep), context);
  if (cost && step > program.lastStep) return noted(cutOff(tooLong), context);
  program.depth += cost;
  const meaning = dispatch(expression, context, calls);
  const isSettled = !calls || expression.kind === "name" || expression.kind === "member";
  const result = noted(isSettled ? meaning : settle(meaning, context), context);
  if (calls && context.trial?.effects) addEffects(expression, result, context);
  program.depth -= cost;
  return result;
}

/** What an expression means where it may name a function without calling it, as in an alias. */
export function evaluateSymbolic(expression: Expression, context: Context): Meaning {
  return bounded(expression, context, false);
}

/** A function that it names is called. It may still be a type or a module. */
export function evaluate(expression: Expression, context: Context): Meaning {
  return bounded(expression, context, true);
}

const notAValue = failure("a value is needed");

export function onlyItemOf(meaning: Meaning): Meaning | undefined {
  return meaning.kind === "sequence" && meaning.items.length === 1 ? meaning.items[0] : undefined;
}

export function asOperand(meaning: Meaning): Operand {
  if (meaning.kind === "value" || meaning.kind === "lambda" || isProblem(meaning)) return meaning;
  const only = onlyItemOf(meaning);
  return only ? asOperand(only) : notAValue;
}

/** `Type.field` has a type, but no value. A template may still get an object with an alias, so only a probe is refused. */
export function evaluateUsed(expression: Expression, context: Context): Meaning {
  const meaning = evaluate(expression, context);
  if (!context.trial || context.typeOnly || expression.kind === "name" || !isDetachedField(meaning)) return meaning;
  const enclosing = enclosingFunction(context.scope);
  return enclosing && enclosing.declaration.role !== "literal" ? meaning : noted(needsObject, context);
}

/** A value, a function literal or a sequence. */
export function evaluateValues(expression: Expression, context: Context): Meaning {
  const meaning = evaluateUsed(expression, context);
  return meaning.kind === "sequence" ? meaning : noted(asOperand(meaning), context);
}

export function evaluateValue(expression: Expression, context: Context): Operand {
  return noted(asOperand(evaluateUsed(expression, context)), context);
}

export function asType(meaning: Meaning): Type | Problem {
  if (meaning.kind === "type") return meaning.type;
  const only = onlyItemOf(meaning);
  if (only) return asType(only);
  return isProblem(meaning) ? meaning : failure("a type is needed");
}

export function evaluateType(expression: Expression, context: Context): Type | Problem {
  return noted(asType(instantiatePending(evaluateSymbolic(expression, context), context)), context);
}
