import { join } from "node:path";
import type { Logger } from "pino";
import { type Analyser, type FinishedAnalyses, remembering } from "../github/analyser.js";
import { checkChange } from "../github/check-change.js";
import { CheckRun, listCheckRuns } from "../github/check-run.js";
import type { Repository } from "../github/client.js";
import { BlobStore } from "../github/contents/blob-store.js";
import type { CheckContext } from "../github/context.js";
import { describeFault, isRefusal, RateLimitError } from "../github/errors.js";
import { failedOutcome, type Outcome } from "../github/outcome.js";
import { readConfig } from "../github/read-config.js";
import { decodeExternalId, externalIdPrefix } from "../github/subject.js";
import type { AppClients } from "./app-clients.js";
import type { Cache, CacheFolders } from "./cache.js";
import type { Metrics } from "./metrics.js";
import { Pauses } from "./pauses.js";
import type { CheckJob, Job } from "./queue/job.js";
import type { Attempt, JobQueue, Retry } from "./queue/queue.js";
import { canInsist, Failure, keepsCrashing } from "./retry-policy.js";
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
interface Turn<Kind extends Job = Job> {
  readonly job: Kind;
  readonly attempt: Attempt;
  readonly repository: Repository;
  readonly log: Logger;
}

/** A minute, which GitHub asks for, with the default delay. */
const firstPauseFactor = 30;
const mostRememberedJobs = 100;

/** Does what a job asks, and decides what becomes of one that fails. */
export class JobRunner {
  private readonly pauses: Pauses;
  /** By job, the oldest first, for as long as it may be tried again. */
  private readonly analyses = new Map<string, FinishedAnalyses>();

  constructor(private readonly parts: RunnerParts) {
    this.pauses = new Pauses(parts.settings.retryDelayMs * firstPauseFactor);
  }

  async handle(job: Job, attempt: Attempt): Promise<Retry | undefined> {
    const pause = this.pauses.remainingMs(job.installation, "requests");
    if (pause > 0) return { delayMs: pause, counts: false };
    const { id, owner, name } = job.repository;
    const repository = {
      octokit: this.parts.clients.forRepository(job.installation, id, attempt.signal),
      name: { owner, repo: name },
      url: `${this.parts.settings.webUrl}/${owner}/${name}`,
    };
    const log = this.parts.log.child({ job: job.id, repository: `${owner}/${name}`, attempt: attempt.number });
    const turn = { job, attempt, repository, log };
    const failure = await this.work(turn).catch((error: unknown) => new Failure(job, attempt, error, false));
    const retry = failure && this.afterFailure(turn, failure);
    if (!retry) this.analyses.delete(job.id);
    return retry;
  }

  private async work(turn: Turn): Promise<Failure | undefined> {
    const { job } = turn;
    if (job.task === "check") return this.check({ ...turn, job });
    await this.rerunSuite({ ...turn, job });
    return undefined;
  }

  /** Rejects only until the check run is open. */
  private async check(turn: Turn<CheckJob>): Promise<Failure | undefined> {
    const { job, attempt, repository, log } = turn;
    const { settings, metrics } = this.parts;
    // An earlier attempt may have left a check in progress, which must end even if the config is gone now.
    const config = await readConfig(repository);
    if (config === undefined && (attempt.isFirst || !(await this.hasUnfinishedRun(turn)))) {
      log.info("Not checking a repository that has no configuration");
      return undefined;
    }
    const origin = { delivery: job.id, appId: settings.appId, isResumed: !attempt.isFirst };
    const run = await CheckRun.open(repository, job, origin);
    if (!run) return undefined;

    const failed = (error: unknown): Failure => new Failure(job, attempt, error, true);
    const complete = async (outcome: Outcome): Promise<undefined> => {
      await run.complete(outcome);
      const seconds = (Date.now() - job.receivedAt) / 1000;
      metrics.checks.inc({ conclusion: outcome.conclusion });
      metrics.checkSeconds.observe(seconds);
      log.info({ subject: job.subject, conclusion: outcome.conclusion, seconds }, "Completed a check");
    };
    const giveUp = async (reason: string): Promise<Failure | undefined> =>
      run.hasVerdict ? undefined : complete(failedOutcome(reason)).catch(failed);
    if (config === undefined) return giveUp("The repository has removed its configuration");
    if (keepsCrashing(attempt)) return giveUp("It failed repeatedly; run it again");

    try {
      const outcome = await this.withContext(turn, (context) => checkChange(context, job.subject, config));
      // Before the verdict, so that the pause holds even if that fails.
      if (outcome.commentFault instanceof RateLimitError) this.pauses.meet(job.installation, outcome.commentFault);
      await complete(outcome);
      const failure = outcome.commentFault === undefined ? undefined : failed(outcome.commentFault);
      if (!failure?.endsTheWork) return failure;
      log.error({ err: failure.error }, "Leaving comments that could not be brought up to date");
      return undefined;
    } catch (error) {
      const failure = failed(error);
      if (!failure.endsTheWork) return failure;
      log.error({ err: error }, "Failing a check that could not be done");
      return giveUp(`It failed ${attempt.number} times, most recently because ${describeFault(error)}`);
    }
  }

