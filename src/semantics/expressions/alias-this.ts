import type { Hop } from "../bindings.js";
import { basesOf, tableOfAggregate } from "../declarations/aggregates.js";
import { query, queryByName } from "../engine/query.js";
import { evaluationLimits } from "../limits.js";
import { findMember } from "../lookup/member-lookup.js";
import type { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { forEachMixin, hopAt } from "../lookup/table-lookup.js";
import type { Meaning, Value } from "../model/meanings.js";
import { asUnknown, type Unknown } from "../model/problems.js";
import type { AggregateSymbol } from "../model/symbols.js";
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

const targets = queryByName(
  (_symbol: AggregateSymbol, _qualifiers: number, follow: () => Meaning | undefined) => follow(),
  { onCycle: () => undefined },
);

/** What an object forwards to. */
export function aliasThisOf(holder: Value): { readonly meaning: Meaning; readonly hop?: Hop } | undefined {
  const { type } = holder;
  if (type.kind !== "aggregate") return undefined;
  const declared = declaredAliasThis(type.symbol);
  if (declared?.kind !== "declared") return declared && { meaning: declared };
  const { name, hop } = declared;
  const follow = (object: Value): Meaning | undefined => {
    const member = throughObject(meaningOfFound(findMember(object, name, undefined), name), object);
    const meaning = settle(member, { scope: tableOfAggregate(type.symbol).scope, speculative: true });
    if (meaning.kind !== "failure") return meaning;
    return member.kind === "overloads" ? undefined : asUnknown(meaning);
  };
  const meaning =
    holder.constant === undefined
      ? targets(type.symbol, type.qualifiers, () => follow({ kind: "value", type, lvalue: true }))
      : follow(holder);
  return meaning && { meaning, hop };
}

/** What an object forwards to in the end, such as the sequence behind a tuple. */
export function lastAliasThis(holder: Value): Meaning {
  let meaning: Meaning = holder;
  for (let step = 0; meaning.kind === "value" && step < evaluationLimits.aliasThisChain; step++) {
    const next: Meaning | undefined = aliasThisOf(meaning)?.meaning;
    if (!next) break;
    meaning = next;
  }
  return meaning;
}
