import type { ForeachHeader, Span } from "../../syntax/ast/index.js";
import { commonBoundType } from "../conversions/common-type.js";
import { bestLevel, fits, worstOf } from "../conversions/levels.js";
import { typeFit } from "../conversions/type-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { parametersOf, thisQualifiersOf } from "../declarations/functions.js";
import { Link, lastAliasThis } from "../expressions/alias-this.js";
import { asValue } from "../expressions/binary.js";
import { asOperand, evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { memberFunctions } from "../expressions/members.js";
import { resolveMember } from "../expressions/resolution.js";
import type { Context } from "../model/context.js";
import { contextIn, unrecorded } from "../model/context.js";
import { Flag, flagsOf, qualifierFlags } from "../model/flags.js";
import { merged } from "../model/lists.js";
import type { Meaning, Overloads, Sequence, Value } from "../model/meanings.js";
import { lvalue, rvalue } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import { failure, isProblem, type Problem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { ParameterType } from "../model/types.js";
import {
  delegateOf,
  functionType,
  intType,
  isArrayLike,
  qualified,
  signatureBehind,
  sizeType,
  type Type,
  unqualified,
} from "../model/types.js";
import { receiverFit } from "../overloads/arguments.js";
import { wantsOperation } from "./methods.js";
import { isOverloadable, OperationSite } from "./operation-site.js";
import type { Place } from "./places.js";
import { recordTransfer } from "./transfers.js";
import type { Way } from "./ways.js";
import { linkOf, objectOf, waysAlong, waysBy, waysTo } from "./ways.js";

type Yielded = readonly Type[] | Problem;

type Demand = Pick<ForeachHeader, "reverse" | "variables">;

export const notIterable = failure("it cannot be iterated with these variables");

/** The parameters of the loop's body, as the `opApply` that suits the variables best declares them. */
function bodyParameters(
  { sets, open }: Overloads,
  object: Value,
  written: readonly (Type | undefined)[],
): readonly ParameterType[] | Unknown {
  const offers = merged(sets).flatMap(({ symbol }) => {
    if (symbol.kind !== "function") return [];
    const [first] = parametersOf(symbol).parameters;
    const parameters = first && !isProblem(first.type) ? signatureBehind(first.type)?.parameters : undefined;
    const fit = receiverFit(object.type, thisQualifiersOf(symbol));
    if (!fit || parameters?.length !== written.length) return [];
    const match = worstOf(
      parameters.map(({ type }, at) => typeFit(type, written[at] ?? type)),
      (each) => each,
    );
    return fits(match) === false ? [] : [{ rank: fit + 4 * bestLevel(match), parameters }];
  });
  const best = offers.filter(({ rank }) => offers.every((other) => other.rank <= rank));
  const [first] = best;
  const agree =
    first &&
    best.every(({ parameters }) => parameters.every(({ type }, at) => type.key === first.parameters[at]?.type.key));
  if (open || agree) return open ?? first?.parameters ?? [];
  // A template is told the variables' types, so they must be written.
  const declared = written.flatMap((type) =>
    type ? [{ type, flags: Flag.ref, name: undefined, optional: false }] : [],
  );
  return declared.length === written.length ? declared : unknown("the overload of opApply is not known");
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

function fromBuiltIn(source: Meaning, count: number): Yielded {
  if (source.kind === "sequence") return fromSequence(source, count);
  const value = asValue(asOperand(source));
  if (value.kind !== "value") return isProblem(value) ? value : notIterable;
  const type = baseTypeOf(value.type);
  if (isProblem(type)) return type;
  if (type.kind === "delegate") {
    const body = type.signature.parameters[0]?.type;
    return (body && signatureBehind(body)?.parameters.map((parameter) => parameter.type)) ?? notIterable;
  }
  if (count > 2 || (!isArrayLike(type) && type.kind !== "map")) return notIterable;
  return [type.kind === "map" ? type.index : sizeType, type.element].slice(-count);
}

/** A `foreach` over a struct or a class: by `opApply`, else over the slice `source[]`, else as a range. */
class Iteration {
  private readonly start: Link;
  private readonly site: OperationSite;

  constructor(
    private readonly source: Meaning,
    private readonly header: Demand,
    private readonly place: Place,
    private readonly context: Context,
  ) {
    this.start = linkOf(source);
    this.site = new OperationSite("foreach", place, [source], context, () => this.allWays());
  }

  resolve(): Yielded {
    const applied = this.apply(this.start);
    if (applied) return applied;
    const slicer = new OperationSite("index", this.place, [this.source], this.context, () =>
      waysAlong(this.start, sliceWays),
    );
    const sliced = slicer.along(this.start, sliceWays);
    if (sliced instanceof Link) {
      const isArray = sliced.meaning.kind === "value" && isArrayLike(sliced.meaning.type);
      // A range that gains a slice keeps its `front`, so only this site would show it.
      if (objectOf(sliced.meaning)) slicer.builtIn();
      return this.range(isArray ? sliced : this.start, true);
    }
    if (!objectOf(sliced.result)) {
      const end = this.site.along(this.start, sliceWays);
      return fromBuiltIn(end instanceof Link ? sliced.result : end.accept(), this.header.variables.length);
    }
    return this.range(linkOf(sliced.accept()), false);
  }

  private applyWays(link: Link): { readonly ways: Way[]; readonly types: Yielded } | undefined {
    const { reverse, variables } = this.header;
    const { scope } = this.context;
    const name = reverse ? "opApplyReverse" : "opApply";
    const object = objectOf(link.meaning);
    const applies = object && memberFunctions(object, name, undefined);
    if (!object || !applies) return undefined;
    const written = variables.map(({ type, keywords }) => {
      const own = type && evaluateType(type, contextIn(scope));
      return own && !isProblem(own) ? qualified(own, flagsOf(keywords) & qualifierFlags) : undefined;
    });
    const parameters = applies.kind === "overloads" ? bodyParameters(applies, object, written) : applies;
    if ("kind" in parameters) return { ways: waysBy(link, name, [{ value: parameters }]), types: parameters };
    const body = functionType({
      returns: intType,
      parameters,
      variadic: undefined,
      flags: 0,
      inferred: true,
      linkage: "D",
    });
    const ways = waysBy(link, name, [{ value: rvalue(delegateOf(body)) }], { isFinal: true });
    return { ways, types: parameters.map(({ type }) => type) };
  }

  private apply(link: Link): Yielded | undefined {
    const found = this.applyWays(link);
    if (found && wantsOperation(this.context, "foreach")) this.site.first(found.ways)?.accept();
    return found?.types;
  }

  private frontWays(link: Link): Way[] {
    return waysBy(link, this.header.reverse ? "back" : "front", undefined, { isFinal: true });
  }

  /** Unlike `front`, the range's other two primitives may be reached by UFCS. */
  private recordSteps(range: Meaning): void {
    const { context, place, source } = this;
    const { scope, recorder } = context;
    if (range.kind !== "value" || !wantsOperation(context, "foreach")) return;
    const holder = lvalue(range.type);
    for (const name of ["empty", this.header.reverse ? "popBack" : "popFront"]) {
      const ufcs = { arguments: [{ value: holder }] };
      const reference = { name, usage: { kind: "value" }, templateArguments: undefined, holder, ufcs, scope } as const;
      const resolved = resolveMember(reference, holder, context, scope);
      const { lookup } = resolved;
      const implied = {
        operation: "foreach",
        tag: name,
        operands: [source],
        ways: undefined,
        taken: undefined,
        isGenerated: false,
      } as const;
      const form = lookup.level && !lookup.level.holder ? "ufcs" : "member";
      if (lookup.level)
        recorder?.record(resolved, { reference, implied, scope, offset: place.offset, span: place.span, form });
    }
  }

  /** The variable is initialised with `front`, which may convert or copy it. */
  private passToVariable(front: Meaning): Meaning {
    const [variable, other] = this.header.variables;
    if (!this.context.recorder || !variable || other || front.kind !== "value") return front;
    const { name = "", start, end, nameStart = start, type: declared, keywords } = variable;
    const type = declared ? evaluateType(declared, unrecorded(this.context)) : front.type;
    const given = { value: front, written: { kind: "name", name, nameStart, start, end } } as const;
    if (!isProblem(type)) recordTransfer(given, type, keywords.includes("ref") ? "reference" : "value", this.context);
    return front;
  }

  private range(start: Link, mayApply: boolean): Yielded {
    const count = this.header.variables.length;
    let last = start;
    for (last of start) {
      const applied = mayApply && last !== this.start ? this.apply(last) : undefined;
      if (applied) return applied;
      const front = this.site.first(this.frontWays(last));
      if (front) this.recordSteps(last.meaning);
      if (front) return fromFront(this.passToVariable(front.accept()), count);
    }
    if (!objectOf(last.meaning)) this.site.builtIn(last);
    return fromBuiltIn(last.meaning, count);
  }

  private *allWays(): Generator<Way> {
    const { start, context } = this;
    for (const link of start) yield* [...waysTo(link), ...(this.applyWays(link)?.ways ?? []), ...sliceWays(link)];
    const sliced = new OperationSite("index", this.place, [], unrecorded(context)).along(start, sliceWays);
    for (const range of sliced instanceof Link ? [start] : [linkOf(sliced.result), start])
      for (const link of range) yield* this.frontWays(link);
  }
}

function sliceWays(link: Link): Way[] {
  return [...waysBy(link, "opIndex", []), ...waysBy(link, "opSlice", [])];
}

function yieldedBy(source: Meaning, header: Demand, span: Span, { scope, recorder, speculative }: Context): Yielded {
  if (!isOverloadable(source)) return fromBuiltIn(source, header.variables.length);
  const context = contextIn(scope, { recorder, speculative: speculative || !recorder });
  return new Iteration(source, header, { offset: span.start, span }, context).resolve();
}

/** The types that a `foreach` gives its variables. `span` starts at its keyword. */
export function yieldedTypes(header: ForeachHeader, named: Meaning, span: Span, context: Context): Yielded {
  // A type can be iterated through a static `opApply`.
  const source = named.kind === "type" ? lvalue(named.type) : asOperand(named);
  if (!header.upTo) return yieldedBy(source, header, span, context);
  const last = evaluateValue(header.upTo, contextIn(context.scope));
  if (source.kind !== "value" || last.kind !== "value") return [source, last].find(isProblem) ?? notIterable;
  const type = commonBoundType(source, last);
  return isProblem(type) ? type : [unqualified(type)];
}

export function elementTypeOf(source: Value, scope: Scope): Type | Problem {
  const variable = { start: 0, end: 0, keywords: [] };
  const types = yieldedBy(source, { reverse: false, variables: [variable] }, variable, contextIn(scope));
  return "kind" in types ? types : (types[0] ?? notIterable);
}