  private async withContext<T>(turn: Turn, work: (context: CheckContext) => Promise<T>): Promise<T> {
    const { job, attempt, repository, log } = turn;
    const { settings, clients, cache, analyserFor } = this.parts;
    const author = await clients.botLogin(attempt.signal);
    return cache.use(job.installation, job.repository.id, (folders) =>
      work({
        repository,
        author,
        blobs: new BlobStore(join(folders.own, "blobs")),
        analyse: remembering(analyserFor(repository, folders, log, canInsist(attempt)), this.analysesOf(job)),
        signal: attempt.signal,
        pollDelayMs: settings.retryDelayMs / 2,
        assertMayComment: (): void => {
          const pause = this.pauses.remainingMs(job.installation, "comments");
          if (pause > 0) throw new RateLimitError(Date.now() + pause, "comments");
        },
      }),
    );
  }

  private analysesOf({ id }: Job): FinishedAnalyses {
    const analyses: FinishedAnalyses = this.analyses.get(id) ?? new Map();
    this.analyses.set(id, analyses);
    const [oldest = id] = this.analyses.keys();
    if (this.analyses.size > mostRememberedJobs) this.analyses.delete(oldest);
    return analyses;
  }

  private async hasUnfinishedRun({ job: { subject }, repository }: Turn<CheckJob>): Promise<boolean> {
    const runs = await listCheckRuns(repository, subject.head, this.parts.settings.appId);
    return runs.some((run) => run.status !== "completed" && run.external_id?.startsWith(externalIdPrefix(subject)));
  }

  /** Queues a job for each subject, so that each runs in its own lane. */
  private async rerunSuite({ job, repository }: Turn<Extract<Job, { task: "rerun-suite" }>>): Promise<void> {
    const runs = await listCheckRuns(repository, job.head, this.parts.settings.appId);
    const earlier = runs.reverse().flatMap(({ external_id }) => decodeExternalId(external_id, job.head) ?? []);
    const subjects = new Map((earlier.length > 0 ? earlier : job.otherwise).map((s) => [externalIdPrefix(s), s]));
    const { head, otherwise, ...origin } = job;
    for (const [index, subject] of [...subjects.values()].entries()) {
      await this.parts.queue.add({ ...origin, id: `${job.id}-${index}`, task: "check", subject, fresh: true });
    }
  }

  private afterFailure({ job, attempt, log }: Turn, failure: Failure): Retry | undefined {
    const { metrics, settings, clients } = this.parts;
    const { error, counts, setbacks } = failure;
    const retry = (reason: string, delayMs: number): Retry => {
      metrics.retries.inc({ reason });
      log.warn({ err: reason === "error" ? error : undefined, reason, delayMs }, "The job will be tried again");
      return { delayMs, counts, setbacks };
    };
    // Not at once, because GitHub may still be carrying out a write that we stopped waiting for.
    if (attempt.signal.aborted) return retry("interrupted", settings.retryDelayMs);
    if (failure.endsTheJob) {
      metrics.abandoned.inc();
      log.error({ err: error }, "Abandoning a job");
      return undefined;
    }
    if (error instanceof RateLimitError) return retry("rate-limit", this.pauses.meet(job.installation, error));
    if (isRefusal(error)) clients.distrustToken(job.repository.id);
    return retry("error", failure.delayMs(settings.retryDelayMs));
  }
}
