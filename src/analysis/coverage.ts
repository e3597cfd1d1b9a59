import { groupBy } from "../collections.js";
import type { Comparison } from "../compare/comparison.js";
import type { Compared, SharedOutcome } from "../compare/configurations.js";
import type { SitePlace } from "../diff/pairing/sites.js";
import type { NotAnalysed } from "../findings/report.js";
import { signatureOf } from "../syntax/signature.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Gap } from "../verdict/compare-site.js";

export interface Coverage {
  readonly notAnalysed: readonly NotAnalysed[];
  readonly notes: readonly string[];
  readonly comparedSites: number;
}

function lineOf({ file, offset }: Pick<SitePlace, "file" | "offset">): number {
  return file.position(offset).line;
}

function onLines(lines: readonly number[]): string {
  const [first, ...rest] = [...new Set(lines)].sort((a, b) => a - b);
  return rest.length === 0 ? `line ${first}` : `line ${first} and ${rest.length} more`;
}

function placeKey({ file, offset, name }: SitePlace): string {
  return `${file.path}:${offset}:${name}`;
}

/** What failed to parse in the parts of a file that were asked for, one entry for each reason. */
function problemsOf(file: SourceFile, when = ""): NotAnalysed[] {
  return [...groupBy(file.problems(), (problem) => problem.reason)].map(([reason, problems]) => ({
    path: file.path,
    reason: `${when}${onLines(problems.map(({ start }) => lineOf({ file, offset: start })))}: ${reason}`,
  }));
}

/** In what the change wrote, and in the parts of other files that its sites needed. */
function syntaxProblems({ diff }: Comparison, outcomes: readonly SharedOutcome[]): NotAnalysed[] {
  for (const { file, declaration } of [...diff.edited.map((it) => it.head), ...diff.entries.added]) {
    // A declaration is parsed when its parts are first read.
    signatureOf(declaration);
    if (declaration.kind === "function" && declaration.body) file.block(declaration.body);
  }
  const searched = outcomes.flatMap(({ interests }) => interests.map((interest) => interest.file));
  const heads = new Set([...diff.files.flatMap(([, head]) => head ?? []), ...searched]);
  const mended = diff.files.flatMap(([base, head]) => (base && head?.problems().length === 0 ? [base] : []));
  return [
    ...[...heads].flatMap((file) => problemsOf(file)),
    ...mended.flatMap((file) => problemsOf(file, "before the change, ")),
  ];
}

/** One entry for each file and reason. */
function undecidedSites(gaps: readonly Gap[]): NotAnalysed[] {
  return [...groupBy(gaps, ({ site, reason }) => `${site.file.path}\n${reason}`).values()].flatMap((group) => {
    const [first] = group;
    const lines = onLines(group.map(({ site }) => lineOf(site)));
    return first ? [{ path: first.site.file.path, reason: `${lines} could not be compared: ${first.reason}` }] : [];
  });
}

function unfollowedChanges({ unfollowed }: Comparison): NotAnalysed[] {
  return [...groupBy(unfollowed, ({ file }) => file.path)].map(([path, spots]) => {
    const inHead = spots.filter(({ side }) => side === "head");
    const lines = onLines((inHead.length > 0 ? inHead : spots).map(lineOf));
    const what = inHead.length > 0 ? `the change on ${lines}` : `the removal of ${lines}`;
    return { path, reason: `${what} reaches much code through types and constants; only the nearest was compared` };
  });
}

function crowdedNames({ crowded }: Comparison): NotAnalysed[] {
  return [...groupBy(crowded, ({ file }) => file.path)].map(([path, spots]) => ({
    path,
    reason: `the new name on ${onLines(spots.map(lineOf))} has many uses that it can only make ambiguous, which the compiler reports; a sample was compared`,
  }));
}

function reducedBuilds(reduced: Compared["reduced"]): NotAnalysed[] {
  return [...new Set(reduced.map(({ unit }) => unit))].map(({ recipePath, folder, builds }) => ({
    path: recipePath ?? (folder || "."),
    reason: `the change is large, so some of its uses were compared only in the default build (${builds[0]?.label})`,
  }));
}

function undecidedRemark(count: number): string {
  return count === 1
    ? "The target of 1 call that the change could affect was not decided, so only its candidates were compared."
    : `The targets of ${count} calls that the change could affect were not decided, so only their candidates were compared.`;
}

/** What the comparison could not look at, so that silence about it is not taken for a clean result. */
export function coverageOf(comparison: Comparison, { outcomes, reduced }: Compared): Coverage {
  const { base, head } = comparison;
  const compared = outcomes.flatMap((outcome) => outcome.compared);
  const withoutModule = compared.flatMap((site) => (site.missingModule ? [{ site, reason: site.missingModule }] : []));
  const entries = [
    ...head.notAnalysed,
    ...base.notAnalysed,
    ...syntaxProblems(comparison, outcomes),
    ...unfollowedChanges(comparison),
    ...crowdedNames(comparison),
    ...reducedBuilds(reduced),
    ...undecidedSites([...outcomes.flatMap((outcome) => outcome.gaps), ...withoutModule]),
  ];
  const comparedSites = new Set(compared.map(placeKey)).size;
  const reported = new Set(outcomes.flatMap(({ rebindings }) => rebindings.map(({ site }) => placeKey(site))));
  const undecided = new Set(
    compared
      .filter(({ isUndecidedCall }) => isUndecidedCall)
      .map(placeKey)
      .filter((key) => !reported.has(key)),
  ).size;
  return {
    notAnalysed: [...new Map(entries.map((entry) => [`${entry.path}\n${entry.reason}`, entry])).values()],
    notes: [...new Set([...head.notes, ...base.notes]), ...(undecided > 0 ? [undecidedRemark(undecided)] : [])],
    comparedSites,
  };
}
