import { groupBy } from "../../collections.js";
import type { BuildPair } from "../../project/pairing.js";
import type { Binder, Site, WantedInstances } from "../../semantics/bindings.js";
import type { SourceDiff } from "../source-diff.js";
import { instancesOf } from "./instances.js";
import { type Place, positionKey } from "./offset-map.js";

/** The instances that earlier builds found on one side for a place in head, if they compared it. */
export type EarlierInstances = (side: "base" | "head", place: Place) => string[] | undefined;

function isOperator({ resolutions }: Site): boolean {
  return resolutions.some(({ form }) => form === "operator");
}

/** A subscript's site is at the end of what is indexed, where there may be space and no token. */
function placeInBase(diff: SourceDiff, site: Site): Place | undefined {
  const back = isOperator(site) && /^op(Index|Slice)$/.test(site.name) ? 1 : 0;
  const place = diff.counterpart({ side: "head", file: site.file, offset: site.offset - back });
  return place && { ...place, offset: place.offset + back };
}

/** Only the instances that both sides have are compared. An answer that needs none is compared with them all. */
function instancesToMatch(site: Site, earlier: EarlierInstances | undefined): readonly string[] | undefined {
  const holdsForAll = site.resolutions.some(({ instance, status }) => instance === "" && status !== "undecided");
  return holdsForAll ? earlier?.("base", site) : instancesOf(site);
}

/** Resolves in base only the tokens that some head sites were. An operator may have had another method's name. */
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
  const alike = groupBy(places, ({ site, file }) => `${file.path} ${isOperator(site)}`);
  const selections = [...alike.values()].flatMap((wanted) => {
    const [first] = wanted;
    if (!first) return [];
    const names = isOperator(first.site) ? undefined : new Set(wanted.map(({ site }) => site.name));
    return [{ file: first.file, names, spans: wanted.map(({ offset }) => ({ start: offset, end: offset + 1 })) }];
  });
  const atPlace = groupBy(places, positionKey);
  const wanted: WantedInstances = (file, offset) => {
    const lists = atPlace.get(positionKey({ file, offset }))?.map(({ site }) => instancesToMatch(site, earlier));
    return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  const found = groupBy(await base.sites(selections, wanted), positionKey);
  const inHead = groupBy(sites, positionKey);
  return new Map(
    places.flatMap((place) => {
      const { site } = place;
      const there = found.get(positionKey(place)) ?? [];
      const isReplaced = (old: Site): boolean =>
        isOperator(old) && isOperator(site) && !inHead.get(positionKey(site))?.some(({ name }) => name === old.name);
      const counterpart = there.find(({ name }) => name === site.name) ?? there.find(isReplaced);
      return counterpart ? [[site, counterpart] as const] : [];
    }),
  );
}
