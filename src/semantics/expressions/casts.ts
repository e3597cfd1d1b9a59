import type { CastExpression, Expression } from "../../syntax/ast/index.js";
import { convertConstant } from "../compile-time/constants.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isArithmetic, rangeOfType } from "../model/basic-types.js";
import type { Context } from "../model/context.js";
import { contextIn, unrecorded } from "../model/context.js";
import { flagsOf, promiseFlags, safetyFlags } from "../model/flags.js";
import type { Meaning, Operand, Value } from "../model/meanings.js";
import { rvalue, typeMeaning, valueOfType } from "../model/meanings.js";
import type { Problem } from "../model/problems.js";
import { asUnknown, failure, isProblem, type Truth, unknown } from "../model/problems.js";
import {
  delegateOf,
  functionType,
  isArrayLike,
  isBasic,
  isClassType,
  isStructType,
  pointerTo,
  qualified,
  signatureBehind,
  type Type,
  unqualified,
} from "../model/types.js";
import { isOverloadable, OperationSite } from "../operations/operation-site.js";
import { constructionWays } from "../operations/transfers.js";
import type { Way } from "../operations/ways.js";
import { linkOf, waysAlong, waysBy } from "../operations/ways.js";
import { hasAliasThis, Link } from "./alias-this.js";
import { evaluateType, evaluateValue } from "./evaluate.js";

function canCast(value: Value, type: Type): Truth {
  const [from, to] = [baseTypeOf(value.type), baseTypeOf(type)];
  if (isProblem(from)) return asUnknown(from);
  if (isProblem(to)) return asUnknown(to);
  if (isBasic(to, "void") || unqualified(from).key === unqualified(to).key || fits(valueFit(value, type)) === true)
    return true;
  const isScalar = (each: Type): boolean => isArithmetic(each) || each.kind === "pointer";
  const isReference = (each: Type): boolean => isClassType(each) || each.kind === "pointer";
  if (
    (isScalar(from) && isScalar(to)) ||
    (isReference(from) && isReference(to)) ||
    (from.kind === "array" && to.kind === "array")
  )
    return true;
  if (isBasic(to, "bool") && from.kind !== "aggregate" && from.kind !== "staticArray") return true;
  const isPlainStruct = from.kind === "aggregate" && !from.vague && !hasAliasThis(value);
  if (
    (isArithmetic(to) && (isArrayLike(from) || isPlainStruct)) ||
    (to.kind === "array" && (isArithmetic(from) || isPlainStruct))
  )
    return false;
  return unknown("a cast is not checked");
}

export function castWays(link: Link, to: Type): Way[] {
  return waysBy(link, "opCast", [], { templateArguments: [typeMeaning(to)], isFinal: true });
}

/** The result of the operand's `opCast`. Without one, a struct is constructed, or `alias this` converts. */
function overloadedCast(operand: Operand, to: Type, expression: CastExpression, context: Context): Meaning | undefined {
  if (!isOverloadable(operand) && !isStructType(to)) return undefined;
  const start = linkOf(operand);
  const given = { value: operand, written: expression.operand };
  const waysOf = (link: Link): Way[] => castWays(link, to);
  const ways = (): Way[] => [...waysAlong(start, waysOf), ...constructionWays(to, given)];
  const place = { offset: expression.start, span: expression };
  const operands = [operand, typeMeaning(to)];
  const end = new OperationSite("cast", place, operands, context, ways).along(start, waysOf);
  if (!(end instanceof Link)) return end.accept();
  const { scope, recorder, speculative } = context;
  if (!recorder) return undefined;
  const site = new OperationSite("cast", place, operands, contextIn(scope, { recorder, speculative }), ways);
  const isOwnType = ({ meaning }: Link): boolean =>
    meaning.kind === "value" && unqualified(meaning.type).key === unqualified(to).key;
  const same = [...start].find(isOwnType);
  const constructs = end.meaning.kind === "unknown" ? undefined : site.first(constructionWays(to, given));
  const isDowncast = operand.kind === "value" && isClassType(operand.type) && isClassType(to);
  if (constructs && constructs.result.kind !== "failure") constructs.accept();
  else site.builtIn(same ?? (isDowncast ? start : end));
  return undefined;
}

/**
 * Code adds `pure` or `@nogc` to a function by a cast to Phobos's `SetFunctionAttributes!(T, ...)`. With attributes
 * that we cannot infer that template has no text to mix in, but the result still has T's parameters and return type.
 */
function targetOfCast(written: Expression, context: Context): Type | Problem {
  const type = evaluateType(written, context);
  const isAttributeCast =
    type.kind === "unknown" && written.kind === "name" && written.name === "SetFunctionAttributes";
  const [first] = (isAttributeCast && written.templateArguments) || [];
  const original = first && evaluateType(first, unrecorded(context));
  const signature = original && !isProblem(original) ? signatureBehind(original) : undefined;
  if (!signature) return type;
  const open = functionType({ ...signature, flags: signature.flags & ~(promiseFlags | safetyFlags), inferred: true });
  return original?.kind === "delegate" ? delegateOf(open) : pointerTo(open);
}

export function evaluateCast(expression: CastExpression, context: Context): Meaning {
  const written = expression.type && targetOfCast(expression.type, context);
  const operand = evaluateValue(expression.operand, context);
  if (written && isProblem(written)) return written;
  if (operand.kind !== "value") {
    if (!written || operand.kind === "failure") return operand;
    if (context.recorder && !isBasic(written, "void")) overloadedCast(operand, written, expression, context);
    return valueOfType(written, { constant: context.execute ? unknown("a cast's operand is not known") : undefined });
  }
  const type = written ?? qualified(unqualified(operand.type), flagsOf(expression.qualifiers));
  const isRequalified = unqualified(type).key === unqualified(operand.type).key;
  const converts = written !== undefined && type.key !== operand.type.key && !isBasic(type, "void");
  const overloaded = converts && overloadedCast(operand, type, expression, context);
  if (overloaded) return overloaded.kind === "unknown" && !context.trial ? rvalue(type) : overloaded;
  if (operand.form?.kind === "overloaded") operand.form.choice.expect(type);
  const accepted = context.trial ? canCast(operand, type) : true;
  if (accepted === false) return failure("the value cannot be cast");
  if (accepted !== true) context.trial?.note(accepted);
  const [range, limits] = [rangeOf(operand), rangeOfType(type)];
  return valueOfType(type, {
    lvalue: operand.lvalue && isRequalified,
    constant: operand.constant === undefined && !context.execute ? undefined : convertConstant(operand, type),
    range: isWithin(range, limits) ? range : undefined,
    form: range && limits && !isRequalified ? { kind: "cast", operand } : undefined,
  });
}
