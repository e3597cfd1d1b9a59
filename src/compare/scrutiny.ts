import type { BuildPair } from "../project/pairing.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Interest } from "./affected/interest.js";
import { contains, entryAt, lineageOf, memberBlockOf } from "./outline.js";
import type { Rebinding } from "./rebinding.js";
import { textOf } from "./text.js";

/**
 * How a build stands to its package's default one: it is that one, differs in the platform alone or the configuration
 * alone, differs in both, or differs in `unittest`.
 */
const standings = ["default", "next", "far", "other-tests"] as const;

/** Past this many places to look at, a change is large. */
const fewInterests = 40;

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

export interface Scrutiny {
  readonly interests: readonly Interest[];
  /** Whether the size of the change kept the build from being asked what it would otherwise be. */
  readonly isReduced: boolean;
}

/**
 * What a build is asked. The default one gets everything, and so do those next to it unless the change is large.
 * The others get what was found so far, and the code and the changes under a condition that can set them apart.
 */
export function scrutinyOf(pair: BuildPair, all: readonly Interest[], found: readonly Rebinding[]): Scrutiny {
  const standing = standingOf(pair);
  const isLarge = all.length > fewInterests;
  if (standing === "default" || (standing === "next" && !isLarge)) return { interests: all, isReduced: false };

  const condition = standing === "other-tests" ? /\bversion\W+unittest\b|\bdebug\b/ : /\b(version|debug)\b/;
  const atCondition = all.filter(({ file, span }) => span && isUnder(condition, file, span.start));
  const fromCondition = all.filter(({ origin }) => origin && isUnder(condition, origin.file, origin.offset));
  const affordable = [atCondition, fromCondition].filter(({ length }) => length <= fewInterests);
  const asked = new Set(affordable.flat());
  const defaultSources = new Set(pair.unit.builds[0]?.environment.sources);
  const isAsked = (interest: Interest): boolean => {
    const { file, span, origin } = interest;
    const isOwn = standing === "next" && ((!origin && !span) || !defaultSources.has(file));
    const holdsFinding = found.some(({ site }) => site.file === file && (!span || contains(span, site.offset)));
    return asked.has(interest) || isOwn || holdsFinding;
  };
  const interests = all.filter(isAsked);
  return { interests, isReduced: standing === "next" ? interests.length < all.length : affordable.length < 2 };
}
