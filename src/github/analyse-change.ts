import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "../config/config.js";
import { emptyReport, type Finding, type Report } from "../findings/report.js";
import { place } from "../reporters/wording.js";
import { changedPaths } from "../trees/changes.js";
import { isRelevantPath } from "../trees/relevance.js";
import type { AnalysisRequest } from "./analyser.js";
import { assertStillWanted, type Comparison, Superseded } from "./comparison.js";
import { copyBlobs, downloadBlobs } from "./contents/download-blobs.js";
import type { TreeLister } from "./contents/listing.js";
import type { CheckContext } from "./context.js";
import { isInRepository, permalink } from "./permalinks.js";
import type { Subject } from "./subject.js";

export interface Change {
  readonly subject: Subject;
  readonly comparison: Comparison;
  readonly config: Config;
  readonly lister: TreeLister;
  readonly upgrade?: AnalysisRequest["upgrade"];
}

const nothingRelevant: Report = { ...emptyReport, notes: ["No D source, recipe or dependency changed."] };

/** Downloads what the change needs, and analyses it. */
export async function analyseChange(context: CheckContext, change: Change): Promise<Report> {
  const { comparison } = change;
  let report = (await analyseFrom(comparison.base, context, change)) ?? nothingRelevant;
  for (const entry of comparison.entriesAhead ?? []) {
    const more = await analyseFrom(entry, context, change);
    if (more) report = combine(report, more, (path, line) => permalink(context.repository.url, entry, path, line));
  }
  return report;
}

export async function touchesD(
  from: string,
  { blobs }: CheckContext,
  { lister, comparison }: Change,
): Promise<boolean> {
  const [base, result] = [await lister.list(from), await lister.list(comparison.result)];
  return changedPaths(blobs.tree(base), blobs.tree(result), isRelevantPath).length > 0;
}

/** The effect on the repository's own code, or on one dependent. Undefined if nothing has changed for D since `from`. */
export async function analyseFrom(
  from: string,
  context: CheckContext,
  change: Change,
  dependent?: string,
): Promise<Report | undefined> {
  // The entries ahead of a merge group are compared under one release.
  const upgrade = from === change.comparison.base ? change.upgrade : undefined;
  if (!upgrade && !(await touchesD(from, context, change))) return undefined;
  const { repository, blobs } = context;
  const { subject, config, lister } = change;
  const comparison = { ...change.comparison, base: from };
  const base = await lister.list(comparison.base);
  const result = await lister.list(comparison.result);
  const head = await lister.list(comparison.head);
  const commits = new Map([[comparison.result, result]]).set(comparison.base, base).set(comparison.head, head);
  if (context.checkout !== undefined) await copyBlobs(context.checkout, result, blobs);
  await downloadBlobs(repository, commits, blobs);
  return analyseWhileWanted(context, subject, {
    listings: { base, result, head },
    blobFolder: blobs.folder,
    config,
    dependent,
    upgrade,
    repository: repository.name,
    links: { repositoryUrl: repository.url, comparison },
  });
}

/** Adds what a comparison of the same head with another base shows. `link` gives a line of that base. */
function combine(report: Report, more: Report, link: (path: string, line: number) => string): Report {
  const known = new Set([...report.findings, ...report.accepted].map(({ site }) => place(site)));
  const added = (findings: readonly Finding[]): Finding[] =>
    findings
      .filter(({ site }) => !known.has(place(site)))
      .map((finding) => {
        const { path, line } = finding.before;
        return isInRepository(path) ? { ...finding, before: { ...finding.before, url: link(path, line) } } : finding;
      });
  const gaps = [...report.notAnalysed, ...more.notAnalysed].map((gap) => [JSON.stringify(gap), gap] as const);
  return {
    ...report,
    findings: [...report.findings, ...added(more.findings)],
    accepted: [...report.accepted, ...added(more.accepted)],
    notAnalysed: [...new Map(gaps).values()],
    notes: [...new Set([...(report === nothingRelevant ? [] : report.notes), ...more.notes])],
  };
}

/** Asks GitHub rather than the queue, which may hold events late and out of order. */
async function analyseWhileWanted(context: CheckContext, subject: Subject, request: AnalysisRequest): Promise<Report> {
  const stop = new AbortController();
  const watch = async (): Promise<void> => {
    for (let round = 1; ; round++) {
      await sleep(context.pollDelayMs * Math.min(2 ** round, 30), undefined, { signal: stop.signal });
      await assertStillWanted(context.repository, subject).catch((error: unknown) => {
        if (error instanceof Superseded) throw error;
      });
    }
  };
  watch().catch((reason: unknown) => stop.abort(reason));
  try {
    return await context.analyse(request, AbortSignal.any([context.signal, stop.signal]));
  } finally {
    stop.abort();
  }
}
