import { createHash } from "node:crypto";
import type { CauseGroup } from "../../findings/causes.js";
import type { NotAnalysed, Report } from "../../findings/report.js";
import { isDSource } from "../../trees/relevance.js";
import type { Listing } from "../contents/listing.js";
import { isInRepository, offBranch } from "../permalinks.js";

// A cause that is missing from a report has gone only if the check could have seen it.

function fingerprint(place: string): string {
  return createHash("sha256").update(place).digest("hex").slice(0, 8);
}

/** By how it was asked for, because one that cannot be fetched has no other name. */
function dependentPlace({ dependents = [] }: Report, name: string): string {
  return fingerprint(`dependent ${dependents.find((entry) => entry.name === name)?.where}`);
}

/** The files of a cause, its sites and their targets, and the dependents that they are in. */
export function placesOf({ cause, findings }: CauseGroup, report: Report): string[] {
  const paths = [cause, ...findings.flatMap(({ site, before, after }) => [site, before, after ?? before])]
    .map(({ path }) => Object.values(offBranch).reduce((inner, prefix) => inner.replace(prefix, ""), path))
    .filter((path) => isInRepository(path) || path.startsWith("<dependent>/"));
  const dependents = findings.flatMap(({ dependent }) => (dependent ? [dependentPlace(report, dependent)] : []));
  return [...new Set([...paths.map(fingerprint), ...dependents])];
}

/** The path of what was not analysed and may hide a cause with these places. With none known, anything may. */
export function gapHiding(places: readonly string[] | undefined, report: Report, files: Listing): string | undefined {
  if (report.notAnalysed.length === 0) return undefined;
  const present = new Set([...files.keys()].map(fingerprint));
  const mayHaveMoved = places?.some((place) => !present.has(place));
  const hides = ({ path, dependent }: NotAnalysed): boolean => {
    if (!places || places.includes(fingerprint(path))) return true;
    // A recipe, a folder or a dependency bears on every file.
    if (dependent !== undefined) return !isDSource(path) && places.includes(dependentPlace(report, dependent));
    return !isDSource(path) || !isInRepository(path) || mayHaveMoved === true;
  };
  return report.notAnalysed.find(hides)?.path;
}
