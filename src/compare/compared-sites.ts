import { groupBy } from "../collections.js";
import type { EarlierInstances } from "../diff/pairing/counterparts.js";
import { instancesOf } from "../diff/pairing/instances.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { placeOf, type SitePlace } from "../diff/pairing/sites.js";
import type { Site } from "../semantics/bindings.js";

/** What is kept of a site after its comparison. A `Site` itself holds on to all that the front end computed. */
export interface ComparedSite extends SitePlace {
  readonly instances: Readonly<Record<"base" | "head", readonly string[]>>;
  readonly isUndecidedCall: boolean;
  /** Set when an import that was not found leaves it undecided. */
  readonly missingModule: string | undefined;
}

export function comparedSite(base: Site, head: Site): ComparedSite {
  const undecided = head.resolutions.filter(({ status }) => status === "undecided");
  return {
    ...placeOf(head),
    instances: { base: instancesOf(base), head: instancesOf(head) },
    isUndecidedCall: head.isCall && undecided.length > 0,
    missingModule: undecided.find(({ doubt }) => doubt?.missingModule)?.doubt?.reason,
  };
}

export function earlierInstances(compared: readonly ComparedSite[]): EarlierInstances {
  const known = groupBy(compared, positionKey);
  return (side, place) => known.get(positionKey(place))?.flatMap(({ instances }) => instances[side]);
}
