import type { Finding, Report, Severity } from "./report.js";

export const severityRank: Readonly<Record<Severity, number>> = { notice: 1, warning: 2, error: 3 };

/** A possible finding never fails, whatever its severity. */
function findingFails(finding: Finding, failOn: Severity | "never"): boolean {
  return (
    failOn !== "never" && finding.confidence === "certain" && severityRank[finding.severity] >= severityRank[failOn]
  );
}

/** Findings in dependents go by `dependentsFailOn` alone. */
export function reportFails(
  report: Report,
  failOn: Severity | "never",
  dependentsFailOn: Severity | "never" = "never",
): boolean {
  return report.findings.some((it) => findingFails(it, it.dependent === undefined ? failOn : dependentsFailOn));
}
