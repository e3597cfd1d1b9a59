import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import type { Job } from "../../src/server/queue/job.js";
import { type JobQueue, noSetbacks } from "../../src/server/queue/queue.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";

let pulls = 0;

export function job(id: string, { installation = 1, pull = ++pulls } = {}): Job {
  return {
    version: 1,
    id,
    receivedAt: Date.now(),
    installation,
    repository: { id: installation, owner: "octo", name: "app" },
    task: "check",
    subject: { kind: "pull", head: "a".repeat(40), number: pull },
    fresh: false,
  };
}

/** Jobs as version 1 stores them. Every later release must run these; add to the list, and change none. */
export const storedJobs = [
  '{"version":1,"id":"a","receivedAt":1,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"check","subject":{"kind":"pull","head":"HEAD","number":4,"updatedAt":"2026-01-01T00:00:00Z"},"fresh":false}',
  '{"version":1,"id":"b","receivedAt":2,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"check","subject":{"kind":"merge-group","head":"HEAD","base":"BASE","ref":"refs/heads/q"},"fresh":false}',
  '{"version":1,"id":"c","receivedAt":3,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"check","subject":{"kind":"push","head":"HEAD","base":"BASE"},"fresh":true}',
  '{"version":1,"id":"d","receivedAt":4,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"rerun-suite","head":"HEAD","otherwise":[{"kind":"pull","head":"HEAD","number":4}]}',
  '{"version":1,"id":"e","receivedAt":5,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"reply","number":4}',
  '{"version":1,"id":"f","receivedAt":6,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"dependents","subject":{"kind":"merge-group","head":"HEAD","base":"BASE","target":"main"},"fresh":false}',
  '{"version":1,"id":"g","receivedAt":7,"installation":2,"repository":{"id":3,"owner":"o","name":"n"},"task":"dependent","subject":{"kind":"pull","head":"HEAD","number":4,"retargeted":true},"base":"BASE","result":"HEAD","where":"o/user"}',
].map((text) => JSON.parse(text.replaceAll("HEAD", "a".repeat(40)).replaceAll("BASE", "b".repeat(40))));

export function drained(queue: JobQueue) {
  return waitUntil("the queue to empty", async () => Object.values(await queue.counts()).every((jobs) => jobs === 0));
}

/** What `JobQueue` promises. Within a test, each call of `open` gives a new queue on the same storage. */
export function keepsTheQueueContract(open: () => Promise<JobQueue>): void {
  it("runs a job once, though it is added twice", async () => {
    const queue = await open();
    await Promise.all([queue.add(job("a")), queue.add(job("a"))]);
    const ran = [];
    queue.consume(async ({ id }) => void ran.push(id), 2);
    await drained(queue);
    expect(ran).toEqual(["a"]);
  });

  it("lets installations take turns, however long one's backlog", async () => {
    const queue = await open();
    for (let index = 0; index < 30; index++) await queue.add(job(`busy-${index}`));
    const ran = [];
    queue.consume(async ({ id }) => {
      ran.push(id);
      if (id === "busy-9") for (const name of ["quiet-0", "quiet-1"]) await queue.add(job(name, { installation: 2 }));
      return undefined;
    }, 1);
    await drained(queue);
    expect(ran.slice(10, 14).sort()).toEqual(["busy-10", "busy-11", "quiet-0", "quiet-1"]);
  });

  it("runs one pull request's jobs one at a time, and others beside them", async () => {
    const queue = await open();
    for (const id of ["a", "b", "c"]) await queue.add(job(id, { pull: id === "c" ? 2 : 1 }));
    const events = [];
    queue.consume(async ({ id }) => {
      events.push(`start ${id}`);
      await waitUntil("two to run at once", () => events.includes("start c"));
      await sleep(20);
      events.push(`end ${id}`);
      return undefined;
    }, 3);
    await drained(queue);
    expect(events.filter((event) => !event.endsWith("c")).map((event) => event.split(" ")[0])).toEqual([
      "start",
      "end",
      "start",
      "end",
    ]);
  });

  it("delays a retry, and counts only the attempts that count", async () => {
    const queue = await open();
    await queue.add(job("a"));
    const retries = [
      { delayMs: 200, counts: true },
      { delayMs: 0, counts: false },
      { delayMs: 0, counts: true },
    ];
    const attempts = [];
    queue.consume(async (_job, { number, isFirst }) => {
      attempts.push({ number, isFirst, at: Date.now() });
      return retries.shift();
    }, 1);
    await drained(queue);
    expect(attempts.map(({ number }) => number)).toEqual([1, 2, 2, 3]);
    expect(attempts.map(({ isFirst }) => isFirst)).toEqual([true, false, false, false]);
    expect(attempts[1].at - attempts[0].at).toBeGreaterThanOrEqual(200);
  });

  it("keeps a job's setbacks from one attempt to the next", async () => {
    const queue = await open();
    await queue.add(job("a"));
    const setbacks = { seen: 1, faults: 0, refusals: 1, mayHaveRun: true };
    const retries = [
      { delayMs: 0, counts: true, setbacks },
      { delayMs: 0, counts: false },
    ];
    const seen = [];
    queue.consume(async (_job, attempt) => {
      seen.push(attempt.setbacks);
      return retries.shift();
    }, 1);
    await drained(queue);
    expect(seen).toEqual([noSetbacks, setbacks, setbacks]);
  });

  it("keeps what one job leaves for another, until it is deleted", async () => {
    const { results } = await open();
    await results.put("a", "text");
    expect([await results.has("a"), await results.get("a"), await results.has("b")]).toEqual([true, "text", false]);
    await results.delete(["a", "b"]);
    expect(await results.get("a")).toBeUndefined();
  });

  it("on closing, lets a quick job finish and hands on a slow one and those that wait", async () => {
    const first = await open();
    for (const id of ["quick", "slow", "waiting"]) await first.add(job(id));
    let [started, isClosing] = [0, false];
    first.consume(async ({ id }, { signal }) => {
      started++;
      await waitUntil("the end", () => (id === "quick" ? isClosing : signal.aborted));
      return signal.aborted ? { delayMs: 0, counts: false } : undefined;
    }, 2);
    await waitUntil("two jobs to start", () => started === 2);
    const closing = first.close(500);
    isClosing = true;
    await closing;

    const second = await open();
    const ran = [];
    second.consume(async ({ id }, { number }) => void ran.push(`${id} ${number}`), 1);
    await drained(second);
    expect(ran.sort()).toEqual(["slow 1", "waiting 1"]);
  });
}
