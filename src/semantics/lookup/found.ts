import { areAlike } from "../../collections.js";
import type { Hop } from "../bindings.js";
import { noItems } from "../model/lists.js";
import type { Unknown } from "../model/problems.js";
import type { DSymbol, SymbolGroup } from "../model/symbols.js";

/** The result of searching one place for a name. */
export interface Found {
  readonly groups: readonly SymbolGroup[];
  /** A place that we could not search may have the name. */
  readonly open: Unknown | undefined;
  /** Groups that have the name but are private to others. */
  readonly invisible: readonly SymbolGroup[] | undefined;
}

export function foundOf(groups: readonly SymbolGroup[], open?: Unknown): Found {
  return { groups, open, invisible: undefined };
}

/** Symbols that the searched scope declares itself. `open`: it may declare more. */
export function foundHere(symbols: readonly DSymbol[], open?: Unknown): Found {
  return foundOf([{ symbols, route: noItems(), doubt: undefined, open }]);
}

export function mayBeFound(open: Unknown): Found {
  return foundOf(noItems(), open);
}

export const notFound = foundOf(noItems());

export function isEmpty(found: Found): boolean {
  return !found.groups.length && !found.open && !found.invisible;
}

/** Why the name may be absent after all. Undefined when some symbol surely exists. */
export function doubtOf(found: Found): Unknown | undefined {
  let doubt: Unknown | undefined;
  for (const group of found.groups) {
    for (const symbol of group.symbols) {
      doubt = group.doubt ?? symbol.doubt;
      if (!doubt) return undefined;
    }
  }
  return doubt;
}

export function isSure(found: Found): boolean {
  return found.groups.length > 0 && !doubtOf(found);
}

export function reachedThrough(found: Found, hop: Hop | undefined, doubt?: Unknown): Found {
  if ((!found.groups.length && !found.invisible) || (!hop && !doubt)) return found;
  const extend = (group: SymbolGroup): SymbolGroup => ({
    symbols: group.symbols,
    route: hop ? [hop].concat(group.route) : group.route,
    doubt: group.doubt ?? doubt,
    open: group.open,
  });
  return { groups: found.groups.map(extend), open: found.open, invisible: found.invisible?.map(extend) };
}

export function reachedAlong(found: Found, route: readonly Hop[]): Found {
  return route.length === 0 ? found : route.reduceRight((inner, hop) => reachedThrough(inner, hop), found);
}

/** One declaration reached by two routes counts once. */
export function mergeFound(first: Found, second: Found): Found {
  if (isEmpty(second)) return first;
  if (isEmpty(first)) return second;
  const isNew = (group: SymbolGroup): boolean =>
    !first.groups.some((known) => known.symbols[0] === group.symbols[0] && (!known.doubt || group.doubt));
  const invisible = [...(first.invisible ?? []), ...(second.invisible ?? [])];
  return {
    groups: [...first.groups, ...second.groups.filter(isNew)],
    open: first.open ?? second.open,
    invisible: invisible.length ? invisible : undefined,
  };
}

function isSameGroup(first: SymbolGroup, second: SymbolGroup): boolean {
  return (
    first.doubt?.reason === second.doubt?.reason &&
    first.open?.reason === second.open?.reason &&
    areAlike(first.symbols, second.symbols, Object.is) &&
    areAlike(first.route, second.route, (a, b) => a.file === b.file && a.span.start === b.span.start)
  );
}

export function isSameFound(first: Found, second: Found): boolean {
  return (
    first.open?.reason === second.open?.reason &&
    areAlike(first.groups, second.groups, isSameGroup) &&
    areAlike(first.invisible ?? [], second.invisible ?? [], isSameGroup)
  );
}
