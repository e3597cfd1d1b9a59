import type { Config } from "../config/config.js";
import { provisionalName } from "../dependents/locate.js";
import { failedDependent, mergeReports, uncheckedDependent } from "../dependents/merge.js";
import { InputError } from "../errors.js";
import type { Report } from "../findings/report.js";
import { analyseFrom, type Change } from "./analyse-change.js";
import { assertStillWanted } from "./comparison.js";
import type { CheckContext } from "./context.js";
import { discuss } from "./discuss.js";
import { type Outcome, reportOutcome } from "./outcome.js";

export function hasDependents(config: Config | InputError | undefined): config is Config {
  return config !== undefined && !(config instanceof InputError) && (config.dependents?.length ?? 0) > 0;
}

/** The report on one dependent. One that cannot be checked, or passes a limit, loses only itself. */
export async function analyseDependent(context: CheckContext, change: Change, where: string): Promise<Report> {
  try {
    // A dependent's calls are the same for every entry of a merge queue, so the target branch is the only base.
    return (await analyseFrom(change.comparison.base, context, change, where)) ?? untouchedDependent(where);
  } catch (error) {
    if (error instanceof InputError) return failedDependent(where, error.message);
    throw error;
  }
}

export function untouchedDependent(where: string): Report {
  const reason = "the change touches no D source or recipe";
  return uncheckedDependent({ name: provisionalName(where), where, status: "skipped", reason });
}

/** Comments on the library's lines, and gives the dependents' check its result. */
export async function concludeDependents(
  context: CheckContext,
  change: Change,
  reports: readonly Report[],
): Promise<Outcome> {
  const { subject, comparison, config } = change;
  if (subject.kind === "merge-group") await assertStillWanted(context.repository, subject);
  const { report, commentFault } = await discuss(context, change, mergeReports(reports));
  const notes = [...comparison.notes, ...report.notes];
  const links = { repositoryUrl: context.repository.url, comparison: { ...comparison, entriesAhead: [] } };
  return { ...reportOutcome({ ...report, notes }, config, links, subject), commentFault };
}

/** A check that could not be done fails only for those who have asked to be stopped by their dependents. */
export function unlessAdvisory(outcome: Outcome, { dependentsFailOn = "never" }: Config): Outcome {
  return outcome.conclusion === "failure" && dependentsFailOn === "never"
    ? { ...outcome, conclusion: "neutral" }
    : outcome;
}
