import { contains, entryAt, lineageOf, memberBlockOf } from "../diff/outline.js";
import { textOf } from "../diff/text.js";
import type { BuildPair } from "../project/pairing.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Rebinding } from "../verdict/rebinding.js";
import { type Interest, originOf } from "./affected/interest.js";
import type { BuildOutcome } from "./compare-builds.js";

/**
 * How a build stands to its package's default one: it is that one, differs in the platform alone or the configuration
 * alone, differs in both, or differs in `unittest`.
 */
const standings = ["default", "next", "far", "other-tests"] as const;

type Site = Rebinding["site"];

/** Past this many places to look at, or this many expressions evaluated for one build, a change is large. */
const fewInterests = 40;
const littleWork = 120_000;

function standingOf({ unit, head }: BuildPair): (typeof standings)[number] {
  const [first] = unit.builds;
  if (head === first) return "default";
  if (head.unittest !== first?.unittest) return "other-tests";
  return head.platform === first.platform || head.configuration === first.configuration ? "next" : "far";
}

/** A build comes after those whose findings it is asked about. */
export function inOrderOfScrutiny(pairs: readonly BuildPair[]): BuildPair[] {
  return pairs.toSorted((a, b) => standings.indexOf(standingOf(a)) - standings.indexOf(standingOf(b)));
}

/** Whether such a condition stands around a place, or in its declaration. */
function isUnder(condition: RegExp, file: SourceFile, offset: number): boolean {
  const entry = entryAt(file, offset);
  if (!entry) return false;
  const isGuarded = lineageOf(entry).some(({ guards }) => guards.some(({ test }) => condition.test(test)));
  return isGuarded || (!memberBlockOf(entry) && condition.test(textOf(entry)));
}

function keyOf({ file, span, names }: Interest): string {
  return `${file.path} ${span?.start} ${span?.end} ${names && [...names]}`;
}

/** Those that none of these builds was asked about. */
export function uncoveredBy(outcomes: readonly BuildOutcome[], wanted: readonly Interest[]): Interest[] {
  const known = new Set(outcomes.flatMap(({ interests }) => interests.map(keyOf)));
  return wanted.filter((interest) => !known.has(keyOf(interest)));
}

/** A site alone, if this build has an interest that holds it. */
function interestIn(site: Site, all: readonly Interest[]): Interest[] {
  const { file, offset } = site;
  if (!all.some((it) => it.file === file && (!it.span || contains(it.span, offset)))) return [];
  const origin = originOf(site, all);
  return [{ file, span: { start: offset, end: offset + 1 }, ...(origin && { origin }) }];
}

/** Those with a certain finding, and those with a possible one unless they are many. */
function sitesFoundBy(outcomes: readonly BuildOutcome[]): { sites: Site[]; isComplete: boolean } {
  const distinct = (rebindings: readonly Rebinding[]): Site[] => [
    ...new Map(rebindings.map(({ site }) => [`${site.file.path}:${site.offset}`, site])).values(),
  ];
  const rebindings = outcomes.flatMap((outcome) => outcome.rebindings);
  const [all, certain] = [distinct(rebindings), distinct(rebindings.filter(({ unknown }) => unknown === undefined))];
  const isComplete = all.length - certain.length <= fewInterests;
  return { sites: isComplete ? all : certain, isComplete };
}

export interface Scrutiny {
  readonly interests: readonly Interest[];
  /** The sites with a finding in an earlier build. */
  readonly found: readonly Interest[];
  /** Whether the size of the change kept the build from being asked what it would otherwise be. */
  readonly isReduced: boolean;
}

/**
 * What a build is asked. The default one gets everything, and so do those next to it unless the change is large.
 * The others get what was found so far, and the code and the changes under a condition that can set them apart.
 */
export function scrutinyOf(
  pair: BuildPair,
  all: readonly Interest[],
  done: readonly BuildOutcome[],
  isExhaustive: boolean,
): Scrutiny {
  const standing = standingOf(pair);
  const isLarge =
    all.length > fewInterests ||
    all.some(({ span, names }) => !span && !names) ||
    done.some(({ work }) => work > littleWork);
  if (isExhaustive || standing === "default" || (standing === "next" && !isLarge))
    return { interests: all, found: [], isReduced: false };

  const condition = standing === "other-tests" ? /\bversion\W+unittest\b|\bdebug\b/ : /\b(version|debug)\b/;
  const atCondition = all.filter(({ file, span }) => span && isUnder(condition, file, span.start));
  const fromCondition = all.filter(({ origin }) => origin && isUnder(condition, origin.file, origin.offset));
  const affordable = [atCondition, fromCondition].filter(({ length }) => length <= fewInterests);
  const unseen = standing === "next" ? uncoveredBy(done, all) : [];
  const { sites, isComplete } = sitesFoundBy(done);
  const found = sites.flatMap((site) => interestIn(site, all));
  const asked = new Set([...affordable.flat(), ...unseen]);
  return {
    interests: [...asked],
    found,
    isReduced: !isComplete || (standing === "next" ? asked.size < all.length : affordable.length < 2),
  };
}
