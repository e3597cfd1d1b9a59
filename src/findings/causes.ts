import type { Cause, Finding, Fix, RuleId, Severity } from "./report.js";
import { severityRank } from "./severity.js";

/** The findings that make one report: one changed line, however many calls it takes. */
export interface CauseGroup {
  readonly causeId: string;
  readonly cause: Cause;
  /** These four are those of the gravest finding. */
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly confidence: Finding["confidence"];
  readonly explanation: string;
  /** That of the whole cause. */
  readonly fix: Fix | undefined;
  /** In the report's order. */
  readonly findings: readonly [Finding, ...Finding[]];
}

function gravity(finding: Finding): number {
  const { severity, confidence, changesResult } = finding;
  return (confidence === "certain" ? 10 : 0) + 2 * severityRank[severity] + (changesResult ? 1 : 0);
}

/** The gravest group comes first, and certain ones come before possible ones. A changed result breaks a tie. */
export function groupByCause(findings: readonly Finding[]): CauseGroup[] {
  const byId = new Map<string, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const members = byId.get(finding.causeId);
    if (members) members.push(finding);
    else byId.set(finding.causeId, [finding]);
  }
  return [...byId.values()]
    .map((members) => ({ members, lead: members.reduce((a, b) => (gravity(b) > gravity(a) ? b : a)) }))
    .sort((a, b) => gravity(b.lead) - gravity(a.lead))
    .map(({ members, lead: { causeId, cause, rule, severity, confidence, explanation } }) => ({
      causeId,
      cause,
      rule,
      severity,
      confidence,
      explanation,
      fix: members.find((it) => it.fix)?.fix,
      findings: members,
    }));
}
