import type { FinishedAnalyses } from "../github/analyser.js";
import { isRefusal, RateLimitError } from "../github/errors.js";
import { Pauses } from "./pauses.js";
import type { Job } from "./queue/job.js";
import type { Attempt, Retry } from "./queue/queue.js";
import { Failure } from "./retry-policy.js";
import { check, heedReply, rerunSuite } from "./tasks/check.js";
import { checkDependents, checkOneDependent } from "./tasks/dependents.js";
import type { RunnerParts, Turn, TurnResult } from "./turn.js";

/** A minute, which GitHub asks for, with the default delay. */
const firstPauseFactor = 30;
const mostRememberedJobs = 100;
const shortestWaitMs = 100;

/** Does what a job asks, and decides what becomes of one that fails. */
export class JobRunner {
  private readonly pauses: Pauses;
  /** Of the jobs that will be tried again, the oldest first. */
  private readonly analyses = new Map<string, FinishedAnalyses>();

  constructor(private readonly parts: RunnerParts) {
    this.pauses = new Pauses(parts.settings.retryDelayMs * firstPauseFactor);
  }

  async handle(job: Job, attempt: Attempt): Promise<Retry | undefined> {
    const { parts, pauses } = this;
    const pause = pauses.remainingMs(job.installation, "requests");
    if (pause > 0) return { delayMs: pause, counts: false };
    const { id, owner, name } = job.repository;
    const repository = {
      octokit: parts.clients.forRepository(job.installation, id, attempt.signal),
      name: { owner, repo: name },
      url: `${parts.settings.webUrl}/${owner}/${name}`,
    };
    const log = parts.log.child({ job: job.id, repository: `${owner}/${name}`, attempt: attempt.number });
    const analyses: FinishedAnalyses = this.analyses.get(job.id) ?? new Map();
    this.analyses.delete(job.id);
    const turn = { ...parts, job, attempt, repository, log, pauses, analyses };

    const result = await work(turn).catch((error: unknown) => new Failure(job, attempt, error, false));
    if (result === "waiting") {
      const delayMs = Math.max(parts.settings.retryDelayMs / 2, shortestWaitMs);
      return { delayMs, counts: false, setbacks: { ...attempt.setbacks, mayHaveRun: true } };
    }
    const retry = result && afterFailure(turn, result);
    if (retry && analyses.size > 0) this.remember(job, analyses);
    return retry;
  }

  private remember({ id }: Job, analyses: FinishedAnalyses): void {
    const [oldest = id] = this.analyses.set(id, analyses).keys();
    if (this.analyses.size > mostRememberedJobs) this.analyses.delete(oldest);
  }
}

function work(turn: Turn): Promise<TurnResult> {
  const { job } = turn;
  switch (job.task) {
    case "check":
      return check({ ...turn, job });
    case "rerun-suite":
      return rerunSuite({ ...turn, job });
    case "reply":
      return heedReply({ ...turn, job });
    case "dependents":
      return checkDependents({ ...turn, job });
    case "dependent":
      return checkOneDependent({ ...turn, job });
  }
}

function afterFailure(turn: Turn, failure: Failure): Retry | undefined {
  const { job, attempt, log, metrics, settings, clients, pauses } = turn;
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
  if (error instanceof RateLimitError) return retry("rate-limit", pauses.meet(job.installation, error));
  if (isRefusal(error)) clients.distrustToken(job.repository.id);
  return retry("error", failure.delayMs(settings.retryDelayMs));
}
