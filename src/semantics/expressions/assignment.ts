import type { AssignExpression, IndexExpression } from "../../syntax/ast/index.js";
import { isFirstAssignment } from "../bodies/first-assignment.js";
import { convertConstant } from "../compile-time/constants.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { parametersOf } from "../declarations/functions.js";
import { hasConstantPart, isCopyable } from "../declarations/type-facts.js";
import { evaluationLimits } from "../limits.js";
import { isCharacter } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { Flag } from "../model/flags.js";
import {
  isUnknownConstant,
  lvalue,
  type Meaning,
  type Operand,
  rvalue,
  stringValue,
  type Value,
} from "../model/meanings.js";
import { asUnknown, both, failure, isProblem, not, some, type Truth, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import {
  arrayOf,
  basic,
  isArrayLike,
  isBasic,
  isClassType,
  isMutable,
  isStructType,
  qualified,
  type Type,
  unqualified,
  voidType,
} from "../model/types.js";
import { aliasThisOf } from "./alias-this.js";
import { arithmetic } from "./arithmetic.js";
import { asOperand, evaluate, evaluateValues, noted } from "./evaluate.js";
import { recordInitialisation } from "./implicit-construction.js";
import { callElementOperator, indexInto } from "./indexing.js";
import { hasStaticMember } from "./members.js";
import { type Offer, offerOf } from "./operator-overloads.js";
import { useReference } from "./references.js";

function canAppend(target: Value, value: Operand): Truth {
  const { type } = target;
  if (type.kind !== "array") return false;
  if (isCharacter(type.element) && fits(valueFit(value, basic("dchar"))) === true) return true;
  const isCopied =
    value.kind === "value" &&
    isArrayLike(value.type) &&
    unqualified(value.type.element).key === unqualified(type.element).key;
  return (
    isCopied ||
    some([type.element, arrayOf(qualified(type.element, Flag.const))], (wanted) => fits(valueFit(value, wanted)))
  );
}

function isAccepted({ operator, left }: AssignExpression, target: Value, value: Operand, context: Context): Truth {
  const type = baseTypeOf(target.type);
  if (isProblem(type)) return asUnknown(type);
  if (isBasic(type, "void")) return false;
  if (!target.lvalue) {
    const isLength = left.kind === "member" && left.name === "length";
    const isSlice = left.kind === "index" && left.subscripts.every(({ to }) => to) && isArrayLike(type);
    if (isSlice) return isMutable(type.element) && (operator !== undefined || canAppend(target, value));
    return isLength && unknown("a length may be assigned");
  }
  // A constructor may initialise what nothing else may change.
  const role = enclosingFunction(context.scope)?.declaration.role;
  const isInitialising = role === "constructor" || role === "staticConstructor";
  const isWritable =
    isInitialising ||
    (type.kind === "aggregate" && !type.symbol.isClass ? not(hasConstantPart(type)) : isMutable(type));
  if (operator === "~") return both(isWritable, canAppend({ ...target, type }, value));
  if (operator) {
    const result = value.kind === "value" ? arithmetic(operator, target, value) : value;
    return both(isWritable, result.kind === "unknown" ? result : result.kind === "value");
  }
  const fills =
    type.kind === "staticArray" &&
    some([type.element, arrayOf(qualified(type.element, Flag.const))], (wanted) => fits(valueFit(value, wanted)));
  const isCopied = value.kind !== "value" || !value.lvalue || isCopyable(type);
  return both(both(isWritable, isCopied), fills || fits(valueFit(value, target.type)));
}

function run({ operator }: AssignExpression, target: Value, value: Operand): Value {
  const { type, store } = target;
  const result = operator && value.kind === "value" ? arithmetic(operator, target, value) : value;
  const constant =
    store && result.kind === "value" ? convertConstant(result, type) : unknown("an assignment is not tracked");
  if (!isUnknownConstant(constant)) store?.(constant);
  return rvalue(type, constant);
}

/** A struct is assigned its own type only by an `opAssign` for that type, and not by one that it converts to. */
function isPlainCopy({ type }: Value, value: Operand, { winner }: Offer): boolean {
  const isOwn = (other: Type): boolean => unqualified(other).key === unqualified(type).key;
  if (!isStructType(type) || value.kind !== "value" || !isOwn(value.type) || !winner?.symbol) return false;
  const taken = parametersOf(winner.symbol).parameters[0]?.type;
  return taken !== undefined && !isProblem(taken) && !isOwn(taken);
}

function assign(
  expression: AssignExpression,
  target: Meaning,
  value: Operand,
  context: Context,
  passed: readonly Operand[] = [],
): Meaning {
  if (target.kind === "sequence") return noted(unknown("sequences are not assigned"), context) && rvalue(voidType);
  if (target.kind !== "value") return isProblem(target) ? target : failure("it cannot be assigned");
  const { operator, operatorStart: offset } = expression;
  const use = { operands: [value], offset, span: expression, passed };
  // A class reference is always rebound, whatever opAssign there is.
  const isRebound = !operator && isClassType(target.type) && fits(valueFit(value, target.type)) === true;
  const mayBuild = !operator && passed.length === 0 && isStructType(target.type) && !context.execute;
  const builds = mayBuild && isFirstAssignment(expression, context.scope);
  const doubt = typeof builds === "object" ? builds : undefined;
  if (builds) recordInitialisation(target.type, value, use, context, doubt);
  if (builds === true) return { kind: "value", type: target.type, lvalue: true };
  const method = operator ? { name: "opOpAssign", templateArguments: [stringValue(operator)] } : { name: "opAssign" };
  const offer = isRebound ? undefined : offerOf(target, { ...use, ...method }, context);
  const overloaded = offer && (operator || !isPlainCopy(target, value, offer)) ? offer.accept(doubt) : undefined;
  if (overloaded) return overloaded;
  const isPlain = !operator && fits(valueFit(value, target.type)) !== false;
  const next = !isPlain && passed.length < evaluationLimits.aliasThisChain ? aliasThisOf(target)?.meaning : undefined;
  if (next) return assign(expression, next, value, context, [...passed, target]);
  if (context.execute) return run(expression, target, value);
  // Testing also tells a function literal its parameter types.
  const accepted = context.trial || value.kind === "lambda" ? isAccepted(expression, target, value, context) : true;
  if (accepted === false && context.trial) return failure("the value cannot be assigned");
  if (typeof accepted === "object") context.trial?.note(accepted);
  return { kind: "value", type: target.type, lvalue: target.lvalue };
}

function assignElement(expression: AssignExpression, left: IndexExpression, value: Operand, context: Context): Meaning {
  const named = evaluate(left.object, context);
  const object = named.kind === "type" && hasStaticMember(named.type, "opIndexAssign") ? lvalue(named.type) : named;
  if (object.kind !== "value" || object.type.kind !== "aggregate")
    return assign(expression, indexInto(object, left, context), value, context);
  const { operator, operatorStart: offset } = expression;
  const use = { operands: [value], offset, span: expression, templateArguments: operator && [stringValue(operator)] };
  const overloaded = callElementOperator(object, left, operator ? "OpAssign" : "Assign", use, context);
  return overloaded ?? assign(expression, indexInto(object, left, context), value, context);
}

export function evaluateAssignment(expression: AssignExpression, context: Context): Meaning {
  const { left, right, operator } = expression;
  const given = evaluateValues(right, context);
  const value = noted(
    given.kind === "sequence" && given.items.length !== 1 ? unknown("sequences are not assigned") : asOperand(given),
    context,
  );
  if (left.kind === "index") return assignElement(expression, left, value, context);
  if (operator || (left.kind !== "name" && left.kind !== "member"))
    return assign(expression, evaluate(left, context), value, context);
  const { result, assigned } = useReference(left, { kind: "assign", value }, context);
  return assigned ? result : assign(expression, result, value, context);
}
