import type { Report } from "../findings/report.js";
import { reportMarkdown } from "./markdown/report.js";
import { printableJson } from "./printable.js";
import { reportSarif } from "./sarif.js";
import { reportText } from "./text/report.js";
import type { TextOptions } from "./text/style.js";
import { reportWorkflowCommands } from "./workflow-commands.js";

export type ReportFormat = "text" | "json" | "markdown" | "github" | "sarif";

const reporters: Readonly<Record<ReportFormat, (report: Report, options: TextOptions) => string>> = {
  text: reportText,
  json: printableJson,
  markdown: (report) => reportMarkdown(report),
  github: reportWorkflowCommands,
  sarif: reportSarif,
};

/** The whole output, ending in a line break. */
export function formatReport(report: Report, format: ReportFormat, options: TextOptions = {}): string {
  return reporters[format](report, options);
}
