import type { CallExpression } from "../../syntax/ast/index.js";
import { convertConstant, integerOf } from "../compile-time/constants.js";
import { initialConstant, structConstant } from "../compile-time/initial-values.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseClassOf, fieldsOf } from "../declarations/aggregates.js";
import { baseTypeOf } from "../declarations/enums.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Context } from "../model/context.js";
import { contextWith, onTrial, unrecorded } from "../model/context.js";
import { Flag } from "../model/flags.js";
import type { Constant, Operand } from "../model/meanings.js";
import { lvalue, type Meaning, rvalue, valueOfType, withReceiver } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import { asUnknown, every, failure, isProblem, some, type Truth, unknown } from "../model/problems.js";
import { enclosingFunction } from "../model/scope.js";
import {
  type AggregateType,
  aggregateType,
  arrayOf,
  isStructType,
  qualified,
  staticArrayOf,
  type Type,
} from "../model/types.js";
import { placeOf } from "../operations/places.js";
import { recordArguments, recordInitialisation } from "../operations/transfers.js";
import { type Call, placeArguments } from "../overloads/arguments.js";
import type { Applied } from "./application.js";
import { through } from "./application.js";
import { callOverloads } from "./calls.js";
import { noted } from "./evaluate.js";
import { memberFunctions, thisValue } from "./members.js";

function checked(accepted: Truth, result: Meaning, context: Context): Meaning {
  if (accepted === false) return failure("the arguments do not make a value of this type");
  if (accepted !== true) context.trial?.note(accepted);
  return result;
}

function structLiteral(type: AggregateType, call: Call, context: Context): Meaning {
  const constant = context.execute ? structConstant(type, call) : undefined;
  const result: Meaning = valueOfType(type, { constant, form: { kind: "struct", fields: call.arguments } });
  if (!call.arguments.length || (!context.trial && !context.recorder)) return result;
  const fields = fieldsOf(type.symbol);
  if ("kind" in fields || call.uncounted)
    return checked("kind" in fields ? fields : (call.uncounted ?? true), result, context);
  const placed = placeArguments(
    call.arguments,
    fields.map(({ symbol }) => symbol.name),
  );
  if ("kind" in placed) return placed;
  for (const given of context.recorder ? call.arguments : []) {
    const field = fields[placed.indexOf(given.value)]?.value.type;
    if (field && given.written) recordInitialisation(field, given, placeOf(given.written), context);
  }
  const accepted = every(placed, (argument, at) => {
    const field = fields[at]?.value.type;
    if (!argument || !field) return !argument;
    return fits(valueFit(argument, field)) || isBuiltFrom(field, argument, context);
  });
  return checked(accepted, result, context);
}

/** Calls the constructors of an aggregate, if it has any that this call would use. */
function callConstructor(type: AggregateType, call: Call, context: Context): Applied | undefined {
  if (!type.symbol.isClass && !call.arguments.length) return undefined;
  const implicit = memberFunctions(lvalue(type), "this", undefined);
  const result = rvalue(type, context.execute ? unknown("a constructor is not run") : undefined);
  if (implicit?.kind !== "overloads") return implicit && { result: checked(implicit, result, context), call };
  const runs = context.execute && !type.symbol.isClass && !call.allocating;
  const applied = callOverloads(implicit, call, contextWith(context, { execute: runs }), true, !runs);
  if (runs && applied.result.kind === "value") return through(implicit, applied, rvalue(type, applied.result.constant));
  return through(implicit, applied, applied.result.kind === "failure" && context.trial ? applied.result : result);
}

export function hasConstructor(type: AggregateType): boolean {
  return findMember(lvalue(type), "this", undefined).groups.length > 0;
}

export function filled(element: Type, length: Operand): Constant | Unknown {
  const count = integerOf(length);
  return typeof count === "number" ? initialConstant(staticArrayOf(element, count)) : asUnknown(count);
}

/** `T(arguments)`, or with `allocating` what follows `new`. */
export function construct(type: Type, call: Call, context: Context): Applied {
  const base = baseTypeOf(type);
  if (isProblem(base)) return { result: base, call };
  if (type.kind !== "aggregate") {
    const [first, ...rest] = call.arguments.map(({ value }) => value);
    if (call.allocating && type.kind === "array")
      return {
        result: rvalue(type, context.execute && first && !rest.length ? filled(type.element, first) : undefined),
        call,
      };
    if (!first) return { result: rvalue(type, initialConstant(type)), call };
    const constant = first.kind === "value" && first.constant !== undefined ? convertConstant(first, type) : undefined;
    const accepted = !context.trial || (!rest.length && fits(valueFit(first, type)));
    return { result: checked(accepted, rvalue(type, constant), context), call };
  }
  const constructed = call.allocating || !type.symbol.isClass ? callConstructor(type, call, context) : undefined;
  if (constructed) return constructed;
  const implicit =
    call.allocating || (!type.symbol.isClass && hasConstructor(type))
      ? undefined
      : memberFunctions(lvalue(type), "opCall", context.scope);
  if (implicit?.kind === "overloads")
    return through(implicit, callOverloads(withReceiver(implicit, undefined), call, context, true));
  if (!type.symbol.isClass) return { result: structLiteral(type, call, context), call };
  return {
    result: checked(
      implicit ?? (!context.trial || (Boolean(call.allocating) && !call.arguments.length)),
      rvalue(type),
      context,
    ),
    call,
  };
}

/** `this(a)` and `super(a)` in a constructor. Elsewhere they call `opCall`, and the result is undefined. */
export function callOwnConstructor(
  expression: CallExpression,
  keyword: "this" | "super",
  call: Call,
  context: Context,
): Meaning | undefined {
  const { scope } = context;
  const object = thisValue(scope);
  if (enclosingFunction(scope)?.declaration.role !== "constructor" || object?.type.kind !== "aggregate")
    return undefined;
  const symbol = keyword === "this" ? object.type.symbol : baseClassOf(object.type.symbol);
  if (symbol?.kind !== "aggregate") return symbol;
  const holder = lvalue(aggregateType(symbol, object.type.qualifiers));
  const meaning = memberFunctions(holder, "this", undefined);
  if (meaning?.kind !== "overloads") return meaning ?? holder;
  const applied = callOverloads(meaning, call, context, true, true);
  const level = { phase: "members", found: findMember(holder, "this", undefined), holder } as const;
  const resolved = { lookup: { level, open: undefined, doubt: undefined, alternatives: [] }, meaning, applied };
  context.recorder?.record(resolved, {
    reference: { name: "this", usage: { kind: "call", call }, templateArguments: undefined, holder, scope },
    writtenName: keyword,
    scope,
    offset: expression.start,
    span: expression,
    form: "member",
  });
  recordArguments(applied, context);
  return applied.result;
}

/** `S s = a` calls a constructor or a static `opCall`, and `T[n] s = a` fills the array. */
export function isBuiltFrom(type: Type, value: Operand, context: Context): Truth {
  if (type.kind === "staticArray") {
    const fills = fits(valueFit(value, type.element));
    const copies = fits(valueFit(value, arrayOf(qualified(type.element, Flag.const))));
    return some([fills, copies, isBuiltFrom(type.element, value, context)], (truth) => truth);
  }
  if (!isStructType(type)) return false;
  const attempt = onTrial(unrecorded(context));
  const { implicit, result } = construct(type, { arguments: [{ value }] }, attempt);
  noted(result, attempt);
  return implicit ? attempt.trial.compiles : (attempt.trial.doubt ?? false);
}
