import { appendFileSync } from "node:fs";
import type { Finding, Report } from "../findings/report.js";
import { type CheckKind, checkNames } from "../github/check-run.js";
import { isInRepository } from "../github/permalinks.js";
import { prose } from "../reporters/markdown/escape.js";
import { printable } from "../reporters/printable.js";
import { reportWorkflowCommands, workflowCommand } from "../reporters/workflow-commands.js";
import type { Published } from "./publish.js";
import type { RunnerEnvironment } from "./runner-environment.js";

const outputNames = { own: "conclusion", dependents: "dependents-conclusion" } as const;

/** Puts a check's result in the job's summary, outputs and log. Gives the exit status that it calls for. */
export function showInJob(
  { variables }: RunnerEnvironment,
  kind: CheckKind,
  { outcome, hasCheckRun }: Published,
  print: (text: string) => void,
): number {
  const { conclusion, title, summary, result } = outcome;
  const name = checkNames[kind];
  const page = `## ${name}: ${prose(title)}\n\n${summary}\n\n`;
  if (variables.GITHUB_STEP_SUMMARY) appendFileSync(variables.GITHUB_STEP_SUMMARY, page);
  if (variables.GITHUB_OUTPUT) appendFileSync(variables.GITHUB_OUTPUT, `${outputNames[kind]}=${conclusion}\n`);

  if (typeof result === "string") {
    const isExcused = conclusion === "neutral";
    print(workflowCommand(isExcused ? "warning" : "error", { title: `${name}: ${title}` }, result));
    return isExcused ? 0 : 2;
  }
  if (hasCheckRun) print(`${name}: ${printable(title)}. The job's summary has the report.\n`);
  else print(reportWorkflowCommands(withPlacedSites(result)));
  return conclusion === "failure" ? 1 : 0;
}

/** A call that only the base branch or a dependent has cannot be annotated, so its cause is. */
function withPlacedSites(report: Report): Report {
  const placed = (finding: Finding): Finding => {
    const { site, cause } = finding;
    if (isInRepository(site.path) || cause.side === "base") return finding;
    return { ...finding, site: { ...site, path: cause.path, line: cause.line, column: 1, source: cause.source } };
  };
  return { ...report, findings: report.findings.map(placed) };
}
