import { groupBy } from "../collections.js";
import type { BuildOutcome } from "../compare/compare-builds.js";
import type { Comparison } from "../compare/comparison.js";
import { targetKey } from "../diff/pairing/targets.js";
import type { DeclarationLocation, Finding, Report } from "../findings/report.js";
import type { Project, Unit } from "../project/project.js";
import { ruleFor, rules } from "../rules/index.js";
import type { Target } from "../semantics/bindings.js";
import type { Blame } from "../verdict/blame.js";
import { isBuiltIn } from "../verdict/built-ins.js";
import type { Rebinding } from "../verdict/rebinding.js";
import { nameBuilds } from "./build-names.js";
import { Causes } from "./causes.js";
import { builtInLocation, declarationLocation, siteLocation } from "./locations.js";
import type { Policy } from "./policy.js";

export interface Evidence {
  readonly comparison: Comparison;
  readonly outcomes: readonly BuildOutcome[];
  readonly blame: Blame;
  readonly policy: Policy;
  readonly withFixes: boolean;
}

interface Occurrence {
  readonly rebinding: Rebinding;
  readonly outcome: BuildOutcome;
}

/** A finding, with what each configuration and template instance said of it. */
export interface Case {
  readonly finding: Finding;
  readonly occurrences: readonly Occurrence[];
  readonly isAccepted: boolean;
}

/** A site that surely changed needs no word on what it possibly did as well, and one that may have needs only one. */
function distinctOccurrences({ outcomes, policy }: Evidence): Occurrence[][] {
  const all = outcomes
    .flatMap((outcome) => outcome.rebindings.map((rebinding) => ({ rebinding, outcome })))
    .filter(({ rebinding }) => policy.isOn(ruleFor(rebinding)));
  const bySite = groupBy(
    all,
    ({ rebinding: { site } }) => `${site.file.path}:${site.offset}:${site.operation ?? site.name}`,
  );
  return [...bySite.values()].flatMap((atSite) => {
    const certain = atSite.filter(({ rebinding }) => rebinding.unknown === undefined);
    const key = ({ rebinding: { effect, before, winner } }: Occurrence): string =>
      `${effect} ${targetKey(before)} ${targetKey(winner.target)}`;
    return certain.length > 0 ? [...groupBy(certain, key).values()] : [atSite];
  });
}

/** An identifier that no build sets is named only if the finding needs it. */
function buildsOf(occurrences: readonly Occurrence[], unit: Unit): Pick<Finding, "configurations" | "onlyWith"> {
  const plain = occurrences.filter(({ outcome }) => outcome.flag === undefined);
  const outcomes = (plain.length > 0 ? plain : occurrences).map((it) => it.outcome);
  const configurations = nameBuilds(
    outcomes.flatMap((it) => it.builds),
    unit.builds,
  );
  const onlyWith = [...new Set(outcomes.flatMap(({ flag }) => flag ?? []))];
  return { ...(configurations && { configurations }), ...(onlyWith.length > 0 && { onlyWith }) };
}

function caseOf(first: Occurrence, occurrences: readonly Occurrence[], evidence: Evidence, causes: Causes): Case {
  const { comparison, blame, policy } = evidence;
  const { rebinding, outcome } = first;
  const { effect, winner, situation, unknown, equivalence, way } = rebinding;
  const { site, before, after } = rebinding.carried ?? { ...rebinding, after: winner.target };
  const rule = ruleFor(rebinding);
  const blamed = blame.of(rebinding, outcome.pair, comparison.impact.originOf(rebinding.site));
  const { cause, causeId, marking } = causes.of(blamed);
  const atSite = causes.markers.at({ side: "head", file: site.file, offset: site.offset });
  // Where the calling code does not change, a marker cannot arrive with the cause.
  const isCauseElsewhere = (): boolean => policy.isDependent || blame.isUpgrade(rebinding, outcome.pair, blamed);
  const isAccepted = marking === "fresh" || atSite === "fresh" || (atSite === "stale" && isCauseElsewhere());
  const locate = (target: Target, project: Project): DeclarationLocation =>
    (situation === "built-in" || situation === "declared") && isBuiltIn(target, true)
      ? builtInLocation(site)
      : declarationLocation(target, project);
  const finding: Finding = {
    rule,
    effect,
    confidence: unknown === undefined ? "certain" : "possible",
    severity: policy.severityOf(rule, rebinding),
    site: siteLocation(site),
    before: locate(before, situation === "hazard" ? comparison.head : comparison.base),
    after: effect === "broken" ? null : locate(after, comparison.head),
    ...(way && {
      through: way.map((it) => declarationLocation(it, situation === "built-in" ? comparison.base : comparison.head)),
    }),
    cause,
    causeId,
    explanation: explanationOf(rebinding),
    ...(unknown !== undefined && { unknown }),
    ...(equivalence === "new-forwards" && { forwards: true }),
    ...(equivalence && { equivalence }),
    ...(changesResult(rebinding) && { changesResult: true }),
    ...(!isAccepted && (marking ?? atSite) && { staleMarker: true }),
    ...buildsOf(occurrences, outcome.pair.unit),
  };
  return { finding, occurrences, isAccepted };
}

function changesResult({ effect, situation, keepsResultType }: Rebinding): boolean {
  return effect === "rebound" && keepsResultType === false && situation !== "built-in" && situation !== "declared";
}

function explanationOf(rebinding: Rebinding): string {
  const explanation = rules[ruleFor(rebinding)].explain(rebinding);
  const doesNotFit = rebinding.failure === "mismatch" && rebinding.loser?.verdict === "hidden";
  return doesNotFit ? `${explanation} What hides it does not accept these arguments.` : explanation;
}

function byPlace({ finding: { site: a } }: Case, { finding: { site: b } }: Case): number {
  return Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line || a.column - b.column;
}

/** Words the rebindings of all configurations, once each, and sets aside those that a marker accepts. */
export async function collectFindings(evidence: Evidence): Promise<Pick<Report, "findings" | "accepted">> {
  const causes = new Causes(evidence.comparison);
  const cases = distinctOccurrences(evidence)
    .flatMap((occurrences) => (occurrences[0] ? [caseOf(occurrences[0], occurrences, evidence, causes)] : []))
    .sort(byPlace);
  const open = cases.filter((it) => !it.isAccepted);
  const accepted = cases.filter((it) => it.isAccepted).map((it) => it.finding);
  if (!evidence.withFixes || open.length === 0) return { findings: open.map((it) => it.finding), accepted };
  // Loaded only now, as few changes have a finding.
  const { withRemedies } = await import("./remedies.js");
  return { findings: await withRemedies(open, evidence), accepted };
}
