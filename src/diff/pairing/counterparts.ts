import { getOrAdd, groupBy } from "../../collections.js";
import type { BuildPair } from "../../project/pairing.js";
import type { Binder, Site, Tokens } from "../../semantics/bindings.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { SourceDiff } from "../source-diff.js";
import type { Spot } from "../text.js";
import { type Place, positionKey } from "./offset-map.js";

function placeInBase(diff: SourceDiff, { file, offset, isCall }: Site): Place | undefined {
  const spot: Spot = { side: "head", file, offset };
  return diff.counterpart(spot) ?? (isCall ? diff.originalOf(spot) : undefined);
}

/** Where base may have some sites of head. */
export function tokensInBase(diff: SourceDiff, sites: readonly Site[]): Tokens {
  const tokens = new Map<SourceFile, Set<number>>();
  for (const { file, offset } of sites) {
    const spot: Spot = { side: "head", file, offset };
    const place = diff.counterpart(spot) ?? diff.originalOf(spot);
    if (place) getOrAdd(tokens, place.file, () => new Set<number>()).add(place.offset);
  }
  return tokens;
}

/** Resolves in base only the tokens that some head sites were, unless they are among those that are `resolved`. An operation may have had another method's name. */
export async function counterpartsOf(
  diff: SourceDiff,
  sites: readonly Site[],
  pair: BuildPair,
  base: Binder,
  resolved: readonly Site[] = [],
): Promise<Map<Site, Site>> {
  const [before, after] = [new Set(pair.base.environment.sources), new Set(pair.head.environment.sources)];
  const places = sites.flatMap((site) => {
    const place = placeInBase(diff, site);
    // A template of another package has sites for the instances that this one makes.
    return place && (before.has(place.file) || !after.has(site.file)) ? [{ site, ...place }] : [];
  });
  if (places.length === 0) return new Map();
  const keyOf = (place: Place, { key }: Site): string => `${positionKey(place)} ${key}`;
  const found = new Map(resolved.map((site) => [keyOf(site, site), site]));
  const missing = places.filter((place) => !found.has(keyOf(place, place.site)));
  const alike = groupBy(missing, ({ site, file }) => `${file.path} ${site.operation === undefined}`);
  const selections = [...alike.values()].flatMap((wanted) => {
    const [first] = wanted;
    if (!first) return [];
    const names = first.site.operation ? undefined : new Set(wanted.map(({ site }) => site.name));
    return [{ file: first.file, names, spans: wanted.map(({ offset }) => ({ start: offset, end: offset + 1 })) }];
  });
  for (const site of await base.sites(selections)) getOrAdd(found, keyOf(site, site), () => site);
  return new Map(
    places.flatMap((place) => {
      const counterpart = found.get(keyOf(place, place.site));
      return counterpart ? [[place.site, counterpart] as const] : [];
    }),
  );
}
