import { type CheckKind, CheckRun, listCheckRuns } from "../../github/check-run.js";
import type { CheckContext } from "../../github/context.js";
import { describeFault, RateLimitError } from "../../github/errors.js";
import { failedOutcome, type Outcome } from "../../github/outcome.js";
import { externalIdPrefix } from "../../github/subject.js";
import { Failure, keepsCrashing } from "../retry-policy.js";
import { type Turn, type TurnResult, withContext } from "../turn.js";

export interface CheckWork {
  readonly kind: CheckKind;
  /** Undefined if the repository's config does not ask for this check. */
  readonly judge: ((context: CheckContext) => Promise<Outcome | "waiting">) | undefined;
  /** Has the last word on a check that could not be done. */
  readonly excuse?: (outcome: Outcome) => Outcome;
  /** Runs once a verdict is published, and again if the job is resumed after that. */
  readonly afterVerdict?: () => Promise<void>;
}

/** Sees a check run from its start to its end, whatever goes wrong. Rejects only until the run is open. */
export async function publishCheck(turn: Turn<"check" | "dependents">, work: CheckWork): Promise<TurnResult> {
  const { job, attempt, repository, log, settings, metrics, pauses } = turn;
  const { kind, judge, excuse = (outcome: Outcome): Outcome => outcome } = work;
  // An earlier attempt may have left a check in progress, which must end even if the config is gone now.
  if (!judge && (attempt.isFirst || !(await hasUnfinishedRun(turn, kind)))) {
    log.info({ kind }, "The repository has no configuration for this check");
    return undefined;
  }
  const origin = { kind, delivery: job.id, appId: settings.appId, isResumed: !attempt.isFirst };
  const run = await CheckRun.open(repository, job, origin);
  if (!run) return undefined;

  const failed = (error: unknown): Failure => new Failure(job, attempt, error, true);
  const complete = async (outcome: Outcome): Promise<undefined> => {
    await run.complete(outcome);
    const seconds = (Date.now() - job.receivedAt) / 1000;
    if (kind === "own") {
      metrics.checks.inc({ conclusion: outcome.conclusion });
      metrics.checkSeconds.observe(seconds);
    }
    log.info({ kind, subject: job.subject, conclusion: outcome.conclusion, seconds }, "Completed a check");
    if (outcome.conclusion !== "cancelled") await work.afterVerdict?.();
  };
  const giveUp = async (reason: string): Promise<TurnResult> =>
    run.hasVerdict ? undefined : complete(excuse(failedOutcome(reason))).catch(failed);
  if (!judge) return giveUp("The repository has removed its configuration");
  if (keepsCrashing(attempt)) return giveUp("It failed repeatedly; run it again");

  try {
    const outcome = await withContext(turn, judge);
    if (outcome === "waiting") return outcome;
    // Before the verdict, so that the pause holds even if that fails.
    if (outcome.commentFault instanceof RateLimitError) pauses.meet(job.installation, outcome.commentFault);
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

async function hasUnfinishedRun(turn: Turn<"check" | "dependents">, kind: CheckKind): Promise<boolean> {
  const { subject } = turn.job;
  const runs = await listCheckRuns(turn.repository, subject.head, turn.settings.appId, kind);
  return runs.some((run) => run.status !== "completed" && run.external_id?.startsWith(externalIdPrefix(subject)));
}
