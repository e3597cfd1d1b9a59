import { groupByCause } from "../findings/causes.js";
import type { Report } from "../findings/report.js";
import { printable, printableJson } from "./printable.js";
import { causeLines, paragraphs } from "./text/report.js";
import { painter, type TextOptions } from "./text/style.js";
import { count } from "./wording.js";

export type CommitResult = { readonly id: string; readonly subject: string; readonly seconds: number } & (
  | { readonly status: "checked"; readonly report: Report }
  | { readonly status: "failed" | "skipped"; readonly reason: string }
);

/** Numbers of commits. */
export interface HistorySummary {
  checked: number;
  failed: number;
  skipped: number;
  /** With a finding at or above `fail-on`. */
  failing: number;
  withCertain: number;
  withPossible: number;
  withNotAnalysed: number;
}

/** Gives the output piece by piece, so that no commit's result has to be kept. */
export interface HistoryFormat {
  readonly start: string;
  commit(result: CommitResult, index: number): string;
  end(summary: HistorySummary): string;
}

export const historyJson: HistoryFormat = {
  start: '{\n"version": 1,\n"commits": [\n',
  commit: (result, index) => `${index > 0 ? "," : ""}${printableJson(result)}`,
  end: (summary) => `],\n"summary": ${printableJson(summary)}}\n`,
};

export function historyText(options: TextOptions): HistoryFormat {
  const paint = painter(options);
  return {
    start: "",
    commit(result: CommitResult): string {
      const blocks =
        result.status === "checked"
          ? groupByCause(result.report.findings).map((group) => causeLines(group, paint, result.report.dependents))
          : [
              [
                `${paint(result.status === "failed" ? "error" : "quiet", `${result.status}:`)} ${printable(result.reason)}`,
              ],
            ];
      const title = paint("strong", `commit ${result.id.slice(0, 10)} ${result.subject}`);
      return blocks.length > 0 ? `${title}\n${paragraphs(blocks)}\n` : "";
    },
    end(summary: HistorySummary): string {
      const rows: [number, string][] = [
        [summary.failing, "would have failed the check"],
        [summary.withCertain, "with certain findings"],
        [summary.withPossible, "with possible findings"],
        [summary.withNotAnalysed, "not fully analysed (--format json says why)"],
      ];
      const unchecked = summary.failed + summary.skipped;
      const title = `Checked ${count(summary.checked, "commit")}${unchecked > 0 ? `; could not check ${unchecked}` : ""}.`;
      const width = String(summary.checked).length + 2;
      return paragraphs([
        [paint("strong", title), ...rows.map(([n, label]) => `${String(n).padStart(width)} ${label}`)],
      ]);
    },
  };
}
