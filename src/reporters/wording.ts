import type { CauseGroup } from "../findings/causes.js";
import type { DeclarationLocation, Finding, Report, Severity } from "../findings/report.js";

// Sentences that every format shares. They are plain text with names in backticks, and are not yet escaped.

export const acceptMarker = "// bindwatch: accept";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function place({ path, line, column }: { path: string; line: number; column?: number }): string {
  return column === undefined ? `${path}:${line}` : `${path}:${line}:${column}`;
}

/** What happened to one site. */
export function headline({ rule, confidence, site, before, after }: Finding): string {
  const certain = confidence === "certain";
  const name = `\`${site.name}\``;
  if (rule === "accidental-override") {
    return `${name} ${certain ? "now overrides" : "may now override"} a base class's method without saying so`;
  }
  if (after === null) return `${name} ${certain ? "no longer reaches" : "may no longer reach"} \`${before.symbol}\``;
  const [old, current] = [`\`${before.symbol}\``, `\`${after.symbol}\``];
  if (rule === "local-import-hazard") {
    return `${name} ${certain ? "calls" : "may call"} ${current}, although ${old} matches too`;
  }
  const verb = rule === "shadowed-name" ? "mean" : "call";
  const now = certain ? `now ${verb}s` : `may now ${verb}`;
  if (old !== current) return `${name} ${now} ${current} instead of ${old}`;
  return `${name} ${now} another ${verb === "call" ? "overload" : "declaration"} of ${current}`;
}

/** What to call a finding's `before` and `after`. A hazard has no past: its call is new. */
export function targetLabels({ rule }: Finding): { before: string; after: string } {
  return rule === "local-import-hazard" ? { before: "hidden", after: "called" } : { before: "before", after: "after" };
}

export interface ShownTarget extends DeclarationLocation {
  readonly label: string;
  readonly side: "base" | "head";
}

/** A finding's old and new target. Constraints are long, and are left out unless they can be what decided. */
export function shownTargets(finding: Finding): ShownTarget[] {
  const { before, after } = finding;
  const labels = targetLabels(finding);
  const old = { ...before, label: labels.before, side: "base" } as const;
  if (after === null) return [old];
  const targets = [old, { ...after, label: labels.after, side: "head" } as const];
  if (before.symbol === after.symbol || finding.rule === "better-overload" || finding.rule === "uncovered")
    return targets;
  return targets.map((target) => ({ ...target, signature: target.signature.replace(/ if \(.*\)$/, "") }));
}

/** What to call a finding's site. */
export function siteNoun({ rule }: Finding): string {
  if (rule === "accidental-override") return "method";
  return rule === "shadowed-name" ? "use" : "call";
}

export function causeLabel({ cause }: Pick<Finding, "cause">): string {
  return cause.side === "head" ? "caused by this change" : "caused by removing this line";
}

/** What qualifies a finding, beyond its explanation. */
export function caveats({ after, unknown, configurations }: Finding): string[] {
  return [
    ...(after === null ? ["The compiler will reject this."] : []),
    ...(unknown === undefined ? [] : [`Not certain: ${unknown.replace(/\.$/, "")}.`]),
    ...(configurations === undefined ? [] : [`Only in: ${configurations.join("; ")}.`]),
  ];
}

export function acceptAdvice({ cause, findings }: CauseGroup): string {
  const site = siteNoun(findings[0]);
  const where = cause.side === "head" ? `on or above the changed line, or at one ${site}` : `at each ${site}`;
  return `If this is intended, put \`${acceptMarker}\` ${where}.`;
}

/** The whole of one finding, for formats that have one message for each site. */
export function findingMessage(finding: Finding): string {
  const { cause, fix } = finding;
  return [
    `${headline(finding)}.`,
    ...shownTargets(finding).map((target) => `${target.label}: \`${target.signature}\` at ${place(target)}`),
    `cause: ${place(cause)}${cause.side === "base" ? " (removed)" : ""}`,
    finding.explanation,
    ...caveats(finding),
    ...(fix ? [`fix: ${fix.description}`] : []),
  ]
    .map((line) => line.replaceAll("\n", " "))
    .join("\n");
}

/** The findings of one cause that read the same but for their sites. */
export function groupByOutcome({ findings, severity, confidence }: CauseGroup): [Finding, ...Finding[]][] {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  const isGravest = (finding: Finding): number =>
    Number(finding.severity === severity && finding.confidence === confidence);
  for (const finding of findings.toSorted((a, b) => isGravest(b) - isGravest(a))) {
    const { before, after, explanation } = finding;
    const key = JSON.stringify([headline(finding), before, after, explanation, caveats(finding)]);
    const members = groups.get(key);
    if (members) members.push(finding);
    else groups.set(key, [finding]);
  }
  return [...groups.values()];
}

/** Such as `1 error, 2 possible findings`; empty when there are none. It counts causes, as the reports do. */
function tally(groups: readonly CauseGroup[]): string {
  const certain = (severity: Severity): [number, string] => [
    groups.filter((group) => group.confidence === "certain" && group.severity === severity).length,
    severity,
  ];
  const possible: [number, string] = [
    groups.filter((group) => group.confidence === "possible").length,
    "possible finding",
  ];
  return [certain("error"), certain("warning"), certain("notice"), possible]
    .filter(([amount]) => amount > 0)
    .map(([amount, noun]) => count(amount, noun))
    .join(", ");
}

/** One line for the whole report, which never calls it clean when something was left out. */
export function summary({ accepted, notAnalysed }: Report, groups: readonly CauseGroup[]): string {
  const none = notAnalysed.length > 0 ? "No findings in what was analysed" : "No findings";
  const skipped = new Set(notAnalysed.map(({ path }) => path)).size;
  return `${[
    tally(groups) || none,
    ...(accepted.length > 0 ? [`${accepted.length} accepted`] : []),
    ...(skipped > 0 ? [`${count(skipped, "path")} not fully analysed`] : []),
  ].join("; ")}.`;
}
