import type { ForeachHeader } from "../../syntax/ast/index.js";
import { commonBoundType } from "../conversions/common-type.js";
import { fits } from "../conversions/levels.js";
import { typeFit } from "../conversions/type-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { parametersOf, thisQualifiersOf } from "../declarations/functions.js";
import { asTypes, localSymbol } from "../declarations/variables.js";
import { lazy } from "../engine/query.js";
import { aliasThisOf, lastAliasThis } from "../expressions/alias-this.js";
import { callMeaning } from "../expressions/calls.js";
import { asOperand, evaluate, evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { lambdaValue } from "../expressions/function-literals.js";
import { memberFunctions } from "../expressions/members.js";
import { resolveMember } from "../expressions/resolution.js";
import { evaluationLimits } from "../limits.js";
import { findMember } from "../lookup/member-lookup.js";
import { flagsOf } from "../model/flags.js";
import { merged } from "../model/lists.js";
import type { Meaning, Operand, Overloads, Sequence, Value } from "../model/meanings.js";
import { lvalue } from "../model/meanings.js";
import { failure, isProblem, type Problem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { isArrayLike, signatureBehind, sizeType, type Type, unqualified } from "../model/types.js";
import { receiverFit } from "../overloads/arguments.js";

type Yielded = readonly Type[] | Problem;

type Demand = Pick<ForeachHeader, "reverse" | "variables">;

const notIterable = failure("it cannot be iterated with these variables");

function fromOpApply({ sets, open }: Overloads, object: Value, written: readonly (Type | undefined)[]): Yielded {
  const offers = merged(sets).flatMap(({ symbol }) => {
    if (symbol.kind !== "function") return [];
    const [first] = parametersOf(symbol).parameters;
    const body = first && !isProblem(first.type) ? signatureBehind(first.type) : undefined;
    const fit = receiverFit(object.type, thisQualifiersOf(symbol));
    const types = body?.parameters.map(({ type }) => type);
    const suits =
      types?.length === written.length && types.every((type, at) => fits(typeFit(type, written[at] ?? type)) !== false);
    return fit && suits ? [{ fit, types }] : [];
  });
  const best = offers.filter(({ fit }) => offers.every((other) => other.fit <= fit));
  const [first] = best;
  const agree = first && best.every(({ types }) => types.every((type, at) => type.key === first.types[at]?.key));
  return open ?? (agree ? first.types : unknown("the overload of opApply is not known"));
}

function fromFront(front: Meaning, count: number): Yielded {
  if (front.kind !== "value") return isProblem(front) ? front : notIterable;
  if (count === 1) return [front.type];
  const parts = lastAliasThis(front);
  if (parts.kind !== "sequence") return isProblem(parts) ? parts : notIterable;
  const types = parts.items.flatMap((item) => (item.kind === "value" ? [item.type] : []));
  return types.length === count ? types : notIterable;
}

/** A sequence behind a call's result is not unrolled, so its elements must agree. */
function fromSequence({ items }: Sequence, count: number): Yielded {
  const types = items.flatMap((item) => (item.kind === "value" ? [item.type] : []));
  const [first] = types;
  const agree = first && types.every(({ key }) => key === first.key);
  return agree ? [sizeType, first].slice(-count) : unknown("the elements of a sequence differ in type");
}

function fromAggregate(object: Value, header: Demand, scope: Scope, depth: number, isSliced: boolean): Yielded {
  const { reverse, variables } = header;
  const applies = memberFunctions(object, reverse ? "opApplyReverse" : "opApply", undefined);
  if (applies) {
    const written = variables
      .map(({ type }) => type && evaluateType(type, { scope }))
      .map((type) => (type && !isProblem(type) ? type : undefined));
    return applies.kind === "overloads" ? fromOpApply(applies, object, written) : applies;
  }
  const name = reverse ? "back" : "front";
  const context = { scope, speculative: true };
  const slices = isSliced
    ? undefined
    : (memberFunctions(object, "opIndex", undefined) ?? memberFunctions(object, "opSlice", undefined));
  for (const slice of slices ? [slices, memberFunctions(object, "opSlice", undefined)] : []) {
    const whole = slice && asOperand(callMeaning(slice, { arguments: [] }, context, true).result);
    if (whole && whole.kind !== "failure") return yieldedBy(whole, header, scope, depth + 1, true);
  }
  if (findMember(object, name, undefined).groups.length) {
    const reference = { name, usage: { kind: "value" }, templateArguments: undefined, holder: object, scope } as const;
    return fromFront(resolveMember(reference, object, context, undefined).applied.result, variables.length);
  }
  const next = depth < evaluationLimits.aliasThisChain ? aliasThisOf(object)?.meaning : undefined;
  if (next?.kind === "sequence") return fromSequence(next, variables.length);
  return next ? yieldedBy(asOperand(next), header, scope, depth + 1, isSliced) : notIterable;
}

function yieldedBy(source: Operand, header: Demand, scope: Scope, depth: number, isSliced = false): Yielded {
  const value = source.kind === "lambda" ? lambdaValue(source) : source;
  if (value.kind !== "value") return value;
  const type = baseTypeOf(value.type);
  if (isProblem(type)) return type;
  const count = header.variables.length;
  if (type.kind === "aggregate") return fromAggregate({ ...value, type }, header, scope, depth, isSliced);
  if (type.kind === "delegate") {
    const body = type.signature.parameters[0]?.type;
    return (body && signatureBehind(body)?.parameters.map((parameter) => parameter.type)) ?? notIterable;
  }
  if (count > 2 || (!isArrayLike(type) && type.kind !== "map")) return notIterable;
  return [type.kind === "map" ? type.index : sizeType, type.element].slice(-count);
}

/** The types that a `foreach` gives its variables. */
export function yieldedTypes(header: ForeachHeader, scope: Scope): Yielded {
  const named = evaluate(header.source, { scope });
  // A type can be iterated through a static `opApply`.
  const source = named.kind === "type" ? lvalue(named.type) : asOperand(named);
  if (!header.upTo) return yieldedBy(source, header, scope, 0);
  const last = evaluateValue(header.upTo, { scope });
  if (source.kind !== "value" || last.kind !== "value") return [source, last].find(isProblem) ?? notIterable;
  const type = commonBoundType(source, last);
  return isProblem(type) ? type : [unqualified(type)];
}

export function loopScope(header: ForeachHeader, outer: Scope): Scope {
  const scope = outer.nest("local", { opensBlock: true });
  const yielded = lazy(() => yieldedTypes(header, outer));
  for (const [position, { name = "", nameStart, start, type, keywords }] of header.variables.entries()) {
    const source = (): Meaning => {
      if (type) return asTypes(type, outer);
      const types = yielded();
      const own = "kind" in types ? undefined : types[position];
      return own ? { kind: "type", type: own } : "kind" in types ? types : notIterable;
    };
    scope.declare(
      localSymbol({ name, offset: nameStart ?? start, flags: flagsOf(keywords) }, "variable", outer, source),
    );
  }
  return scope;
}

export function elementTypeOf(source: Value, scope: Scope): Type | Problem {
  const types = yieldedBy(source, { reverse: false, variables: [{ start: 0, end: 0, keywords: [] }] }, scope, 0);
  return "kind" in types ? types : (types[0] ?? notIterable);
}
