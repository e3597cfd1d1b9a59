import type { Report } from "../findings/report.js";
import { reportMarkdown } from "./markdown/report.js";
import { printableJson } from "./printable.js";
import { withRepositoryPaths } from "./repository-paths.js";
import { reportSarif } from "./sarif.js";
import { reportText } from "./text/report.js";
import type { TextOptions } from "./text/style.js";
import { reportWorkflowCommands } from "./workflow-commands.js";

export type ReportFormat = "text" | "json" | "markdown" | "github" | "sarif";

export interface FormatOptions extends TextOptions {
  /** Where in its repository the checked folder is. The formats that GitHub reads put it before each path. */
  readonly subfolder?: string;
}

const reporters: Readonly<Record<ReportFormat, (report: Report, options: FormatOptions) => string>> = {
  text: reportText,
  json: printableJson,
  markdown: (report) => reportMarkdown(report),
  github: (report, { subfolder }) => reportWorkflowCommands(withRepositoryPaths(report, subfolder)),
  sarif: (report, { subfolder }) => reportSarif(withRepositoryPaths(report, subfolder)),
};

/** The whole output, ending in a line break. */
export function formatReport(report: Report, format: ReportFormat, options: FormatOptions = {}): string {
  return reporters[format](report, options);
}
