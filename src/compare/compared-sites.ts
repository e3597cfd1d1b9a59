import type { Site } from "../semantics/bindings.js";
import type { SourceFile } from "../syntax/source-file.js";
import { groupBy } from "./collections.js";

export type SitePlace = Pick<Site, "file" | "offset" | "name">;

/** What is kept of a site after its comparison. A `Site` itself holds on to all that the front end computed. */
export interface ComparedSite extends SitePlace {
  readonly instances: Readonly<Record<"base" | "head", readonly string[]>>;
  readonly isUndecidedCall: boolean;
  /** Set when an import that was not found leaves it undecided. */
  readonly missingModule: string | undefined;
}

export function placeOf({ file, offset, name }: SitePlace): SitePlace {
  return { file, offset, name };
}

export function placeKey({ file, offset }: { readonly file: SourceFile; readonly offset: number }): string {
  return `${file.path}:${offset}`;
}

export function instancesOf({ resolutions }: Site): string[] {
  return resolutions.map(({ instance }) => instance);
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

/** The instances that earlier builds found on one side for a place in head, if they compared it. */
export type EarlierInstances = (side: "base" | "head", place: Pick<Site, "file" | "offset">) => string[] | undefined;

export function earlierInstances(compared: readonly ComparedSite[]): EarlierInstances {
  const known = groupBy(compared, placeKey);
  return (side, place) => known.get(placeKey(place))?.flatMap(({ instances }) => instances[side]);
}
