import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { Lease } from "../../src/server/queue/lease.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { RedisServer } from "../../tools/stand-in/redis-server.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

let redis: Redis;
beforeEach(async () => {
  const server = await RedisServer.start(temporaryFolder());
  redis = new Redis(server.url);
  onTestFinished(() => {
    redis.disconnect();
    return server.kill();
  });
  await redis.ping();
});

it("is kept past its length while it is renewed, and is free once released", async () => {
  const lease = await Lease.take(redis, "lane", 3000);
  await sleep(3200);
  expect([lease.signal.aborted, await Lease.take(redis, "lane", 3000)]).toEqual([false, undefined]);
  await lease.release();
  expect(await redis.exists("lane")).toBe(0);
});

it("is not trusted by a process that was too busy to hear of it in time", async () => {
  const taking = Lease.take(redis, "lane", 300);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
  const lease = await taking;
  expect(lease.signal.aborted).toBe(true);
  await lease.release();
});

it("lingers after work that was cut short, whose last write may still be on its way", async () => {
  const lease = await Lease.take(redis, "lane", 60_000);
  lease.giveUp();
  await lease.release();
  expect(await redis.pttl("lane")).toBeGreaterThan(0);
  expect(await redis.pttl("lane")).toBeLessThanOrEqual(20_000);
});

it("is given up when another has it", async () => {
  const lease = await Lease.take(redis, "lane", 3000);
  await redis.set("lane", "another");
  await waitUntil("the abort", () => lease.signal.aborted);
  await lease.release();
  expect([await redis.get("lane"), await redis.pttl("lane")]).toEqual(["another", -1]);
});
