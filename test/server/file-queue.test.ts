import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { createLog } from "../../src/server/log.js";
import { FileQueue } from "../../src/server/queue/file-queue.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";
import { drained, job, keepsTheQueueContract, storedJobs } from "./jobs.js";

let folder: string;
beforeEach(() => {
  folder = temporaryFolder();
});

async function open(at = folder) {
  const queue = await FileQueue.open(at, createLog("silent"));
  onTestFinished(() => queue.close(0));
  return queue;
}

keepsTheQueueContract(open);

it("stores a job in version 1 of the format", async () => {
  await (await open()).add(storedJobs[0]);
  expect(JSON.parse(readFileSync(join(folder, "a.json"), "utf8"))).toEqual({
    job: storedJobs[0],
    attempts: 0,
    notBefore: 0,
  });
});

it("runs the jobs of version 1, and keeps files that it cannot read", async () => {
  for (const job of [...storedJobs, { ...storedJobs[0], id: "later", version: 2 }]) {
    writeFileSync(join(folder, `${job.id}.json`), JSON.stringify({ job, attempts: 2, notBefore: 0 }));
  }
  writeFileSync(join(folder, "damaged.json"), '{"job":');
  const queue = await open();
  const ran = [];
  queue.consume(async (job, { number }) => void ran.push([job, number]), 1);
  await drained(queue);
  expect(ran).toEqual(storedJobs.map((job) => [job, 3]));
  expect(readdirSync(folder).filter((name) => name.endsWith(".json"))).toEqual(["damaged.json", "later.json"]);
});

it("refuses a job that it cannot store", async () => {
  const queue = await open();
  rmSync(folder, { recursive: true });
  await expect(queue.add(job("a"))).rejects.toThrow("ENOENT");
  await expect(queue.counts()).rejects.toThrow("ENOENT");
});

it.each(["short", "long".repeat(30)])(
  "keeps a second process out of its folder until it is closed (%#)",
  async (name) => {
    const first = await open(join(folder, name));
    await expect(open(join(folder, name))).rejects.toThrow("another `bindwatch serve` is using it");
    await first.close(0);
    await open(join(folder, name));
  },
);
