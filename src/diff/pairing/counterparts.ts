import { groupBy } from "../../collections.js";
import type { BuildPair } from "../../project/pairing.js";
import type { Binder, Site, WantedInstances } from "../../semantics/bindings.js";
import type { SourceDiff } from "../source-diff.js";
import type { Spot } from "../text.js";
import { instancesOf } from "./instances.js";
import { type Place, positionKey } from "./offset-map.js";

/** The instances that earlier builds found on one side for a place in head, if they compared it. */
export type EarlierInstances = (side: "base" | "head", place: Place) => string[] | undefined;

function placeInBase(diff: SourceDiff, { file, offset, isCall }: Site): Place | undefined {
  const spot: Spot = { side: "head", file, offset };
  return diff.counterpart(spot) ?? (isCall ? diff.originalOf(spot) : undefined);
}

/** Only the instances that both sides have are compared. An answer that needs none is compared with them all. */
function instancesToMatch(site: Site, earlier: EarlierInstances | undefined): readonly string[] | undefined {
  const holdsForAll = site.resolutions.some(({ instance, status }) => instance === "" && status !== "undecided");
  return holdsForAll ? earlier?.("base", site) : instancesOf(site);
}

/** Resolves in base only the tokens that some head sites were. An operation may have had another method's name. */
export async function counterpartsOf(
  diff: SourceDiff,
  sites: readonly Site[],
  pair: BuildPair,
  base: Binder,
  earlier?: EarlierInstances,
): Promise<Map<Site, Site>> {
  const sources = new Set(pair.base.environment.sources);
  const places = sites.flatMap((site) => {
    const place = placeInBase(diff, site);
    return place && sources.has(place.file) ? [{ site, ...place }] : [];
  });
  if (places.length === 0) return new Map();
  const alike = groupBy(places, ({ site, file }) => `${file.path} ${site.operation === undefined}`);
  const selections = [...alike.values()].flatMap((wanted) => {
    const [first] = wanted;
    if (!first) return [];
    const names = first.site.operation ? undefined : new Set(wanted.map(({ site }) => site.name));
    return [{ file: first.file, names, spans: wanted.map(({ offset }) => ({ start: offset, end: offset + 1 })) }];
  });
  const atPlace = groupBy(places, positionKey);
  const wanted: WantedInstances = (file, offset) => {
    const lists = atPlace.get(positionKey({ file, offset }))?.map(({ site }) => instancesToMatch(site, earlier));
    return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  const keyOf = (place: Place, { key }: Site): string => `${positionKey(place)} ${key}`;
  const found = new Map((await base.sites(selections, wanted)).map((site) => [keyOf(site, site), site]));
  return new Map(
    places.flatMap((place) => {
      const counterpart = found.get(keyOf(place, place.site));
      return counterpart ? [[place.site, counterpart] as const] : [];
    }),
  );
}
