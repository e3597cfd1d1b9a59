import { typeQualifiersOf } from "../declarations/aggregates.js";
import { overriddenBy } from "../declarations/overrides.js";
import { withInitialValue } from "../declarations/variables.js";
import { queryByName } from "../engine/query.js";
import { Flag } from "../model/flags.js";
import { merged, mergeMap } from "../model/lists.js";
import {
  type Meaning,
  type Overload,
  type Overloads,
  overloadOf,
  overloadsIn,
  overloadsOf,
} from "../model/meanings.js";
import { asUnknown, circular, failure, isProblem, type Unknown } from "../model/problems.js";
import type { DSymbol, SymbolGroup } from "../model/symbols.js";
import { aggregateType, enumType } from "../model/types.js";
import { meaningKey } from "../templates/argument-keys.js";
import type { Found } from "./found.js";

export function meaningOfSymbol(symbol: DSymbol): Meaning {
  switch (symbol.kind) {
    case "function":
    case "template":
      return overloadsOf(symbol);
    case "aggregate":
      return { kind: "type", type: aggregateType(symbol, typeQualifiersOf(symbol)) };
    case "enum":
      return { kind: "type", type: enumType(symbol) };
    case "variable":
      return withInitialValue(symbol);
    case "alias":
      return symbol.meaning();
  }
}

function asOverloads(meaning: Meaning): Overloads | undefined {
  if (meaning.kind === "overloads") return meaning;
  return meaning.kind === "lambda" ? overloadsOf(meaning.symbol) : undefined;
}

function sameOverload(first: Overload, second: Overload): boolean {
  return first.symbol === second.symbol && first.templateArguments === second.templateArguments;
}

/** An alias that joins a function brings only the templates of a set that starts with one, in every compiler. */
function joiningFunction({ sets }: Overloads): readonly Overload[] {
  const all = merged(sets);
  const [first] = all;
  const isOnePlace = sets.length === 1 && all.every(({ symbol }) => symbol.scope === first?.symbol.scope);
  return isOnePlace && first?.symbol.kind === "template" ? all.filter(({ symbol }) => symbol.kind === "template") : all;
}

/** Several symbols that are not functions must all be the same thing. */
function agreedMeaning(name: string, meanings: readonly Meaning[], doubt: Unknown | undefined): Meaning {
  const known = meanings.filter((meaning) => !isProblem(meaning));
  const [first] = known;
  if (!first) return meanings[0] ?? circular;
  const keyOf = (meaning: Meaning): string => {
    if (meaning.kind !== "value") return meaningKey(meaning);
    if (doubt) return meaning.constant === undefined ? meaning.type.key : meaningKey(meaning);
    // Two constants are two things, even with one value.
    return meaning.symbol ? `#${meaning.symbol.id}` : meaningKey(meaning);
  };
  const key = keyOf(first);
  if (known.some((meaning) => keyOf(meaning) !== key)) return doubt ?? failure(`${name} is ambiguous`);
  return doubt && known.length < meanings.length ? doubt : first;
}

function meaningOfGroup(group: SymbolGroup, name: string): Meaning {
  const { symbols, doubt, open } = group;
  const first = symbols[0];
  return first && symbols.length > 2 && !doubt && !open ? largeSets(first, symbols, group) : joinSymbols(group, name);
}

const largeSets = queryByName((first: DSymbol, _symbols: readonly DSymbol[], group: SymbolGroup) =>
  joinSymbols(group, first.name),
);

function joinSymbols(group: SymbolGroup, name: string): Meaning {
  const { symbols } = group;
  const only = symbols[0];
  if (only && symbols.length === 1) {
    const meaning = meaningOfSymbol(only);
    if (meaning.kind !== "overloads" || (!group.open && !group.doubt)) return meaning;
  }
  if (!group.doubt && symbols.every((symbol) => symbol.kind === "function" || symbol.kind === "template")) {
    return overloadsIn(name, [symbols.map(overloadOf)], group.open);
  }
  const meanings = symbols.map(meaningOfSymbol);
  if (!meanings.some(asOverloads)) {
    return agreedMeaning(name, meanings, symbols.find((symbol) => symbol.doubt)?.doubt);
  }
  const set: Overload[] = [];
  let open = group.open;
  for (const [position, meaning] of meanings.entries()) {
    const overloads = asOverloads(meaning);
    const doubt = group.doubt ?? symbols[position]?.doubt;
    if (!overloads) {
      // An alias that is still being resolved names its own overload set.
      if (meaning !== circular) open ??= isProblem(meaning) ? asUnknown(meaning) : doubt;
      continue;
    }
    open ??= overloads.open;
    for (const overload of position > 0 && only?.kind === "function"
      ? joiningFunction(overloads)
      : merged(overloads.sets)) {
      if (set.some((known) => sameOverload(known, overload))) continue;
      set.push(doubt ? { ...overload, doubt } : overload);
    }
  }
  return overloadsIn(name, [withoutOverridden(set)], open);
}

/** An alias of a base class's methods does not bring back those that are overridden beside it. */
function withoutOverridden(set: readonly Overload[]): readonly Overload[] {
  const overridden = new Set(
    set.flatMap(({ symbol }) =>
      symbol.kind === "function" && symbol.attributes.flags & Flag.override ? overriddenBy(symbol) : [],
    ),
  );
  return set.filter(({ symbol }) => symbol.kind !== "function" || !overridden.has(symbol));
}

export function meaningOfFound(found: Found, name: string): Meaning {
  const { groups } = found;
  const only = groups[0];
  if (!only) return found.open ?? failure(`${name} is not defined`);
  if (groups.length === 1 && !found.open) return meaningOfGroup(only, name);
  const meanings = groups.map((group) => meaningOfGroup(group, name));
  const overloads = meanings.flatMap((meaning) => asOverloads(meaning) ?? []);
  if (!overloads.length) {
    const doubt = groups.map((group) => group.doubt ?? group.symbols[0]?.doubt).find(Boolean);
    return groups.length === 1 ? (meanings[0] ?? circular) : agreedMeaning(name, meanings, doubt);
  }
  const problem = meanings.find(isProblem);
  if (overloads.length < meanings.length && !problem) return failure(`${name} is ambiguous`);
  const open = overloads.find((each) => each.open)?.open ?? (problem && asUnknown(problem)) ?? found.open;
  return overloadsIn(
    name,
    mergeMap(overloads, (each) => each.sets),
    open,
  );
}
