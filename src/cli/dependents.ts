import type { Report } from "../findings/report.js";
import { describeFailure } from "./output.js";
import type { DependentCheck } from "./tasks/dependent.js";
import type { AnalysisThread } from "./thread/client.js";

const secondsPerDependent = 300;
/** A thread keeps the parsed standard library for the next dependent, but V8 is slow to give back the rest. */
const mostGrowthBytes = 512 * 1024 * 1024;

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
  const memoryAtStart = process.memoryUsage.rss();
  for (const check of checks) {
    const clearProgress = announce(`[${reports.length}/${checks.length}] dependent ${check.where}`);
    const checking = thread.run("dependent", check, secondsPerDependent);
    reports.push(await checking.catch((error: unknown) => failedDependent(check.where, describeFailure(error))));
    clearProgress();
    if (process.memoryUsage.rss() - memoryAtStart > mostGrowthBytes) await thread.stop();
  }
  return mergeReports(reports);
}
