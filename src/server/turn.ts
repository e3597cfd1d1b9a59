import { join } from "node:path";
import type { Logger } from "pino";
import { type Analyser, type FinishedAnalyses, remembering } from "../github/analyser.js";
import type { Repository } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import type { CheckContext } from "../github/context.js";
import { RateLimitError } from "../github/errors.js";
import type { AppClients } from "./app-clients.js";
import type { Cache, CacheFolders } from "./cache.js";
import type { Metrics } from "./metrics.js";
import type { Pauses } from "./pauses.js";
import type { Job } from "./queue/job.js";
import type { Attempt, JobQueue } from "./queue/queue.js";
import { canInsist, type Failure } from "./retry-policy.js";
import type { Settings } from "./settings.js";

export interface RunnerParts {
  readonly settings: Settings;
  readonly clients: AppClients;
  readonly queue: JobQueue;
  readonly cache: Cache;
  readonly metrics: Metrics;
  readonly log: Logger;
  /** With `insists`, a download that GitHub fails to send is a fault to retry, and not a gap in the report. */
  readonly analyserFor: (repository: Repository, folders: CacheFolders, log: Logger, insists: boolean) => Analyser;
}

/** One attempt at a job. */
export interface Turn<Task extends Job["task"] = Job["task"]> extends RunnerParts {
  readonly job: Job & { readonly task: Task };
  readonly attempt: Attempt;
  readonly repository: Repository;
  readonly pauses: Pauses;
  /** Those of the job's earlier attempts in this process. */
  readonly analyses: FinishedAnalyses;
}

/** Undefined when the job is done; `waiting` when it needs other jobs to finish first. */
export type TurnResult = Failure | "waiting" | undefined;

export async function withContext<T>(turn: Turn, work: (context: CheckContext) => Promise<T>): Promise<T> {
  const { job, attempt, repository, log, settings, clients, cache, pauses } = turn;
  const author = await clients.botLogin(attempt.signal);
  const insists = canInsist(attempt);
  return cache.use(job.installation, job.repository.id, (folders) =>
    work({
      repository,
      author,
      insists,
      blobs: new BlobStore(join(folders.own, "blobs")),
      analyse: remembering(turn.analyserFor(repository, folders, log, insists), turn.analyses),
      signal: attempt.signal,
      pollDelayMs: settings.retryDelayMs / 2,
      assertMayComment(): void {
        const pause = pauses.remainingMs(job.installation, "comments");
        if (pause > 0) throw new RateLimitError(Date.now() + pause, "comments");
      },
    }),
  );
}
