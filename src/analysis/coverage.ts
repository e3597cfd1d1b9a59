import { groupBy } from "../collections.js";
import type { Compared } from "../compare/compare-builds.js";
import type { Comparison } from "../compare/comparison.js";
import type { SitePlace } from "../diff/pairing/sites.js";
import type { NotAnalysed } from "../findings/report.js";
import type { Omission } from "../semantics/reach.js";
import { signatureOf } from "../syntax/signature.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Gap } from "../verdict/compare-site.js";

export interface Coverage {
  readonly notAnalysed: readonly NotAnalysed[];
  readonly notes: readonly string[];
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
function syntaxProblems({ diff }: Comparison, searched: Iterable<SourceFile>): NotAnalysed[] {
  for (const { file, declaration } of [...diff.edited.map((it) => it.head), ...diff.entries.added]) {
    // A declaration is parsed when its parts are first read.
    signatureOf(declaration);
    if (declaration.kind === "function" && declaration.body) file.block(declaration.body);
  }
  const heads = new Set([...diff.files.flatMap(([, head]) => head ?? []), ...searched]);
  const mended = diff.files.flatMap(([base, head]) => (base && head?.problems().length === 0 ? [base] : []));
  return [
    ...[...heads].flatMap((file) => problemsOf(file)),
    ...mended.flatMap((file) => problemsOf(file, "before the change, ")),
  ];
}

/** C that the change wrote and that only the preprocessor can read. It may declare any name. */
function unreadC({ diff }: Comparison): Omission[] {
  return [...diff.edited.map((it) => it.head), ...diff.entries.added].flatMap(({ file, declaration }) => {
    const [text] = declaration.kind === "stringMixin" ? declaration.arguments : [];
    return text?.kind === "opaque" && text.reason
      ? { file, start: text.start, end: text.end, reason: text.reason, isOverBudget: false }
      : [];
  });
}

/** One entry for each file and reason. */
function listed(places: readonly (Pick<SitePlace, "file" | "offset"> & { readonly reason: string })[]): NotAnalysed[] {
  return [...groupBy(places, ({ file, reason }) => `${file.path}\n${reason}`).values()].flatMap((group) =>
    group
      .slice(0, 1)
      .map(({ file, reason }) => ({ path: file.path, reason: `${onLines(group.map(lineOf))} ${reason}` })),
  );
}

function undecidedSites(gaps: readonly Gap[]): NotAnalysed[] {
  return listed(
    gaps.map(({ site: { file, offset }, reason }) => ({ file, offset, reason: `could not be compared: ${reason}` })),
  );
}

export function omittedCode(omissions: readonly Omission[]): NotAnalysed[] {
  return listed(
    omissions.map(({ file, start, reason, isOverBudget }) => ({
      file,
      offset: start,
      reason: `could not be resolved: ${reason}${isOverBudget ? "; `--budget` raises it, and `check --exhaustive` has none" : ""}`,
    })),
  );
}

function uncheckedRemark(unchecked: Compared["unchecked"]): string[] {
  const identifiers = [...new Set(unchecked.map(({ identifier }) => identifier))].sort();
  const paths = [...new Set(unchecked.flatMap(({ selections }) => selections.map(({ file }) => file.path)))].sort();
  const others = paths.length > 1 ? ` and ${paths.length - 1} more` : "";
  if (identifiers.length === 0) return [];
  return [
    `The change can reach code for ${identifiers.join(", ")} in ${paths[0]}${others}. No checked build compiles it, so it was not compared.`,
  ];
}

function undecidedRemark(count: number): string {
  return count === 1
    ? "The target of 1 call that the change could affect was not decided, so only its candidates were compared."
    : `The targets of ${count} calls that the change could affect were not decided, so only their candidates were compared.`;
}

/** What the comparison could not look at, so that silence about it is not taken for a clean result. */
export function coverageOf(comparison: Comparison, compared: Compared): Coverage {
  const { base, head } = comparison;
  const entries = [
    ...head.notAnalysed,
    ...base.notAnalysed,
    ...syntaxProblems(comparison, compared.files),
    ...omittedCode(
      [...compared.omissions, ...unreadC(comparison)].filter(({ file }) => !comparison.wanted.isIgnored(file.path)),
    ),
    ...undecidedSites(compared.gaps),
  ];
  const reported = new Set(compared.outcomes.flatMap(({ rebindings }) => rebindings.map(({ site }) => placeKey(site))));
  const undecided = new Set(compared.undecided.map(placeKey).filter((key) => !reported.has(key))).size;
  return {
    notAnalysed: [...new Map(entries.map((entry) => [`${entry.path}\n${entry.reason}`, entry])).values()],
    notes: [
      ...new Set([...head.notes, ...base.notes]),
      ...uncheckedRemark(compared.unchecked),
      ...(undecided > 0 ? [undecidedRemark(undecided)] : []),
    ],
  };
}
