import type { Report } from "../findings/report.js";
import { reportFails } from "../findings/severity.js";
import { formatReport } from "../reporters/format.js";
import { exitCode, type Outcome } from "./exit-code.js";
import type { CheckCommand } from "./options.js";
import { describeFailure } from "./output.js";
import { placeInRepository } from "./place-in-repository.js";
import { showProgress } from "./progress.js";
import type { OwnCheck } from "./tasks/check.js";
import type { AnalysisThread } from "./thread/client.js";

const secondsPerDependent = 300;

export async function runCheck(command: CheckCommand, thread: AnalysisThread): Promise<Outcome> {
  const own = await thread.runIfNeeded("check", command);
  const { config, description } = own;
  const report = await withDependents(own, command, thread);
  const fails = reportFails(
    report,
    command.failOn ?? config.failOn,
    command.dependentsFailOn ?? config.dependentsFailOn,
  );
  const subfolder = command.headDir === undefined ? placeInRepository(own.folder) : "";
  return {
    output: formatReport(report, command.format, { colour: command.colour, compared: description, subfolder }),
    exitCode: fails ? exitCode.findings : exitCode.passed,
  };
}

/** On the thread, so that a dependent that crashes or outgrows time or memory loses only itself. */
async function withDependents(own: OwnCheck, command: CheckCommand, thread: AnalysisThread): Promise<Report> {
  const { config } = own;
  const listed = command.dependents ? (config.dependents ?? []) : [];
  const wanted = new Map([
    ...listed.map((where) => [where, own.folder] as const),
    ...(command.dependent ?? []).map((where) => [where, process.cwd()] as const),
  ]);
  if (wanted.size === 0) return own.report;
  const { failedDependent, mergeReports } = await import("../dependents/merge.js");
  const reports = [own.report];
  for (const [where, folder] of wanted) {
    const clearProgress = showProgress(`[${reports.length}/${wanted.size}] dependent ${where}`);
    const checking = thread.run("dependent", { command, config, where, folder }, secondsPerDependent);
    reports.push(await checking.catch((error: unknown) => failedDependent(where, describeFailure(error))));
    clearProgress();
  }
  return mergeReports(reports);
}
