import { join } from "node:path";
import type { Logger } from "pino";
import type { Analyser } from "../github/analyser.js";
import { checkChange } from "../github/check-change.js";
import { CheckRun, listCheckRuns } from "../github/check-run.js";
import { RateLimitError, type Repository, statusOf } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import { failedOutcome, type Outcome } from "../github/outcome.js";
import { readConfig } from "../github/read-config.js";
import { decodeExternalId, externalIdPrefix } from "../github/subject.js";
import type { Cache, CacheFolders } from "./cache.js";
import type { Metrics } from "./metrics.js";
import type { AppClients } from "./probot.js";
import type { CheckJob, Job } from "./queue/job.js";
import type { Attempt, JobQueue, Retry } from "./queue/queue.js";
import type { Settings } from "./settings.js";

export interface RunnerParts {
  readonly settings: Settings;
  readonly clients: AppClients;
  readonly queue: JobQueue;
  readonly cache: Cache;
  readonly metrics: Metrics;
  readonly log: Logger;
  readonly analyserFor: (repository: Repository, folders: CacheFolders, log: Logger) => Analyser;
}

/** After this many, the check is failed with the reason. A refusal (4xx) is unlikely to pass, and gets fewer. */
const workAttempts = { fault: 8, refusal: 3 };
/** After this many, we stop trying even to say so. With the default delay that is some six hours. */
const mostAttempts = { fault: 44, refusal: 5 };
const longestDelayFactor = 300;
/** Waiting for a rate limit is free until a job is this old. */
const patienceMs = 6 * 3600 * 1000;

/** Does what a job asks, and decides what becomes of one that fails. */
export class JobRunner {
  /** By installation. GitHub may ban an App that keeps asking while it is limited. */
  private readonly pausedUntil = new Map<number, number>();

  constructor(private readonly parts: RunnerParts) {}

  async handle(job: Job, attempt: Attempt): Promise<Retry | undefined> {
    const { owner, name } = job.repository;
    const log = this.parts.log.child({ job: job.id, repository: `${owner}/${name}`, attempt: attempt.number });
    const pause = (this.pausedUntil.get(job.installation) ?? 0) - Date.now();
    if (pause > 0) return { delayMs: pause, counts: false };
    this.pausedUntil.delete(job.installation);
    try {
      const repository = this.repositoryOf(job, attempt);
      if (job.task === "check") await this.check(job, repository, attempt, log);
      else await this.rerunSuite(job, repository);
      return undefined;
    } catch (error) {
      return this.afterFailure(job, attempt, error, log);
    }
  }

  private repositoryOf({ installation, repository }: Job, { number, signal }: Attempt): Repository {
    return {
      octokit: this.parts.clients.forRepository(installation, repository.id, number > 1, signal),
      name: { owner: repository.owner, repo: repository.name },
      url: `${this.parts.settings.webUrl}/${repository.owner}/${repository.name}`,
    };
  }

  private async check(job: CheckJob, repository: Repository, attempt: Attempt, log: Logger): Promise<void> {
    const { settings, clients, cache, metrics } = this.parts;
    const { signal } = attempt;
    // An earlier attempt may have left a check in progress, which must end even if the config is gone now.
    const config = await readConfig(repository);
    if (config === undefined && (attempt.isFirst || !(await this.hasUnfinishedRun(job, repository)))) return;
    const run = await CheckRun.open(repository, job, job.id, settings.appId);
    if (!run) return;

    const complete = async (outcome: Outcome): Promise<void> => {
      await run.complete(outcome);
      const seconds = (Date.now() - job.receivedAt) / 1000;
      metrics.checks.inc({ conclusion: outcome.conclusion });
      metrics.checkSeconds.observe(seconds);
      log.info({ subject: job.subject, conclusion: outcome.conclusion, seconds }, "Completed a check");
    };
    if (config === undefined) return complete(failedOutcome("The repository has removed its configuration"));
    if (attempt.number > workAttempts.fault) return complete(failedOutcome("It failed repeatedly; run it again"));

    try {
      const author = await clients.botLogin(signal);
      await cache.use(job.installation, job.repository.id, async (folders) => {
        const blobs = new BlobStore(join(folders.own, "blobs"));
        const analyse = this.parts.analyserFor(repository, folders, log);
        const context = { repository, blobs, analyse, author, signal, pollDelayMs: settings.retryDelayMs / 2 };
        await complete(await checkChange(context, job.subject, config));
      });
    } catch (error) {
      if (isFree(job, attempt, error) || attempt.number < workAttempts[kindOf(error)]) throw error;
      log.error({ err: error }, "Failing a check that could not be done");
      await complete(failedOutcome(`It failed ${attempt.number} times, most recently because ${describe(error)}`));
    }
  }

