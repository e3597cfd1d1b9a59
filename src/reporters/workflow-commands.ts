import { groupByCause } from "../findings/causes.js";
import type { Finding, Report, Severity } from "../findings/report.js";
import { printable, truncate } from "./printable.js";
import { anchorOf } from "./site-extent.js";
import { findingMessage, summary } from "./wording.js";

const maxMessageLength = 4000;

/** GitHub Actions annotations at the calls, gravest first, because a step shows only ten of each level. */
export function reportWorkflowCommands(report: Report): string {
  const groups = groupByCause(report.findings);
  return [
    ...groups.flatMap(({ findings }) => findings.map(annotation)),
    ...report.notAnalysed.map(({ path, reason }) =>
      workflowCommand("notice", { title: "bindwatch: not analysed" }, `${path}: ${reason}`),
    ),
    ...report.notes.map((note) => workflowCommand("notice", { title: "bindwatch" }, note)),
    `bindwatch: ${summary(report, groups)}\n`,
  ].join("");
}

/** One command, with its line ending. Nothing in the message or the properties can start another. */
export function workflowCommand(
  level: Severity,
  properties: Readonly<Record<string, string | number>>,
  message: string,
): string {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${encode(printable(String(value)), /[%:,]/g)}`);
  const text = truncate(message, maxMessageLength).split("\n").map(printable).join("\n");
  return `::${level} ${list.join(",")}::${encode(text, /[%\n]/g)}\n`;
}

function annotation(finding: Finding): string {
  const { rule } = finding;
  const { path, line, columns } = anchorOf(finding);
  const certain = finding.confidence === "certain";
  const properties = {
    file: path,
    line,
    ...(columns && { col: columns[0], endColumn: columns[1] - 1 }),
    title: `bindwatch: ${rule}${certain ? "" : " (possible)"}`,
  };
  return workflowCommand(certain ? finding.severity : "notice", properties, findingMessage(finding));
}

function encode(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
