import { setTimeout as sleep } from "node:timers/promises";
import { type CheckKind, CheckRun } from "../github/check-run.js";
import type { Repository } from "../github/client.js";
import { isRefusal, RateLimitError, statusOf, unlessRefused } from "../github/errors.js";
import { failedOutcome, type Outcome } from "../github/outcome.js";
import type { Subject } from "../github/subject.js";

export interface Published {
  readonly outcome: Outcome;
  /** A token that may not write gets no check run, and then the caller annotates. */
  readonly hasCheckRun: boolean;
}

export interface Destination {
  readonly repository: Repository;
  readonly subject: Subject;
  readonly delivery: string;
  readonly kind: CheckKind;
  /** Has the last word on a check that could not be done. */
  readonly excuse?: (outcome: Outcome) => Outcome;
}

const attempts = 3;
/** Waiting out a secondary rate limit is worth a runner's time; waiting out the hourly one is not. */
const longestWaitMs = 2 * 60 * 1000;

/** `check` is told whether another attempt follows if it rejects. */
export async function checkAndPublish(
  destination: Destination,
  check: (insists: boolean) => Promise<Outcome>,
): Promise<Published> {
  const outcome = await withRetries(check).catch((error: unknown) => {
    const status = statusOf(error);
    const reason = error instanceof Error ? error.message : String(error);
    const failed = failedOutcome(status === undefined ? reason : `GitHub answered ${status}: ${reason}`);
    return destination.excuse?.(failed) ?? failed;
  });
  const published = await publish(destination, outcome);
  const { commentFault } = outcome;
  if (!(commentFault instanceof RateLimitError) || !(await waitOut(commentFault))) return published;
  const second = await check(false).catch(() => undefined);
  return second ? publish(destination, second) : published;
}

/** The run is opened only now, so that a cancelled job cannot leave a check in progress for ever. */
async function publish({ repository, subject, delivery, kind }: Destination, outcome: Outcome): Promise<Published> {
  const hasCheckRun = await withRetries(async () => {
    const opening = CheckRun.open(repository, { subject, fresh: true }, { kind, delivery, isResumed: true });
    const run = await unlessRefused([403], opening);
    await run?.complete(outcome);
    return run !== undefined;
  }).catch(() => false);
  return { outcome, hasCheckRun };
}

export async function withRetries<T>(work: (isRetriable: boolean) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work(attempt < attempts);
    } catch (error) {
      if (attempt === attempts || isRefusal(error)) throw error;
      if (!(error instanceof RateLimitError)) await sleep(1000 * attempt);
      else if (!(await waitOut(error, attempt))) throw error;
    }
  }
}

/** False if it would take too long. A limit that names no time is given twice as long each time it is met. */
async function waitOut({ retryAt, namedEnd }: RateLimitError, meeting = 1): Promise<boolean> {
  const waitMs = Math.max(0, retryAt - Date.now()) * (namedEnd === undefined ? 2 ** (meeting - 1) : 1);
  if (waitMs <= longestWaitMs) await sleep(waitMs);
  return waitMs <= longestWaitMs;
}
