import { symmetricDifference } from "../collections.js";
import { modulePathsOf } from "../diff/settings.js";
import { type BuildPair, pairBuilds } from "../project/pairing.js";
import type { Build } from "../project/project.js";
import type { SourceFile } from "../syntax/source-file.js";
import { affectedBySettings } from "./affected/by-settings.js";
import type { Interest } from "./affected/interest.js";
import type { BuildOutcome } from "./compare-builds.js";
import { earlierInstances } from "./compared-sites.js";
import { type Comparison, sourcesOf } from "./comparison.js";
import { inOrderOfScrutiny, scrutinyOf, uncoveredBy } from "./scrutiny.js";

/** An outcome, with every build that it holds for. */
export interface SharedOutcome extends BuildOutcome {
  readonly builds: Build[];
}

/** What to compare: what the change can affect, every site of the default build, or every site of every build. */
export type Extent = "change" | "all-sites" | "exhaustive";

export interface Compared {
  readonly outcomes: readonly SharedOutcome[];
  /** The builds in which only part of a large change was compared. */
  readonly reduced: readonly BuildPair[];
}

/** The portable part of the standard library offers the same names everywhere, whatever it tests to implement them. */
function canDifferByVersion(file: SourceFile, { rebindings }: BuildOutcome): boolean {
  if (file.origin !== "stdlib" || /\/(sys|windows)\//.test(file.path)) return true;
  return rebindings.some(({ winner, before }) => winner.target.file === file || before.file === file);
}

function answersAlike(outcome: BuildOutcome, pair: BuildPair, side: "base" | "head"): boolean {
  const [done, next] = [outcome.pair[side], pair[side]];
  const [a, b] = [done.environment, next.environment];
  const tested = outcome.testedVersions[side];
  return (
    (a.sources === b.sources || b.sources.every((file) => sourcesOf(a).has(file))) &&
    outcome.rebindings.every(({ site }) => sourcesOf(b).has(site.file) === sourcesOf(a).has(site.file)) &&
    symmetricDifference(modulePathsOf(done), modulePathsOf(next)).length === 0 &&
    symmetricDifference(a.debugIdentifiers, b.debugIdentifiers).length === 0 &&
    symmetricDifference(a.versions, b.versions).every(
      (id) => ![...(tested.get(id) ?? [])].some((file) => canDifferByVersion(file, outcome)),
    )
  );
}

function holdsFor(outcome: BuildOutcome, pair: BuildPair): boolean {
  return outcome.pair.unit === pair.unit && answersAlike(outcome, pair, "head") && answersAlike(outcome, pair, "base");
}

function interestsOf(comparison: Comparison, pair: BuildPair, everything: boolean): Interest[] {
  const { environment } = pair.head;
  const around = everything ? environment.sources.map((file) => ({ file })) : affectedBySettings(comparison, pair);
  return [...comparison.interests, ...around].filter(
    ({ file }) => sourcesOf(environment).has(file) && !comparison.wanted.isIgnored(file.path),
  );
}

/** Compares every configuration of every package, but only one of those that no answer so far could tell apart. */
export async function compareConfigurations(comparison: Comparison, extent: Extent): Promise<Compared> {
  const outcomes: SharedOutcome[] = [];
  const reduced: BuildPair[] = [];
  const pairs = pairBuilds(comparison.base, comparison.head);
  for (const pair of inOrderOfScrutiny(pairs)) {
    const all = interestsOf(comparison, pair, extent !== "change");
    const done = outcomes.filter((it) => it.pair.unit === pair.unit);
    const alike = done.filter((it) => holdsFor(it, pair));
    const scrutiny = scrutinyOf(pair, all, done, extent === "exhaustive");
    if (scrutiny.isReduced && uncoveredBy(alike, all).length > 0) reduced.push(pair);
    const interests = [...scrutiny.interests, ...scrutiny.found];
    if (interests.length === 0) continue;
    const known = alike.find((it) => uncoveredBy([it], scrutiny.interests).length === 0);
    if (known) {
      known.builds.push(pair.head);
    } else {
      // The front end is the larger part of the program, and many changes never need it.
      const { compareBuilds } = await import("./compare-builds.js");
      const earlier = earlierInstances(extent === "exhaustive" ? [] : done.flatMap(({ compared }) => compared));
      outcomes.push({ ...(await compareBuilds(comparison, pair, interests, earlier)), builds: [pair.head] });
    }
  }
  return { outcomes, reduced };
}
