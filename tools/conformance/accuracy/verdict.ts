import type { Binding } from "../../../src/analysis/site-binding.js";
import { showPlace } from "../../cases/case.js";

export const verdicts = ["right", "wrong", "undecided", "missed"] as const;
export type Verdict = (typeof verdicts)[number];

/** Judges the sites of one name on one line by the compiler's targets. Ruling out the true target is wrong too. */
export function verdictOn(sites: readonly Binding[], truth: ReadonlySet<string>): Verdict {
  if (sites.length === 0) return "missed";
  const hasTruth = ({ targets }: Binding): boolean => targets.some((target) => truth.has(showPlace(target)));
  if (sites.some((site) => site.status === "resolved" && hasTruth(site))) return "right";
  return sites.some((site) => site.status === "undecided" && (site.open || hasTruth(site))) ? "undecided" : "wrong";
}

/** Whether an answer given with less knowledge rules out all of one given with more. */
export function contradicts(lesser: Binding, fuller: Binding): boolean {
  if (fuller.status !== "resolved" || (lesser.status === "undecided" && lesser.open)) return false;
  const places = new Set(fuller.targets.map(showPlace));
  const agrees = lesser.targets.map((target) => places.has(showPlace(target)));
  return lesser.status === "resolved" ? agrees.includes(false) : !agrees.includes(true);
}

export function showBinding({ status, targets, reason }: Binding): string {
  const places = targets.map(showPlace).join(", ") || "nothing";
  return status === "resolved" ? places : `undecided among ${places} (${reason})`;
}
