import { groupBy } from "../collections.js";
import { entryAt } from "../diff/outline.js";
import type { EarlierInstances } from "../diff/pairing/counterparts.js";
import type { BuildPair } from "../project/pairing.js";
import type { Binder, Selection } from "../semantics/bindings.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Gap } from "../verdict/compare-site.js";
import { judgeSites } from "../verdict/judge-sites.js";
import { accidentalOverrides } from "../verdict/overrides.js";
import type { Rebinding } from "../verdict/rebinding.js";
import type { Interest } from "./affected/interest.js";
import { binderFor } from "./binders.js";
import { type ComparedSite, comparedSite } from "./compared-sites.js";
import type { Comparison } from "./comparison.js";

/** The comparison of one configuration of one package. */
export interface BuildOutcome {
  readonly pair: BuildPair;
  readonly interests: readonly Interest[];
  readonly testedVersions: Readonly<Record<"base" | "head", ReturnType<Binder["testedVersions"]>>>;
  /** How many expressions were evaluated, on both sides. */
  readonly work: number;
  /** Head's. It is kept only for rebindings, as those of many packages together would take gigabytes. */
  readonly binder: Binder | undefined;
  readonly rebindings: readonly Rebinding[];
  readonly gaps: readonly Gap[];
  /** In head. */
  readonly compared: readonly ComparedSite[];
}

function unionOfNames(interests: readonly Interest[]): ReadonlySet<string> | undefined {
  return interests.every(({ names }) => names)
    ? new Set(interests.flatMap(({ names }) => [...(names ?? [])]))
    : undefined;
}

/** One selection for each set of names, with all the spans in which it is wanted. */
function selectionsIn(file: SourceFile, interests: readonly Interest[]): Selection[] {
  if (interests.some(({ span, names }) => !span && !names)) return [{ file }];
  const parts = [...groupBy(interests, ({ span }) => span && `${span.start} ${span.end}`).values()].map((part) => ({
    span: part[0]?.span,
    names: unionOfNames(part),
  }));
  const alike = groupBy(parts, ({ span, names }) => `${span === undefined} ${names && [...names].sort()}`);
  return [...alike.values()].map((group) => {
    const spans = group.flatMap(({ span }) => (span ? [{ start: span.start, end: span.end }] : []));
    return { file, names: group[0]?.names, spans: spans.length > 0 ? spans : undefined };
  });
}

function mayHoldMethods({ file, span }: Interest): boolean {
  const entry = span && entryAt(file, span.start);
  const text = file.text()?.slice(entry?.start ?? span?.start, span?.end) ?? "";
  if (/\bclass\b/.test(text)) return true;
  const holder = entry?.parent?.declaration;
  return holder?.kind === "aggregate" && holder.keyword === "class";
}

export async function compareBuilds(
  comparison: Comparison,
  pair: BuildPair,
  interests: readonly Interest[],
  earlier: EarlierInstances,
): Promise<BuildOutcome> {
  const { diff } = comparison;
  const binders = {
    base: binderFor(pair.base.environment, comparison),
    head: binderFor(pair.head.environment, comparison),
  };
  const byFile = [...groupBy(interests, (interest) => interest.file)];
  const selections = byFile.flatMap(([file, wanted]) => selectionsIn(file, wanted));
  const sites = await binders.head.sites(selections, (file, offset) => earlier("head", { file, offset }));
  const { gaps, pairs, ...judged } = await judgeSites({ diff, pair, binders }, sites, earlier);
  const rebindings = [...judged.rebindings];
  const compared = pairs.map(({ base, head }) => comparedSite(base, head));
  for (const [file, wanted] of byFile) {
    for (const selection of selectionsIn(file, wanted.filter(mayHoldMethods))) {
      rebindings.push(...accidentalOverrides(diff, binders, selection));
    }
  }
  const testedVersions = { base: binders.base.testedVersions(), head: binders.head.testedVersions() };
  const binder = rebindings.length > 0 ? binders.head : undefined;
  const work = binders.base.work() + binders.head.work();
  return { pair, interests, testedVersions, work, binder, rebindings, gaps, compared };
}