  private async hasUnfinishedRun({ subject }: CheckJob, repository: Repository): Promise<boolean> {
    const runs = await listCheckRuns(repository, subject.head, this.parts.settings.appId);
    return runs.some((run) => run.status !== "completed" && run.external_id?.startsWith(externalIdPrefix(subject)));
  }

  /** Queues a job for each subject, so that each runs in its own lane. */
  private async rerunSuite(job: Extract<Job, { task: "rerun-suite" }>, repository: Repository): Promise<void> {
    const runs = await listCheckRuns(repository, job.head, this.parts.settings.appId);
    const earlier = runs.reverse().flatMap(({ external_id }) => decodeExternalId(external_id, job.head) ?? []);
    const subjects = new Map((earlier.length > 0 ? earlier : job.otherwise).map((s) => [externalIdPrefix(s), s]));
    const { head, otherwise, ...origin } = job;
    for (const [index, subject] of [...subjects.values()].entries()) {
      await this.parts.queue.add({ ...origin, id: `${job.id}-${index}`, task: "check", subject, fresh: true });
    }
  }

  private afterFailure(job: Job, attempt: Attempt, error: unknown, log: Logger): Retry | undefined {
    const { metrics, settings } = this.parts;
    const retry = (reason: string, delayMs: number): Retry => {
      metrics.retries.inc({ reason });
      log.warn({ err: reason === "error" ? error : undefined, reason, delayMs }, "The job will be tried again");
      return { delayMs, counts: !isFree(job, attempt, error) };
    };
    // Not at once, because GitHub may still be carrying out a write that we stopped waiting for.
    if (attempt.signal.aborted) return retry("interrupted", settings.retryDelayMs);
    if (attempt.number >= mostAttempts[kindOf(error)] && !isFree(job, attempt, error)) {
      metrics.abandoned.inc();
      log.error({ err: error }, "Abandoning a job");
      return undefined;
    }
    if (error instanceof RateLimitError) {
      this.pausedUntil.set(job.installation, error.retryAt);
      return retry("rate-limit", Math.max(0, error.retryAt - Date.now()));
    }
    const factor = Math.min(2 ** (attempt.number - 1), longestDelayFactor);
    return retry("error", Math.round(settings.retryDelayMs * factor * (0.75 + Math.random() / 2)));
  }
}

/** Whether a failed attempt is not held against the job. */
function isFree(job: Job, attempt: Attempt, error: unknown): boolean {
  return attempt.signal.aborted || (error instanceof RateLimitError && Date.now() - job.receivedAt < patienceMs);
}

function kindOf(error: unknown): "fault" | "refusal" {
  return (statusOf(error) ?? 500) < 500 ? "refusal" : "fault";
}

/** For the repository's readers, who must not see the server's paths. */
function describe(error: unknown): string {
  if (error instanceof RateLimitError) return "GitHub's rate limit was used up";
  const status = statusOf(error);
  return status === undefined ? "of a fault in the server, which its log records" : `GitHub answered ${status}`;
}
