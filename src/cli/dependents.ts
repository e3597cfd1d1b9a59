import type { Report } from "../findings/report.js";
import { describeFailure } from "./output.js";
import type { DependentCheck } from "./tasks/dependent.js";
import type { AnalysisThread } from "./thread/client.js";

const secondsPerDependent = 300;

/** On the thread, so that a dependent that crashes or outgrows time or memory loses only itself. */
export async function withDependents(
  own: Report,
  checks: readonly DependentCheck[],
  thread: AnalysisThread,
  announce: (step: string) => () => void = () => () => {},
): Promise<Report> {
  if (checks.length === 0) return own;
  const { failedDependent, mergeReports } = await import("../dependents/merge.js");
  const reports = [own];
  for (const check of checks) {
    const clearProgress = announce(`[${reports.length}/${checks.length}] dependent ${check.where}`);
    const checking = thread.run("dependent", check, secondsPerDependent);
    reports.push(await checking.catch((error: unknown) => failedDependent(check.where, describeFailure(error))));
    clearProgress();
  }
  return mergeReports(reports);
}
