import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { createLog } from "../../src/server/log.js";
import { RedisQueue } from "../../src/server/queue/redis-queue.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { RedisServer } from "../../tools/stand-in/redis-server.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";
import { drained, job, keepsTheQueueContract, storedJobs } from "../server/jobs.js";

let redis: RedisServer;
beforeEach(async () => {
  redis = await RedisServer.start(temporaryFolder());
  onTestFinished(() => redis.kill());
});

async function open(leaseMs = 5000) {
  const queue = new RedisQueue(redis.url, leaseMs, createLog("silent"));
  onTestFinished(() => queue.close(0));
  await queue.ready(5000);
  return queue;
}

function openRaw() {
  const connection = new Redis(redis.url);
  onTestFinished(() => connection.disconnect());
  return new Queue("bindwatch", { connection });
}

keepsTheQueueContract(open);

it("stores a job in version 1 of the format", async () => {
  await (await open()).add(storedJobs[0]);
  expect((await openRaw().getJob("job-a")).data).toEqual({ job: storedJobs[0], uncounted: 0 });
});

it("runs the jobs of version 1, and keeps one from a later release", async () => {
  const raw = openRaw();
  for (const job of [{ ...storedJobs[0], version: 2 }, ...storedJobs]) await raw.add(job.task, { job, uncounted: 0 });
  const queue = await open();
  const ran = [];
  queue.consume(async (job) => void ran.push(job), 1);
  await waitUntil("the jobs", () => ran.length === storedJobs.length);
  expect(ran).toEqual(storedJobs);
  expect((await queue.counts()).delayed).toBe(1);
});

it("refuses jobs while Redis is away, stops work that another worker could take over, and carries on after", async () => {
  const queue = await open(1000);
  await queue.add(job("running"));
  const events = [];
  queue.consume(async ({ id }, { isFirst, signal }) => {
    events.push(id);
    if (id !== "running" || !isFirst) return undefined;
    await waitUntil("the abort", () => signal.aborted);
    events.push("aborted");
    return { delayMs: 0, counts: false };
  }, 1);
  await waitUntil("the job", () => events.length > 0);
  await redis.kill();
  await expect(queue.add(job("refused"))).rejects.toThrow();
  await waitUntil("the abort", () => events.includes("aborted"));
  await redis.resume();
  await waitUntil("Redis", () => queue.counts().catch(() => undefined));
  await queue.add(job("later"));
  await drained(queue);
  expect(events.sort()).toEqual(["aborted", "later", "running", "running"]);
});

it("starts before Redis does, and works once that is there", async () => {
  await redis.kill();
  const queue = new RedisQueue(redis.url, 5000, createLog("silent"));
  onTestFinished(() => queue.close(0));
  await queue.ready(500);
  const ran = [];
  queue.consume(async ({ id }) => void ran.push(id), 1);
  await expect(queue.add(job("refused"))).rejects.toThrow();
  await redis.resume();
  await waitUntil("Redis", () => queue.counts().catch(() => undefined), 20_000);
  await queue.add(job("later"));
  await waitUntil("the job", () => ran.length > 0, 20_000);
  expect(ran).toEqual(["later"]);
});
