import { z } from "zod";
import type { Job } from "./job.js";
import type { ResultStore } from "./results.js";

/** What has gone wrong with a job so far. The queue only keeps it. */
export const setbacksSchema = z.object({
  /** Counted attempts that failed and said so. The others ended in a crash. */
  seen: z.int(),
  /** Of the work itself, once its check run was open. */
  faults: z.int(),
  refusals: z.int(),
  /** Whether a check run may have been left in progress. */
  mayHaveRun: z.boolean(),
});

export type Setbacks = z.infer<typeof setbacksSchema>;

export const noSetbacks: Setbacks = { seen: 0, faults: 0, refusals: 0, mayHaveRun: false };

export interface Attempt {
  /** From 1. A run that ended in a crash counts, so that a job cannot take its worker down for ever. */
  readonly number: number;
  /** False after any earlier run, counted or not. */
  readonly isFirst: boolean;
  readonly setbacks: Setbacks;
  /** Aborted when the job must be given back: at shutdown, or when another worker may have taken it. */
  readonly signal: AbortSignal;
}

export interface Retry {
  readonly delayMs: number;
  /** False when the job was not at fault, as with a rate limit. */
  readonly counts: boolean;
  /** For the next attempt. Default: those of this one. */
  readonly setbacks?: Setbacks;
}

/** Never rejects. Gives undefined when the job is finished with. */
export type JobHandler = (job: Job, attempt: Attempt) => Promise<Retry | undefined>;

export interface QueueCounts {
  readonly waiting: number;
  readonly delayed: number;
  readonly active: number;
}

/** Runs each job at least once, one to a lane at a time, with installations taking turns. */
export interface JobQueue {
  readonly results: ResultStore;
  /** Resolves once the job would survive a crash. One whose id is already queued is dropped. */
  add(job: Job): Promise<void>;
  consume(handler: JobHandler, concurrency: number): void;
  /** Rejects if the queue's storage cannot be reached. */
  counts(): Promise<QueueCounts>;
  /** Lets running jobs finish for `graceMs`, then gives them back. */
  close(graceMs: number): Promise<void>;
}
