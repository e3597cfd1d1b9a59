import type { Finding, Report, Severity } from "./report.js";

export const severityRank: Readonly<Record<Severity, number>> = { notice: 1, warning: 2, error: 3 };

/** A possible finding never fails, whatever its severity. */
function findingFails(finding: Finding, failOn: Severity | "never"): boolean {
  return (
    failOn !== "never" && finding.confidence === "certain" && severityRank[finding.severity] >= severityRank[failOn]
  );
}

export function reportFails(report: Report, failOn: Severity | "never"): boolean {
  return report.findings.some((finding) => findingFails(finding, failOn));
}
