import type { BuildPair } from "../project/pairing.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Interest } from "./affected/interest.js";
import type { BuildOutcome } from "./compare-builds.js";
import { contains, entryAt, lineageOf, memberBlockOf } from "./outline.js";
import type { Rebinding } from "./rebinding.js";
import { textOf } from "./text.js";

function testsLikeDefault({ unit, head }: BuildPair): boolean {
  return head.unittest === unit.builds[0]?.unittest;
}

/** A package's default build, and those that differ from it in the platform alone or the configuration alone, get every site. */
export function isPrincipal(pair: BuildPair): boolean {
  const [{ platform, configuration }, first] = [pair.head, pair.unit.builds[0]];
  return testsLikeDefault(pair) && (platform === first?.platform || configuration === first?.configuration);
}

/** A build comes after those whose findings it is asked about. */
export function inOrderOfScrutiny(pairs: readonly BuildPair[]): BuildPair[] {
  const rank = (pair: BuildPair): number => Number(isPrincipal(pair)) + Number(testsLikeDefault(pair));
  return pairs.toSorted((a, b) => rank(b) - rank(a));
}

/** Whether such a condition stands around a place, or in its declaration. */
function isUnder(condition: RegExp, file: SourceFile, offset: number): boolean {
  const entry = entryAt(file, offset);
  if (!entry) return false;
  const isGuarded = lineageOf(entry).some(({ guards }) => guards.some(({ test }) => condition.test(test)));
  return isGuarded || (!memberBlockOf(entry) && condition.test(textOf(entry)));
}

/** The other builds are asked about code or changes under a condition that sets them apart, and about all findings. */
export function concerns(
  pair: BuildPair,
  { file, span, origin }: Interest,
  outcomes: readonly BuildOutcome[],
): boolean {
  const condition = testsLikeDefault(pair) ? /\b(version|debug)\b/ : /\bversion\W+unittest\b|\bdebug\b/;
  const isFound = ({ site }: Rebinding): boolean => site.file === file && (!span || contains(span, site.offset));
  return (
    outcomes.some(({ rebindings }) => rebindings.some(isFound)) ||
    (span !== undefined && isUnder(condition, file, span.start)) ||
    (origin !== undefined && isUnder(condition, origin.file, origin.offset))
  );
}
