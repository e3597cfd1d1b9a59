import type { Hop } from "../bindings.js";
import { basesOf, tableOfAggregate } from "../declarations/aggregates.js";
import { query, queryByName } from "../engine/query.js";
import { evaluationLimits } from "../limits.js";
import { findMember } from "../lookup/member-lookup.js";
import type { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { forEachMixin, hopAt } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import type { Meaning, Value } from "../model/meanings.js";
import { lvalue } from "../model/meanings.js";
import { asUnknown, type Unknown, unknown } from "../model/problems.js";
import type { AggregateSymbol } from "../model/symbols.js";
import { aggregateType } from "../model/types.js";
import { settle } from "./application.js";
import { throughObject } from "./members.js";

interface Declared {
  readonly kind: "declared";
  readonly name: string;
  readonly hop: Hop;
}

function declaredIn(table: MemberTable): Declared | Unknown | undefined {
  let declared: Declared | Unknown | undefined;
  const open = table.collect(
    (index) => index.aliasThis,
    ({ entry: { declaration }, table: { scope }, doubt }) => {
      declared ??= doubt ?? { kind: "declared", name: declaration.name, hop: hopAt("alias-this", scope, declaration) };
    },
  );
  const mixedIn = forEachMixin(table, (mixin) => {
    declared ??= declaredIn(mixin.table);
  });
  return declared ?? open ?? mixedIn;
}

const inherited = query(
  (symbol: AggregateSymbol): Declared | Unknown | undefined => {
    let declared: Declared | Unknown | undefined;
    for (const base of basesOf(symbol).bases) declared ??= declaredAliasThis(base.symbol);
    return declared;
  },
  { onCycle: () => undefined },
);

/** An aggregate's `alias this`, own or inherited. */
export const declaredAliasThis: (symbol: AggregateSymbol) => Declared | Unknown | undefined = query(
  (symbol: AggregateSymbol) => declaredIn(tableOfAggregate(symbol)) ?? (symbol.isClass ? inherited(symbol) : undefined),
);

/** The use of the member that an `alias this` names. */
interface Forwarding {
  readonly meaning: Meaning;
  /** Set when the member is a function. */
  readonly method: string | undefined;
  readonly hop: Hop | undefined;
}

function follow(object: Value, symbol: AggregateSymbol, { name, hop }: Declared): Forwarding | undefined {
  const member = throughObject(meaningOfFound(findMember(object, name, undefined), name), object);
  const meaning = settle(member, contextIn(tableOfAggregate(symbol).scope, { speculative: true }));
  const method = member.kind === "overloads" ? name : undefined;
  if (meaning.kind !== "failure") return { meaning, method, hop };
  return method ? undefined : { meaning: asUnknown(meaning), method, hop };
}

const forwardings = queryByName(
  (symbol: AggregateSymbol, qualifiers: number) => {
    const declared = declaredAliasThis(symbol);
    return declared?.kind === "declared"
      ? follow(lvalue(aggregateType(symbol, qualifiers)), symbol, declared)
      : undefined;
  },
  { onCycle: () => undefined },
);

function forwardingOf(holder: Meaning): Forwarding | undefined {
  if (holder.kind !== "value" || holder.type.kind !== "aggregate") return undefined;
  const { type } = holder;
  const declared = declaredAliasThis(type.symbol);
  if (declared?.kind !== "declared") return declared && { meaning: declared, method: undefined, hop: undefined };
  if (holder.constant !== undefined) return follow(holder, type.symbol, declared);
  return forwardings(type.symbol, type.qualifiers);
}

const tooLong: Forwarding = {
  meaning: unknown("a chain of alias this is too long"),
  method: undefined,
  hop: undefined,
};

/** An object, or what it forwards to after some steps along `alias this`. */
export class Link {
  constructor(
    readonly meaning: Meaning,
    readonly previous?: Link,
    /** The function of the previous link that gives this one. */
    readonly method?: string,
    /** The declarations of `alias this` on the way. */
    readonly route: readonly Hop[] = noHops,
  ) {}

  /** A chain ends, as in the compiler, where a type comes back. One that we cannot follow ends in Unknown. */
  next(): Link | undefined {
    const found = forwardingOf(this.meaning);
    if (!found || this.hasPassed(found.meaning)) return undefined;
    const { meaning, method, hop } = this.route.length < evaluationLimits.aliasThisChain ? found : tooLong;
    return new Link(meaning, this, method, hop ? [...this.route, hop] : this.route);
  }

  /** This link, and all that follow it. */
  *[Symbol.iterator](): Generator<Link> {
    for (let link: Link | undefined = this; link; link = link.next()) yield link;
  }

  /** The same step, seen as something else, such as what a pointer points to. */
  as(meaning: Meaning): Link {
    return meaning === this.meaning ? this : new Link(meaning, this.previous, this.method, this.route);
  }

  /** The latest link so far that a function gave. */
  lastCall(): Link | undefined {
    return this.method ? this : this.previous?.lastCall();
  }

  last(): Link {
    return this.next()?.last() ?? this;
  }

  private hasPassed(next: Meaning): boolean {
    const { meaning, previous } = this;
    if (next.kind !== "value" || meaning.kind !== "value") return false;
    return meaning.type.key === next.type.key || (previous?.hasPassed(next) ?? false);
  }
}

const noHops: readonly Hop[] = [];
const noLinks: readonly Link[] = [];

/** What an object forwards to, step by step. */
export function forwardsOf(object: Meaning): Iterable<Link> {
  return (object.kind === "value" && object.type.kind === "aggregate" && new Link(object).next()) || noLinks;
}

export function hasAliasThis(object: Meaning): boolean {
  return forwardingOf(object) !== undefined;
}

/** What an object forwards to in the end, such as the sequence behind a tuple. */
export function lastAliasThis(object: Value): Meaning {
  return new Link(object).last().meaning;
}
