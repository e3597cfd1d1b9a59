import { check } from "../../src/analysis/check.js";
import type { CheckOptions } from "../../src/analysis/options.js";
import type { Finding } from "../../src/findings/report.js";
import { memoryTree } from "../../src/trees/memory.js";
import type { Files } from "../conformance/scratch.js";
import { checkAsDependent } from "./dependent.js";
import { type CallRule, callerLines, type Plant } from "./plant.js";
import type { Verdict } from "./verdict.js";
import { type Origin, Version } from "./version.js";

/** How bindwatch did on one plant. */
export interface Result {
  readonly verdict: Verdict;
  /** Expected lines that have a certain finding with the compiler's targets. */
  readonly found: ReadonlySet<Origin>;
  /** Why each line has a finding that is only possible. */
  readonly possible: ReadonlyMap<Origin, string>;
  readonly falseAlarms: readonly string[];
  /** Certain findings that the compiler's graph cannot confirm or refute, as in a template with no instance. */
  readonly unjudged: number;
  /** The text that the suggested fixes give to lines, and the lines whose findings they are for. */
  readonly fix: { readonly rewritten: ReadonlyMap<Origin, string>; readonly cures: ReadonlySet<Origin> };
}

export interface Change {
  readonly base: Version;
  readonly head: Version;
}

export function changeOf(original: Files, rule: CallRule, plants: readonly Plant[]): Change {
  const planted = new Version(original, plants);
  const bare = new Version(original, plants, { withoutNewcomers: true });
  if (rule === "uncovered") return { base: planted, head: bare };
  if (rule !== "local-import-hazard") return { base: bare, head: planted };
  const stubs = plants.flatMap((plant) =>
    callerLines(plant).map((it, index) => [it, index ? "" : "assert(0);"] as const),
  );
  return { base: new Version(original, plants, { rewritten: new Map(stubs) }), head: planted };
}

/** Whether a hazard is a plant's doing, in the code that it was aimed at. Copied and restored code has its own. */
function isPlantedHazard({ site }: Finding, verdicts: readonly Verdict[], { head }: Change): boolean {
  const verdict = verdicts.find(({ plant }) => plant.name === site.name);
  if (!verdict || head.plantAt(site)) return false;
  const line = head.originOf(site);
  const isTaken = verdict.plant.isReportable && verdict.calls.get(line)?.isTaken;
  const isInOthersCode = verdicts.some((it) => it !== verdict && callerLines(it.plant).includes(line));
  return !(isTaken && isInOthersCode) || verdict.expected.includes(line);
}

/** Checks one change that holds a few plants of one rule. */
export async function tryPlants(
  change: Change,
  verdicts: readonly Verdict[],
  options: CheckOptions,
  library?: string,
): Promise<Result[]> {
  const plants = verdicts.map(({ plant }) => plant);
  const report =
    library === undefined
      ? await check(memoryTree(change.base.files), memoryTree(change.head.files), options)
      : await checkAsDependent(library, [change.base.files, change.head.files], options);
  const findings = report.findings.filter(
    (finding) => finding.rule !== "local-import-hazard" || isPlantedHazard(finding, verdicts, change),
  );
  const ownerOf = ({ site }: Finding): Plant | undefined => plants.find(({ name }) => name === site.name) ?? plants[0];
  return verdicts.map((verdict) =>
    score(
      verdict,
      findings.filter((finding) => ownerOf(finding) === verdict.plant),
      change,
    ),
  );
}

function score(verdict: Verdict, findings: readonly Finding[], change: Change): Result {
  const { plant, expected } = verdict;
  const [found, cures] = [new Set<Origin>(), new Set<Origin>()];
  const [possible, rewritten] = [new Map<Origin, string>(), new Map<Origin, string>()];
  const falseAlarms: string[] = [];
  let unjudged = 0;
  for (const finding of findings) {
    const { site, rule, effect, before, after, confidence, unknown, fix } = finding;
    const line = change.head.originOf(site);
    if (confidence === "possible") {
      possible.set(line, unknown ?? "");
    } else if (site.name === plant.name && expected.includes(line) && hasTrueTargets(finding, verdict, change)) {
      found.add(line);
      if (fix) cures.add(line);
      for (const edit of fix?.edits ?? []) rewritten.set(change.head.originOf(edit), edit.replacement);
    } else if (isUnjudged(finding, verdict, change)) {
      unjudged++;
    } else {
      const [from, to] = [change.base.originOf(before), after ? change.head.originOf(after) : "nothing"];
      falseAlarms.push(`${line} ${site.name}: ${rule}, ${effect}, from ${from} to ${to}`);
    }
  }
  return { verdict, found, possible, falseAlarms, unjudged, fix: { rewritten, cures } };
}

function isUnjudged({ site, rule, before }: Finding, { plant, calls, expected }: Verdict, { head }: Change): boolean {
  if (site.name !== plant.name) return false;
  // Behind a local import of the code's own, the plant is the match that is passed over, which no call shows.
  if (rule === "local-import-hazard" && head.plantAt(before) === plant) return true;
  return expected.length > 0 && !calls.has(head.originOf(site));
}

function hasTrueTargets({ site, before, after }: Finding, { plant, calls }: Verdict, { base, head }: Change): boolean {
  const fate = calls.get(head.originOf(site));
  if (!fate || !after) return false;
  const [old, current] = plant.rule === "uncovered" ? [fate.with, fate.without] : [fate.without, fate.with];
  return old.has(base.originOf(before)) && current.has(head.originOf(after));
}
