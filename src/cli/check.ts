import { reportFails } from "../findings/severity.js";
import { formatReport } from "../reporters/format.js";
import { withDependents } from "./dependents.js";
import { exitCode, type Outcome } from "./exit-code.js";
import type { CheckCommand } from "./options.js";
import { placeInRepository } from "./place-in-repository.js";
import { showProgress } from "./progress.js";
import type { OwnCheck } from "./tasks/check.js";
import type { DependentCheck } from "./tasks/dependent.js";
import type { AnalysisThread } from "./thread/client.js";

export async function runCheck(command: CheckCommand, thread: AnalysisThread): Promise<Outcome> {
  const own = await thread.runIfNeeded("check", command);
  const { config, description } = own;
  const report = await withDependents(own.report, dependentChecks(own, command), thread, showProgress);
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

function dependentChecks({ config, folder }: OwnCheck, command: CheckCommand): DependentCheck[] {
  const listed = command.dependents ? (config.dependents ?? []) : [];
  const wanted = new Map([
    ...listed.map((where) => [where, folder] as const),
    ...(command.dependent ?? []).map((where) => [where, process.cwd()] as const),
  ]);
  return Array.from(wanted, ([where, from]) => ({ command, config, where, folder: from }));
}
