import { emptyReport, type Report } from "../findings/report.js";
import { changedPaths } from "../trees/changes.js";
import { isRelevantPath } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";
import type { CheckOptions } from "./options.js";

export type { CheckOptions } from "./options.js";

/** Reports the unedited uses of names that mean something else in `head` than in `base`. */
export async function check(base: Tree, head: Tree, options: CheckOptions = {}): Promise<Report> {
  const changed = changedPaths(base, head, isRelevantPath);
  const isOneLibrary = options.baseStdlib === undefined || options.baseStdlib === options.stdlib;
  if (changed.length === 0 && isOneLibrary && !options.exhaustive && !options.substitutes) return emptyReport;
  // Loaded only now, so that a change to no D file costs next to nothing.
  const { analyse } = await import("./analyse.js");
  return analyse({ base, head }, changed, options);
}
