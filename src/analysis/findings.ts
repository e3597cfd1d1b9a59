import { groupBy } from "../collections.js";
import { originOf } from "../compare/affected/interest.js";
import type { Comparison } from "../compare/comparison.js";
import { type Compared, nameConfigurations, type SharedOutcome } from "../compare/configurations.js";
import { targetKey } from "../diff/pairing/targets.js";
import type { Finding, Fix, Report } from "../findings/report.js";
import { ruleFor, rules } from "../rules/index.js";
import type { Blame } from "../verdict/blame.js";
import { forwards } from "../verdict/forwarding.js";
import type { Rebinding } from "../verdict/rebinding.js";
import { AcceptMarkers } from "./accept.js";
import { causeOf, declarationLocation, recipeText, siteLocation } from "./locations.js";
import type { Policy } from "./policy.js";

export interface Evidence {
  readonly comparison: Comparison;
  readonly outcomes: readonly SharedOutcome[];
  readonly reduced: Compared["reduced"];
  readonly blame: Blame;
  readonly policy: Policy;
  readonly withFixes: boolean;
}

interface Occurrence {
  readonly rebinding: Rebinding;
  readonly outcome: SharedOutcome;
}

/** A finding, with what each configuration and template instance said of it. */
interface Case {
  readonly finding: Finding;
  readonly occurrences: readonly Occurrence[];
  readonly isAccepted: boolean;
}

/** Each fix is verified by resolving again, so only the first causes of a large report get one. */
const mostFixedCauses = 10;

/** A site that surely changed needs no word on what it possibly did as well, and one that may have needs only one. */
function distinctOccurrences({ outcomes, policy }: Evidence): Occurrence[][] {
  const all = outcomes
    .flatMap((outcome) => outcome.rebindings.map((rebinding) => ({ rebinding, outcome })))
    .filter(({ rebinding }) => policy.isOn(ruleFor(rebinding)));
  const bySite = groupBy(all, ({ rebinding: { site } }) => `${site.file.path}:${site.offset}:${site.name}`);
  return [...bySite.values()].flatMap((atSite) => {
    const certain = atSite.filter(({ rebinding }) => rebinding.unknown === undefined);
    const key = ({ rebinding: { effect, before, winner } }: Occurrence): string =>
      `${effect} ${targetKey(before)} ${targetKey(winner.target)}`;
    return certain.length > 0 ? [...groupBy(certain, key).values()] : [atSite];
  });
}

async function caseOf(
  first: Occurrence,
  occurrences: readonly Occurrence[],
  evidence: Evidence,
  markers: AcceptMarkers,
): Promise<Case> {
  const { comparison, blame, policy } = evidence;
  const { rebinding, outcome } = first;
  const { effect, winner, situation, unknown } = rebinding;
  const { site, before, after } = rebinding.carried ?? { ...rebinding, after: winner.target };
  const rule = ruleFor(rebinding);
  const blamed = blame.of(rebinding, outcome.pair, originOf(rebinding.site, outcome.interests));
  const isForwarded = outcome.binder !== undefined && (await forwards(rebinding, outcome.binder));
  const { unit } = outcome.pair;
  // In a large change, the other builds may not have been asked about a possible finding.
  const wasAskedOfAll = unknown === undefined || !evidence.reduced.some((pair) => pair.unit === unit);
  const builds = occurrences.flatMap((it) => it.outcome.builds);
  const configurations = wasAskedOfAll ? nameConfigurations(builds, unit.builds) : undefined;
  const finding: Finding = {
    rule,
    effect,
    confidence: unknown === undefined ? "certain" : "possible",
    severity: policy.severityOf(rule, rebinding, isForwarded),
    site: siteLocation(site),
    before: declarationLocation(before, situation === "hazard" ? comparison.head : comparison.base),
    after: effect === "broken" ? null : declarationLocation(after, comparison.head),
    ...causeOf(blamed, comparison),
    explanation: explanationOf(rebinding),
    ...(unknown !== undefined && { unknown }),
    ...(isForwarded && { forwards: true }),
    ...(configurations && { configurations }),
  };
  const isCauseAccepted =
    "file" in blamed
      ? markers.accept(blamed)
      : blamed.side === "head" && markers.acceptLine(blamed.path, recipeText(blamed, comparison), blamed.line);
  const isAccepted = isCauseAccepted || markers.accept({ side: "head", file: site.file, offset: site.offset });
  return { finding, occurrences, isAccepted };
}

function explanationOf(rebinding: Rebinding): string {
  const explanation = rules[ruleFor(rebinding)].explain(rebinding);
  const doesNotFit = rebinding.failure === "mismatch" && rebinding.loser?.verdict === "hidden";
  return doesNotFit ? `${explanation} What hides it does not accept these arguments.` : explanation;
}

async function fixFor(cases: readonly Case[], { comparison, outcomes }: Evidence): Promise<Fix | undefined> {
  const occurrences = cases.flatMap((it) => it.occurrences);
  // Loaded only now, as few changes have a finding.
  const [{ binderFor }, { findFix }] = await Promise.all([
    import("../compare/binders.js"),
    import("../fixes/find-fix.js"),
  ]);
  const builds = outcomes.map((outcome) => ({
    environment: outcome.pair.head.environment,
    binder: outcome.binder ?? binderFor(outcome.pair.head.environment, comparison),
    rebindings: occurrences.filter((it) => it.outcome === outcome).map((it) => it.rebinding),
  }));
  return findFix({ rebindings: occurrences.map((it) => it.rebinding), builds }, comparison);
}

function byPlace({ finding: { site: a } }: Case, { finding: { site: b } }: Case): number {
  return Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column;
}

/** Words the rebindings of all configurations, once each, and sets aside those that a marker accepts. */
export async function collectFindings(evidence: Evidence): Promise<Pick<Report, "findings" | "accepted">> {
  const markers = new AcceptMarkers(evidence.comparison.diff);
  const cases: Case[] = [];
  for (const occurrences of distinctOccurrences(evidence)) {
    if (occurrences[0]) cases.push(await caseOf(occurrences[0], occurrences, evidence, markers));
  }
  cases.sort(byPlace);
  const open = cases.filter((it) => !it.isAccepted);

  const fixes = new Map<string, Fix | undefined>();
  const fixable = evidence.withFixes ? open.filter(({ finding }) => finding.confidence === "certain") : [];
  for (const [causeId, members] of [...groupBy(fixable, (it) => it.finding.causeId)].slice(0, mostFixedCauses)) {
    fixes.set(causeId, await fixFor(members, evidence));
  }
  const withFix = ({ finding }: Case): Finding => {
    const fix = fixes.get(finding.causeId);
    return fix ? { ...finding, fix } : finding;
  };
  return { findings: open.map(withFix), accepted: cases.filter((it) => it.isAccepted).map((it) => it.finding) };
}
