import { setTimeout as sleep } from "node:timers/promises";
import { type Config, configPath, defaultConfig } from "../config/config.js";
import { InputError } from "../errors.js";
import { emptyReport, type Report } from "../findings/report.js";
import { changedPaths } from "../trees/changes.js";
import { isRelevantPath } from "../trees/relevance.js";
import type { Analyser, AnalysisRequest } from "./analyser.js";
import { type Repository, statusOf } from "./client.js";
import { assertStillWanted, type ComparisonOptions, chooseComparison, Superseded } from "./comparison.js";
import type { BlobStore } from "./contents/blob-store.js";
import { copyBlobs, downloadBlobs } from "./contents/download-blobs.js";
import { TreeLister } from "./contents/listing.js";
import { Conversation } from "./conversation/conversation.js";
import { failedOutcome, type Outcome, plainOutcome, reportOutcome, withWarning } from "./outcome.js";
import { type LinkContext, linkMaker } from "./permalinks.js";
import { readConfig } from "./read-config.js";
import type { Subject } from "./subject.js";

export interface CheckContext extends ComparisonOptions {
  readonly repository: Repository;
  readonly blobs: BlobStore;
  readonly analyse: Analyser;
  /** The login that the token comments as. */
  readonly author: string;
  /** A folder that may hold the commit's files. */
  readonly checkout?: string;
}

const nothingRelevant: Report = { ...emptyReport, notes: ["No D source, recipe or dependency changed."] };

/**
 * Analyses a change and brings its pull request's comments up to date: all that the App and the Action share.
 * It rejects only for faults that may pass, such as an error from GitHub.
 */
export async function checkChange(
  context: CheckContext,
  subject: Subject,
  config: Config | InputError,
): Promise<Outcome> {
  try {
    if (!(config instanceof InputError)) return await checkWith(context, subject, config, []);
    // Without this way out, a required check would block the very pull request that repairs the config.
    const proposed = subject.kind === "push" ? undefined : await readConfig(context.repository, subject.head);
    const fault = `The configuration on the default branch is invalid: ${config.message}`;
    if (proposed === undefined || proposed instanceof InputError) {
      return plainOutcome("failure", `${configPath} is invalid`, fault);
    }
    const notes = [fault, "This commit has a valid one, so it was checked with the default settings."];
    return withWarning(await checkWith(context, subject, defaultConfig, notes), "default settings used");
  } catch (error) {
    if (error instanceof Superseded) return plainOutcome("cancelled", "No longer needed", error.message);
    if (error instanceof InputError) return failedOutcome(error.message);
    throw error;
  }
}

async function checkWith(
  context: CheckContext,
  subject: Subject,
  config: Config,
  earlierNotes: readonly string[],
): Promise<Outcome> {
  const { repository, blobs } = context;
  const comparison = await chooseComparison(repository, subject, context);
  const links = { repositoryUrl: repository.url, comparison };
  const notes = [...earlierNotes, ...comparison.notes];
  const lister = new TreeLister(repository);
  const base = await lister.list(comparison.base);
  const result = await lister.list(comparison.result);

  const editsConfig = base.get(configPath)?.id !== result.get(configPath)?.id;
  const proposed = editsConfig ? await readConfig(repository, comparison.result) : undefined;
  if (proposed instanceof InputError) notes.push(`This change makes the configuration invalid: ${proposed.message}`);

  let report = nothingRelevant;
  if (changedPaths(blobs.tree(base), blobs.tree(result), isRelevantPath).length > 0) {
    const head = await lister.list(comparison.head);
    const commits = new Map([[comparison.result, result]]).set(comparison.base, base).set(comparison.head, head);
    if (context.checkout !== undefined) await copyBlobs(context.checkout, result, blobs);
    await downloadBlobs(repository, commits, blobs);
    const listings = { base, result, head };
    const request = { listings, blobFolder: blobs.folder, config, repository: repository.name, links };
    report = await analyseWhileWanted(context, subject, request);
  }
  notes.push(...(await comment(context, subject, report, links)));
  const outcome = reportOutcome({ ...report, notes: [...notes, ...report.notes] }, config, links);
  return proposed instanceof InputError ? withWarning(outcome, `${configPath} would be invalid`) : outcome;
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

/** Gives notes for the check. */
async function comment(context: CheckContext, subject: Subject, report: Report, links: LinkContext): Promise<string[]> {
  if (subject.kind !== "pull") return [];
  try {
    await assertStillWanted(context.repository, subject);
    await new Conversation(context.repository, subject, context.author, linkMaker(links)).update(report);
    return [];
  } catch (error) {
    if (statusOf(error) !== 403) throw error;
    return ["No comments were posted, because the token may not write to this pull request, or it is locked."];
  }
}
