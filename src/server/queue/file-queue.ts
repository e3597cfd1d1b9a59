import { access, constants, mkdir, open, readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Logger } from "pino";
import { z } from "zod";
import { lockFolder } from "./folder-lock.js";
import { type Job, jobSchema, laneOf } from "./job.js";
import { type JobHandler, type JobQueue, noSetbacks, type QueueCounts, type Retry, setbacksSchema } from "./queue.js";
import { resultsInMemory } from "./results.js";

const recordSchema = z.object({
  job: jobSchema,
  attempts: z.int(),
  notBefore: z.number(),
  setbacks: setbacksSchema.optional(),
});
type JobRecord = z.infer<typeof recordSchema>;

const storageRetry: Retry = { delayMs: 10_000, counts: true };

/** The queue of a single process: one file for each unfinished job. */
export class FileQueue implements JobQueue {
  readonly results = resultsInMemory();
  /** By installation. The one whose turn is next comes first. */
  private readonly waiting = new Map<number, JobRecord[]>();
  /** By lane. Each has a signal of its own, because Node 20 never frees what is derived from a lasting one. */
  private readonly active = new Map<string, { done: Promise<void>; stop: AbortController }>();
  /** By job id, from the moment it is added until it is finished. */
  private readonly stored = new Map<string, Promise<void>>();
  private consumer: { handler: JobHandler; concurrency: number } | undefined;
  private wakeUp: NodeJS.Timeout | undefined;

  private constructor(
    private readonly folder: string,
    private readonly log: Logger,
    private readonly unlock: () => Promise<void>,
  ) {}

  static async open(folder: string, log: Logger): Promise<FileQueue> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // Two processes would both run the stored jobs, and could comment twice.
    const queue = new FileQueue(folder, log, await lockFolder(folder));
    const records: JobRecord[] = [];
    for (const file of await readdir(folder)) {
      const path = join(folder, file);
      if (file.endsWith(".partial")) await rm(path);
      if (!file.endsWith(".json")) continue;
      try {
        records.push(recordSchema.parse(JSON.parse(await readFile(path, "utf8"))));
      } catch {
        log.warn({ file }, "Leaving a queued job that is damaged or from a later release");
      }
    }
    for (const record of records.sort((a, b) => a.job.receivedAt - b.job.receivedAt)) {
      queue.stored.set(record.job.id, Promise.resolve());
      queue.enqueue(record);
    }
    return queue;
  }

  async add(job: Job): Promise<void> {
    const earlier = this.stored.get(job.id);
    if (earlier) return earlier;
    const record = { job, attempts: 0, notBefore: 0 };
    const saving = this.save(record);
    this.stored.set(job.id, saving);
    try {
      await saving;
    } catch (error) {
      this.stored.delete(job.id);
      throw error;
    }
    this.enqueue(record);
    this.dispatch();
  }

  consume(handler: JobHandler, concurrency: number): void {
    this.consumer = { handler, concurrency };
    this.dispatch();
  }

  async counts(): Promise<QueueCounts> {
    await access(this.folder, constants.W_OK);
    const records = [...this.waiting.values()].flat();
    const delayed = records.filter(({ notBefore }) => notBefore > Date.now()).length;
    return { waiting: records.length - delayed, delayed, active: this.active.size };
  }

  async close(graceMs: number): Promise<void> {
    this.consumer = undefined;
    clearTimeout(this.wakeUp);
    const deadline = setTimeout(() => {
      for (const { stop } of this.active.values()) stop.abort();
    }, graceMs);
    await Promise.all([...this.active.values()].map(({ done }) => done));
    clearTimeout(deadline);
    await this.unlock();
  }

  private enqueue(record: JobRecord): void {
    const records = this.waiting.get(record.job.installation);
    if (records) records.push(record);
    else this.waiting.set(record.job.installation, [record]);
  }

  private dispatch(): void {
    clearTimeout(this.wakeUp);
    const now = Date.now();
    while (this.consumer && this.active.size < this.consumer.concurrency) {
      const record = this.takeNext(now);
      if (!record) {
        this.wakeForDelayed(now);
        return;
      }
      const lane = laneOf(record.job);
      const stop = new AbortController();
      const done = this.run(record, this.consumer.handler, stop.signal).then(() => {
        this.active.delete(lane);
        this.dispatch();
      });
      this.active.set(lane, { done, stop });
    }
  }

  private takeNext(now: number): JobRecord | undefined {
    for (const [installation, records] of this.waiting) {
      const index = records.findIndex(({ job, notBefore }) => notBefore <= now && !this.active.has(laneOf(job)));
      if (index < 0) continue;
      const [record] = records.splice(index, 1);
      this.waiting.delete(installation);
      if (records.length > 0) this.waiting.set(installation, records);
      return record;
    }
    return undefined;
  }

  private wakeForDelayed(now: number): void {
    let soonest = Number.POSITIVE_INFINITY;
    for (const { notBefore } of [...this.waiting.values()].flat()) {
      if (notBefore > now) soonest = Math.min(soonest, notBefore);
    }
    if (Number.isFinite(soonest)) this.wakeUp = setTimeout(() => this.dispatch(), soonest - now);
  }

  private async run(
    { job, attempts, notBefore, setbacks = noSetbacks }: JobRecord,
    handler: JobHandler,
    signal: AbortSignal,
  ): Promise<void> {
    const reportStorageFault = (err: unknown): Retry => {
      this.log.error({ err, job: job.id }, "Could not update the queue's folder");
      return storageRetry;
    };
    const number = attempts + 1;
    const isFirst = attempts === 0 && notBefore === 0;
    const retry = await this.save({ job, attempts: number, notBefore: 0, setbacks }).then(
      () => handler(job, { number, isFirst, setbacks, signal }),
      reportStorageFault,
    );
    if (retry) {
      const record = {
        job,
        attempts: retry.counts ? number : attempts,
        notBefore: Date.now() + retry.delayMs,
        setbacks: retry.setbacks ?? setbacks,
      };
      await this.save(record).catch(reportStorageFault);
      this.enqueue(record);
    } else {
      await rm(this.pathOf(job), { force: true }).catch(reportStorageFault);
      this.stored.delete(job.id);
    }
  }

  private async save(record: JobRecord): Promise<void> {
    const path = this.pathOf(record.job);
    await withSync(`${path}.partial`, "w", JSON.stringify(record));
    await rename(`${path}.partial`, path);
    // The rename is durable only once its folder is. Windows cannot open a folder.
    if (process.platform !== "win32") await withSync(this.folder, "r");
  }

  private pathOf(job: Job): string {
    return join(this.folder, `${job.id}.json`);
  }
}

async function withSync(path: string, flags: string, text?: string): Promise<void> {
  const handle = await open(path, flags);
  try {
    if (text !== undefined) await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
