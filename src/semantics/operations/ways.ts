import { baseTypeOf } from "../declarations/enums.js";
import { Link } from "../expressions/alias-this.js";
import type { Reference } from "../expressions/resolution.js";
import { reachedAlong } from "../lookup/found.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Level } from "../lookup/scope-lookup.js";
import type { Meaning, Value } from "../model/meanings.js";
import { valueWith } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import type { CallArgument } from "../overloads/arguments.js";
import type { Offer } from "./operation-site.js";

/** One way in which the language can carry out an operation: by a member of one of the operands. */
export interface Way {
  readonly link: Link;
  readonly object: Value;
  readonly name: string;
  /** Undefined for a member that is only read, as `front` is. */
  readonly arguments: readonly CallArgument[] | undefined;
  readonly templateArguments: readonly Meaning[] | undefined;
  /** Once the object has a member of the name, the compiler tries no other way. */
  readonly isFinal: boolean;
  /** The calls that make its arguments, which are sites if it is taken. */
  readonly parts: readonly Offer[] | undefined;
}

type Details = Partial<Pick<Way, "templateArguments" | "isFinal" | "parts">>;

/** The struct or class that something is. A member of an enum of structs has their operators. */
export function objectOf(meaning: Meaning): Value | undefined {
  if (meaning.kind !== "value") return undefined;
  if (meaning.type.kind !== "enum") return meaning.type.kind === "aggregate" ? meaning : undefined;
  const type = baseTypeOf(meaning.type);
  return type.kind === "aggregate" ? valueWith(meaning, { type }) : undefined;
}

/** An operand at the start of its `alias this` chain. */
export function linkOf(operand: Meaning): Link {
  return new Link(objectOf(operand) ?? operand);
}

/** None unless the link is a struct or a class. */
export function waysBy(link: Link, name: string, given: Way["arguments"], details?: Details): Way[] {
  const object = objectOf(link.meaning);
  if (!object) return [];
  const { templateArguments, isFinal = false, parts } = details ?? {};
  return [{ link, object, name, arguments: given, templateArguments, isFinal, parts }];
}

/** The call of the `alias this` function that gives a link, if a function does. */
export function waysTo({ previous, method }: Link): Way[] {
  return previous && method ? waysBy(previous, method, undefined) : [];
}

/** The ways of each link of a chain, with the functions that lead from one to the next. */
export function* waysAlong(start: Link, waysOf: (link: Link) => Iterable<Way>): Generator<Way> {
  for (const link of start) {
    yield* waysTo(link);
    yield* waysOf(link);
  }
}

export function levelOf({ link: { route }, object, name }: Way): Level {
  const found = reachedAlong(findMember(object, name, undefined), route);
  return { phase: route.length ? "alias-this" : "members", found, holder: object };
}

export function referenceOf(way: Way, { found }: Level, scope: Scope): Reference {
  const { name, object, arguments: given } = way;
  // An `opCast` that is no template serves every cast.
  const isPlainCast = name === "opCast" && found.groups[0]?.symbols.every(({ kind }) => kind === "function");
  return {
    name,
    usage: given ? { kind: "call", call: { arguments: given } } : { kind: "value" },
    templateArguments: isPlainCast ? undefined : way.templateArguments,
    holder: object,
    ufcs: undefined,
    scope,
  };
}

export function mayHaveMember(object: Meaning, name: string): boolean {
  const { groups, open } = findMember(object, name, undefined);
  return groups.length > 0 || open !== undefined;
}
