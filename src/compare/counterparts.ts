import type { BuildPair } from "../project/pairing.js";
import type { Binder, Site, WantedInstances } from "../semantics/bindings.js";
import { groupBy } from "./collections.js";
import { type EarlierInstances, instancesOf, placeKey } from "./compared-sites.js";
import { sourcesOf } from "./comparison.js";
import type { Place } from "./pairing/offset-map.js";
import type { SourceDiff } from "./pairing/source-diff.js";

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
  const places = sites.flatMap((site) => {
    const place = placeInBase(diff, site);
    return place && sourcesOf(pair.base.environment).has(place.file) ? [{ site, ...place }] : [];
  });
  if (places.length === 0) return new Map();
  const alike = groupBy(places, ({ site, file }) => `${file.path} ${isOperator(site)}`);
  const selections = [...alike.values()].flatMap((wanted) => {
    const [first] = wanted;
    if (!first) return [];
    const names = isOperator(first.site) ? undefined : new Set(wanted.map(({ site }) => site.name));
    return [{ file: first.file, names, spans: wanted.map(({ offset }) => ({ start: offset, end: offset + 1 })) }];
  });
  const atPlace = groupBy(places, placeKey);
  const wanted: WantedInstances = (file, offset) => {
    const lists = atPlace.get(placeKey({ file, offset }))?.map(({ site }) => instancesToMatch(site, earlier));
    return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  const found = groupBy(await base.sites(selections, wanted), placeKey);
  const inHead = groupBy(sites, placeKey);
  return new Map(
    places.flatMap((place) => {
      const { site } = place;
      const there = found.get(placeKey(place)) ?? [];
      const isReplaced = (old: Site): boolean =>
        isOperator(old) && isOperator(site) && !inHead.get(placeKey(site))?.some(({ name }) => name === old.name);
      const counterpart = there.find(({ name }) => name === site.name) ?? there.find(isReplaced);
      return counterpart ? [[site, counterpart] as const] : [];
    }),
  );
}
