import type { AssignExpression, IndexExpression } from "../../syntax/ast/index.js";
import { isFirstAssignment } from "../bodies/first-assignment.js";
import { convertConstant } from "../compile-time/constants.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { parametersOf } from "../declarations/functions.js";
import { hasConstantPart, hasSpecialMember, isCopyable } from "../declarations/type-facts.js";
import { isBitField } from "../declarations/variables.js";
import { findInType } from "../lookup/member-lookup.js";
import { isCharacter } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextIn, unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Sequence } from "../model/meanings.js";
import {
  isUnknownConstant,
  lvalue,
  type Meaning,
  type Operand,
  rvalue,
  stringValue,
  type Value,
  valueOfType,
  valueWith,
} from "../model/meanings.js";
import { asUnknown, both, failure, isProblem, not, some, type Truth, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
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
import { assignedPart } from "../operations/memberwise.js";
import type { Offer } from "../operations/operation-site.js";
import { isOverloadable, OperationSite } from "../operations/operation-site.js";
import { placeOf } from "../operations/places.js";
import { constructionWays, needsConstruction, recordConstruction, recordTransfer } from "../operations/transfers.js";
import type { Way } from "../operations/ways.js";
import { linkOf, objectOf, waysAlong, waysBy } from "../operations/ways.js";
import type { CallArgument } from "../overloads/arguments.js";
import { Link } from "./alias-this.js";
import { arithmetic } from "./arithmetic.js";
import { asOperand, evaluate, evaluateValues, noted } from "./evaluate.js";
import { accessElement } from "./indexing.js";
import { hasStaticMember } from "./members.js";
import { isReference, useReference } from "./references.js";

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
  if (!target.lvalue && !isBitField(target.symbol)) {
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
  if (operator === "~") return both(isWritable, canAppend(valueWith(target, { type }), value));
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

/** A struct is assigned its own type by an `opAssign` only if it has one for that type, beside those that it converts to. */
function isPlainCopy({ type }: Value, value: Operand, { winner }: Offer): boolean {
  const isOwn = (other: Type): boolean => unqualified(other).key === unqualified(type).key;
  if (!isStructType(type) || value.kind !== "value" || !isOwn(value.type) || !winner?.symbol) return false;
  const takesOwn = (method: DSymbol): boolean => {
    const taken = method.kind === "function" ? parametersOf(method).parameters[0]?.type : undefined;
    return taken !== undefined && (isProblem(taken) || isOwn(taken));
  };
  return (
    !takesOwn(winner.symbol) &&
    !findInType(type, "opAssign", undefined).groups.some(({ symbols }) => symbols.some(takesOwn))
  );
}

function assignBuiltIn(expression: AssignExpression, target: Meaning, value: Operand, context: Context): Meaning {
  if (target.kind === "sequence") return noted(unknown("sequences are not assigned"), context) && rvalue(voidType);
  if (target.kind !== "value") return isProblem(target) ? target : failure("it cannot be assigned");
  if (context.recorder) {
    const { type } = target;
    const isElement =
      expression.operator === "~" && type.kind === "array" && fits(valueFit(value, type.element)) === true;
    recordTransfer({ value, written: expression.right }, isElement ? type.element : type, "value", context);
  }
  if (context.execute) return run(expression, target, value);
  // Testing also tells a function literal its parameter types.
  const accepted = context.trial || value.kind === "lambda" ? isAccepted(expression, target, value, context) : true;
  if (accepted === false && context.trial) return failure("the value cannot be assigned");
  if (typeof accepted === "object") context.trial?.note(accepted);
  return valueOfType(target.type, { lvalue: target.lvalue });
}

function assignmentWays({ operator }: AssignExpression, link: Link, given: CallArgument): Way[] {
  if (operator) return waysBy(link, "opOpAssign", [given], { templateArguments: [stringValue(operator)] });
  return waysBy(link, "opAssign", [given]);
}

/** A struct with a destructor or a postblit is swapped whole. Any other is assigned field by field. */
function recordMemberwise(site: OperationSite, { type }: Value, link: Link): void {
  const isSwapped = some(["postblit", "destructor"] as const, (role) => hasSpecialMember(type, role));
  const part = isSwapped === true || !isStructType(type) ? undefined : assignedPart(type);
  const isOwn = part?.kind === "aggregate" && unqualified(part).key === unqualified(type).key;
  const called = part && !isOwn ? (typeof isSwapped === "object" ? isSwapped : part) : undefined;
  site.generated(called, (value) => waysBy(new Link(value), "opAssign", [{ value }]), link);
}

function assignObject(expression: AssignExpression, target: Meaning, value: Operand, context: Context): Meaning {
  const { operator, right } = expression;
  const given = { value, written: right };
  const start = linkOf(target);
  const made =
    target.kind === "value" && !operator && isStructType(target.type) && !context.execute ? target.type : undefined;
  const builds = made !== undefined && isFirstAssignment(expression, context.scope);
  const ways = (): Iterable<Way> =>
    made && builds === true
      ? constructionWays(made, given)
      : waysAlong(start, (link) => assignmentWays(expression, link, given));
  const place = placeOf(expression);
  const site = new OperationSite("assignment", place, [target, value], context, ways);
  const doubt = typeof builds === "object" ? builds : undefined;
  if (made && builds && context.recorder) {
    const quiet = contextIn(context.scope, { recorder: context.recorder, speculative: context.speculative });
    const built = new OperationSite("assignment", place, [target, value], quiet, ways);
    const isBuilt = needsConstruction(made, value) && recordConstruction(built, made, given, doubt);
    if (!isBuilt && !doubt) recordTransfer(given, made, "initialiser", context);
  }
  if (made && builds === true) return lvalue(made);
  let last = start;
  for (last of start) {
    const held = last.meaning;
    if (held.kind !== "value") break;
    const isPlain = !operator && fits(valueFit(value, held.type));
    // A class reference is always rebound, whatever opAssign there is.
    if (isPlain === true && isClassType(held.type)) {
      if (last.previous) site.builtIn(last);
      return assignBuiltIn(expression, held, value, context);
    }
    const offer = site.first(assignmentWays(expression, last, given));
    // Where the built-in assignment would do, the only opAssign left does not win without proof.
    const unproved = isPlain && offer?.winner?.doubt;
    if (offer && (operator || !isPlainCopy(held, value, offer))) return offer.accept(doubt ?? (unproved || undefined));
    if (isPlain) break;
    if (!operator && site.wasRefused()) return site.refuse(failure("no opAssign takes the value"));
    const method = operator ? undefined : last.next()?.method;
    const setter = method ? site.first(waysBy(last, method, [given])) : undefined;
    if (setter) return setter.accept(doubt);
  }
  const held = last.meaning;
  const isRefused = held.kind === "value" && objectOf(held) && (operator || fits(valueFit(value, held.type)) === false);
  if (isRefused) site.refuse(failure("the value cannot be assigned"));
  else if (held.kind === "value" && !operator && context.recorder) recordMemberwise(site, held, last);
  else site.builtIn(last);
  return assignBuiltIn(expression, held, value, context);
}

function assign(expression: AssignExpression, target: Meaning, value: Operand, context: Context): Meaning {
  return (isOverloadable(target) ? assignObject : assignBuiltIn)(expression, target, value, context);
}

function assignElement(expression: AssignExpression, left: IndexExpression, value: Operand, context: Context): Meaning {
  const { operator, right } = expression;
  const suffix = operator ? "OpAssign" : "Assign";
  const named = evaluate(left.object, context);
  const object = named.kind === "type" && hasStaticMember(named.type, `opIndex${suffix}`) ? lvalue(named.type) : named;
  const change = { suffix, operator, given: [{ value, written: right }], whole: expression } as const;
  const { result, isChanged } = accessElement(object, left, context, change);
  return isChanged ? result : assign(expression, result, value, context);
}

/** The left side is read again for each element, as a store replaces the whole struct that holds it. */
function runSequence(expression: AssignExpression, { items }: Sequence, context: Context): Meaning | undefined {
  for (const [position, item] of items.entries()) {
    const targets = evaluate(expression.left, unrecorded(context));
    const target =
      targets.kind === "sequence" && targets.items.length === items.length ? targets.items[position] : undefined;
    if (target?.kind !== "value") return undefined;
    const result = run(expression, target, asOperand(item));
    if (isUnknownConstant(result.constant)) return result;
  }
  return rvalue(voidType, null);
}

export function evaluateAssignment(expression: AssignExpression, context: Context): Meaning {
  const { left, right, operator } = expression;
  const given = evaluateValues(right, context);
  if (given.kind === "sequence" && context.execute && !operator) {
    const assigned = runSequence(expression, given, context);
    if (assigned) return assigned;
  }
  const value = noted(
    given.kind === "sequence" && given.items.length !== 1 ? unknown("sequences are not assigned") : asOperand(given),
    context,
  );
  if (left.kind === "index") return assignElement(expression, left, value, context);
  if (operator || !isReference(left)) return assign(expression, evaluate(left, context), value, context);
  const { result, assigned } = useReference(left, { kind: "assign", value }, context);
  return assigned ? result : assign(expression, result, value, context);
}
