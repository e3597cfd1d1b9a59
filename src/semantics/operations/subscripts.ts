import type { Expression, IndexExpression, Span, Subscript } from "../../syntax/ast/index.js";
import { baseTypeOf } from "../declarations/enums.js";
import { Link } from "../expressions/alias-this.js";
import { settle } from "../expressions/application.js";
import { asOperand, evaluate } from "../expressions/evaluate.js";
import { builtinProperty } from "../expressions/properties.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Context } from "../model/context.js";
import { contextWith } from "../model/context.js";
import type { Meaning, Value } from "../model/meanings.js";
import { flatten, sizeValue, stringValue, valueWith } from "../model/meanings.js";
import { failure, isProblem } from "../model/problems.js";
import type { CallArgument } from "../overloads/arguments.js";
import { methodsOf } from "./methods.js";
import type { Offer } from "./operation-site.js";
import { OperationSite } from "./operation-site.js";
import type { Way } from "./ways.js";
import { linkOf, mayHaveMember, objectOf, waysAlong, waysBy } from "./ways.js";

/** An evaluated index, or the two ends of an interval. */
export interface Bounds {
  readonly from: CallArgument;
  readonly to: CallArgument | undefined;
  readonly written: Subscript;
}

/** What is done to an element: `a[i] = b`, `a[i] += b` or `-a[i]`. */
export interface Change {
  readonly suffix: "Assign" | "OpAssign" | "Unary";
  readonly operator: string | undefined;
  readonly given: readonly CallArgument[];
  readonly whole: Span;
}

export function argumentsOfBounds({ from, to }: Bounds): CallArgument[] {
  return to ? [from, to] : [from];
}

export function evaluateSubscripts(object: Meaning, { subscripts }: IndexExpression, outer: Context): Bounds[] {
  const all: Bounds[] = [];
  for (const [dimension, written] of subscripts.entries()) {
    const context = contextWith(outer, { indexed: object, dimension });
    const bound = (part: Expression): readonly CallArgument[] =>
      flatten([evaluate(part, context)]).map((item) => ({ value: asOperand(settle(item, context)), written: part }));
    const starts = bound(written.from);
    const [to] = written.to ? bound(written.to) : [];
    for (const from of starts) all.push({ from, to, written });
  }
  return all;
}

/** The link of a chain that brackets apply to: the first with a method for them, or else the last. */
export function indexedLink(start: Link): Link {
  let last = start;
  for (last of start) {
    const object = objectOf(last.meaning);
    if (object && methodsOf.index.some((name) => mayHaveMember(object, name))) break;
  }
  return last;
}

/** `opSlice!dimension(from, to)`, if the first `opSlice` that is declared is a template. */
function intervalOffer(link: Link, bounds: Bounds, dimension: number, context: Context): Offer | undefined {
  const { from, to = from } = bounds.written;
  const given = argumentsOfBounds(bounds);
  if (findMember(link.meaning, "opSlice", undefined).groups[0]?.symbols[0]?.kind === "function") return undefined;
  const ways = waysBy(link, "opSlice", given, { templateArguments: [sizeValue(dimension)] });
  const place = { offset: from.start, span: { start: from.start, end: to.end } };
  const operands = [link.meaning, ...given.map(({ value }) => value)];
  return new OperationSite("interval", place, operands, context, () => ways).first(ways);
}

/** `opIndex` goes first. Where one interval or none is written, `opSlice` takes what that does not. */
export function* elementWays(
  link: Link,
  subscripts: readonly Bounds[],
  context: Context,
  change?: Change,
): Generator<Way> {
  const object = objectOf(link.meaning);
  if (!object) return;
  const { suffix = "", operator, given = [] } = change ?? {};
  const templateArguments = operator ? [stringValue(operator)] : undefined;
  const maySlice = subscripts.length <= 1 && subscripts.every(({ to }) => to);
  if (mayHaveMember(object, `opIndex${suffix}`)) {
    const parts: Offer[] = [];
    const indexes = subscripts.flatMap((bounds, dimension): CallArgument[] => {
      if (!bounds.to) return [bounds.from];
      const offer = intervalOffer(link, bounds, dimension, context);
      if (offer) parts.push(offer);
      return offer ? [{ value: asOperand(offer.result) }] : [];
    });
    if (indexes.length === subscripts.length)
      yield* waysBy(link, `opIndex${suffix}`, [...given, ...indexes], { templateArguments, isFinal: !maySlice, parts });
  }
  if (!maySlice) return;
  const bounds = subscripts.flatMap(argumentsOfBounds);
  yield* waysBy(link, `opSlice${suffix}`, [...given, ...bounds], { templateArguments, isFinal: true });
}

/** `opDollar` is given the dimension if it is a template, and may be a field or a constant. */
function dollarWays(link: Link, dimension: number): Way[] {
  const templateArguments = [sizeValue(dimension)];
  const [symbol] = findMember(link.meaning, "opDollar", undefined).groups[0]?.symbols ?? [];
  const takesDimension = symbol?.kind === "template" && symbol.header.parameters.length > 0;
  return waysBy(link, "opDollar", undefined, takesDimension ? { templateArguments } : undefined);
}

export function evaluateDollar(written: Span, context: Context): Meaning {
  const { indexed, dimension = 0 } = context;
  if (!indexed || isProblem(indexed)) return indexed ?? failure("$ is outside brackets");
  const lengthOf = (holder: Meaning): Meaning => {
    const length = isProblem(holder) ? holder : builtinProperty(holder, "length");
    return length ?? failure("what is indexed has no length");
  };
  if (!objectOf(indexed)) return lengthOf(indexed.kind === "value" ? withBaseType(indexed) : indexed);
  const start = indexedLink(linkOf(indexed));
  const waysOf = (link: Link): Way[] => dollarWays(link, dimension);
  const place = { offset: written.start, span: written };
  const site = new OperationSite("dollar", place, [indexed], context, () => waysAlong(linkOf(indexed), waysOf));
  const end = site.along(start, waysOf);
  if (!(end instanceof Link)) return end.accept();
  site.builtIn(end);
  return lengthOf(end.meaning);
}

function withBaseType(value: Value): Meaning {
  const type = baseTypeOf(value.type);
  return isProblem(type) ? type : type === value.type ? value : valueWith(value, { type });
}
