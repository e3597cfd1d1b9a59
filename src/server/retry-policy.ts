import { isRefusal, RateLimitError } from "../github/errors.js";
import type { Job } from "./queue/job.js";
import type { Attempt, Setbacks } from "./queue/queue.js";

/** After this many, the check is failed with the reason. A refusal (4xx) is unlikely to pass, and gets fewer. */
const mostInWork = { faults: 8, refusals: 3, crashes: 8 };
/** After this many, we stop trying even to say so. With the default delay that is some six hours. */
const mostAttempts = 44;
/** For a job that GitHub has only ever turned away, as it does a suspended installation's. It has left nothing open. */
const mostTurnedAway = 5;
const longestDelayFactor = 300;
/** Waiting for a rate limit is free until a job is this old. */
const patienceMs = 6 * 3600 * 1000;

/** An attempt that failed, and what follows from it. */
export class Failure {
  /** False when the attempt is not held against the job. */
  readonly counts: boolean;
  /** The job's, with this one. */
  readonly setbacks: Setbacks;

  /** Until the check run `isOpen`, a failure says only that GitHub is away, and nothing about the work. */
  constructor(
    job: Job,
    private readonly attempt: Attempt,
    readonly error: unknown,
    isOpen: boolean,
  ) {
    const isPatient = error instanceof RateLimitError && Date.now() - job.receivedAt < patienceMs;
    this.counts = !attempt.signal.aborted && !isPatient;
    const { seen, faults, refusals, mayHaveRun } = attempt.setbacks;
    const isInWork = this.counts && isOpen;
    this.setbacks = {
      seen: seen + Number(this.counts),
      faults: faults + Number(isInWork && !isRefusal(error)),
      refusals: refusals + Number(isInWork && isRefusal(error)),
      mayHaveRun: mayHaveRun || isOpen || !isRefusal(error) || crashesBefore(attempt) > 0,
    };
  }

  /** Whether to stop trying the work, and say so. */
  get endsTheWork(): boolean {
    const { faults, refusals } = this.setbacks;
    return this.counts && (isRefusal(this.error) ? refusals >= mostInWork.refusals : faults >= mostInWork.faults);
  }

  get endsTheJob(): boolean {
    return this.counts && this.attempt.number >= (this.setbacks.mayHaveRun ? mostAttempts : mostTurnedAway);
  }

  delayMs(firstMs: number): number {
    const factor = Math.min(2 ** (this.attempt.number - 1), longestDelayFactor);
    return Math.round(firstMs * factor * (0.75 + Math.random() / 2));
  }
}

/** Whether the job may be what kills its workers. */
export function keepsCrashing(attempt: Attempt): boolean {
  return crashesBefore(attempt) >= mostInWork.crashes;
}

/** Whether enough attempts are left to insist on what a check could do without, such as a dependency. */
export function canInsist({ setbacks }: Attempt): boolean {
  return setbacks.faults < mostInWork.faults / 2 && setbacks.refusals === 0;
}

function crashesBefore({ number, setbacks }: Attempt): number {
  return number - 1 - setbacks.seen;
}
