import { existsSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Cache } from "../../src/server/cache.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

const fill =
  (bytes: number) =>
  async ({ own }) =>
    writeFileSync(join(own, "blob"), Buffer.alloc(bytes));

it("drops the repository that was used longest ago, once it is over its size", async () => {
  const root = temporaryFolder();
  const cache = await Cache.open(root, 250);
  for (const repository of [1, 2, 1, 3]) {
    await cache.use(7, repository, fill(100));
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  await cache.trim();
  expect(readdirSync(root)).toEqual(["7-1", "7-3", "public"]);
  expect(cache.bytes).toBe(200);
});

it("drops the shared folder first, when that has taken over half of the room", async () => {
  const root = temporaryFolder();
  const cache = await Cache.open(root, 250);
  await cache.use(7, 1, fill(100));
  await cache.use(7, 2, ({ shared }) => fill(200)({ own: shared }));
  await cache.trim();
  expect(readdirSync(root)).toEqual(["7-1", "7-2"]);
});

it("deletes nothing from under a job", async () => {
  const cache = await Cache.open(temporaryFolder(), 150);
  await cache.use(7, 1, fill(100));
  const blob = await cache.use(7, 1, async ({ own }) => {
    await cache.use(7, 2, fill(200));
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(existsSync(join(own, "blob"))).toBe(true);
    return join(own, "blob");
  });
  await cache.trim();
  expect([existsSync(blob), cache.bytes]).toEqual([false, 0]);
});

it("counts what an earlier process left, and drops what has lain unused for a week", async () => {
  const root = temporaryFolder();
  const cache = await Cache.open(root, 1000);
  for (const repository of [1, 2]) await cache.use(7, repository, fill(100));
  const longAgo = new Date(Date.now() - 8 * 24 * 3600 * 1000);
  utimesSync(join(root, "7-1"), longAgo, longAgo);
  expect((await Cache.open(root, 1000)).bytes).toBe(100);
  expect(readdirSync(root)).toEqual(["7-2", "public"]);
});
