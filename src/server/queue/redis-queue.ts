import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as BullJob, DelayedError, Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import { z } from "zod";
import { type Job, jobSchema, laneOf } from "./job.js";
import { Lease } from "./lease.js";
import { type JobHandler, type JobQueue, noSetbacks, type QueueCounts, type Retry, setbacksSchema } from "./queue.js";
import { type ResultStore, resultsInRedis } from "./results.js";

const queueName = "bindwatch";
const dataSchema = z.object({ job: jobSchema, uncounted: z.int(), setbacks: setbacksSchema.default(noSetbacks) });
const laneBusy: Retry = { delayMs: 500, counts: false };
/** During an upgrade, a worker of the release that queued the job will take it. */
const unreadableDelayMs = 60_000;
const lowestPriority = 2 ** 21 - 1;

/**
 * Fair queueing by virtual time: a job's turn, used as its priority, follows both the turn now being served and its
 * installation's last. So a newcomer goes next, however long another's backlog. Turns restart when nothing waits.
 */
const takeTurnScript = `
  local turns, prioritized, delayed = KEYS[1], KEYS[2], KEYS[3]
  if redis.call("EXISTS", prioritized, delayed) == 0 then redis.call("DEL", turns) end
  local known = redis.call("HMGET", turns, "now", ARGV[1])
  local turn = math.max(tonumber(known[1]) or 0, tonumber(known[2]) or 0) + 1
  redis.call("HSET", turns, ARGV[1], turn)
  return turn`;

/** The queue that several processes share: BullMQ, with a lease for each lane and turns for installations. */
export class RedisQueue implements JobQueue {
  readonly results: ResultStore;
  /** Fails at once while Redis is away, so that a webhook is refused rather than left hanging. */
  private readonly redis: Redis;
  private readonly queue: Queue<unknown>;
  private readonly stopping = new AbortController();
  private consumer: { worker: Worker<unknown>; connection: Redis } | undefined;

  /** `leaseMs` is how long a dead worker keeps its job. */
  constructor(
    private readonly url: string,
    private readonly leaseMs: number,
    private readonly log: Logger,
  ) {
    this.redis = this.connect({ enableOfflineQueue: false, maxRetriesPerRequest: 0 });
    this.queue = new Queue(queueName, { connection: this.redis });
    this.results = resultsInRedis(this.redis, this.queue.toKey("result:"));
    this.queue.on("error", (err) => log.debug({ err }, "Queue error"));
    let reachable = true;
    this.redis.on("ready", () => {
      reachable = true;
      log.info("Connected to Redis");
    });
    this.redis.on("error", (err) => {
      if (reachable) log.error({ err }, "Cannot reach Redis; trying again");
      reachable = false;
    });
  }

  async add(job: Job): Promise<void> {
    const priority = await this.takeTurn(job);
    const options = { jobId: `job-${job.id}`, priority, removeOnComplete: true, removeOnFail: true };
    // We reschedule failed work ourselves. BullMQ's attempts cover losing Redis while doing so.
    const retries = { attempts: 100, backoff: { type: "fixed", delay: this.leaseMs } };
    await this.queue.add(job.task, { job, uncounted: 0 }, { ...options, ...retries });
  }

  consume(handler: JobHandler, concurrency: number): void {
    setMaxListeners(concurrency, this.stopping.signal);
    const connection = this.connect({ enableOfflineQueue: true, maxRetriesPerRequest: null });
    const worker = new Worker<unknown>(queueName, (entry, token) => this.process(entry, token, handler), {
      connection,
      concurrency,
      lockDuration: this.leaseMs,
      stalledInterval: this.leaseMs,
      maxStalledCount: 100,
      runRetryDelay: 1000,
    });
    worker.on("error", (err) => this.log.debug({ err }, "Worker error"));
    this.consumer = { worker, connection };
  }

  async counts(): Promise<QueueCounts> {
    await this.redis.ping();
    const counts = await this.queue.getJobCounts("waiting", "prioritized", "delayed", "active");
    const { waiting = 0, prioritized = 0, delayed = 0, active = 0 } = counts;
    return { waiting: waiting + prioritized, delayed, active };
  }

  async close(graceMs: number): Promise<void> {
    const deadline = setTimeout(() => this.stopping.abort(), graceMs);
    // Without Redis a worker never finishes closing; its leases then expire by themselves.
    await Promise.race([this.consumer?.worker.close(), sleep(graceMs + 2000, undefined, { ref: false })]);
    clearTimeout(deadline);
    this.consumer?.connection.disconnect();
    this.redis.disconnect();
  }

  /** Resolves when Redis first answers, or after `timeoutMs`. */
  async ready(timeoutMs: number): Promise<void> {
    await Promise.race([this.queue.waitUntilReady().catch(() => {}), sleep(timeoutMs, undefined, { ref: false })]);
  }

  private connect(options: { enableOfflineQueue: boolean; maxRetriesPerRequest: number | null }): Redis {
    const redis = new Redis(this.url, { ...options, retryStrategy: (times) => Math.min(times * 100, 2000) });
    return redis.on("error", () => {});
  }

  private async takeTurn({ installation }: Job): Promise<number> {
    const keys = ["turns", "prioritized", "delayed"].map((name) => this.queue.toKey(name));
    return Math.min(Number(await this.redis.eval(takeTurnScript, keys.length, ...keys, installation)), lowestPriority);
  }

  private async process(entry: BullJob<unknown>, token: string | undefined, handler: JobHandler): Promise<void> {
    const { data } = dataSchema.safeParse(entry.data);
    if (!data) {
      this.log.warn({ job: entry.id }, "Leaving a queued job that is damaged or from a later release");
      await entry.moveToDelayed(Date.now() + unreadableDelayMs, token);
      throw new DelayedError();
    }
    const { job, uncounted, setbacks } = data;
    await this.redis.hset(this.queue.toKey("turns"), "now", entry.priority);
    const number = entry.attemptsStarted - uncounted;
    const isFirst = entry.attemptsStarted === 1;
    const retry = await this.inLane(laneOf(job), (signal) => handler(job, { number, isFirst, setbacks, signal }));
    if (!retry) return;
    await entry.updateData({ job, uncounted: uncounted + Number(!retry.counts), setbacks: retry.setbacks ?? setbacks });
    await entry.changePriority({ priority: await this.takeTurn(job) });
    await entry.moveToDelayed(Date.now() + retry.delayMs, token);
    throw new DelayedError();
  }

  private async inLane(
    lane: string,
    work: (signal: AbortSignal) => Promise<Retry | undefined>,
  ): Promise<Retry | undefined> {
    const lease = await Lease.take(this.redis, this.queue.toKey(`lane:${lane}`), this.leaseMs);
    if (!lease) return laneBusy;
    const giveUp = (): void => lease.giveUp();
    this.stopping.signal.addEventListener("abort", giveUp);
    try {
      return await work(lease.signal);
    } finally {
      this.stopping.signal.removeEventListener("abort", giveUp);
      await lease.release();
    }
  }
}
