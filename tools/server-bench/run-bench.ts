import { mkdirSync } from "node:fs";
import { join } from "node:path";
import pMap from "p-map";
import { AppProcess, readMetric, waitUntil } from "../stand-in/app-process.js";
import { hostStandardLibrary } from "../stand-in/checkout.js";
import { pullRequestEvent } from "../stand-in/events.js";
import { StandIn } from "../stand-in/github.js";
import { RedisServer } from "../stand-in/redis-server.js";
import type { Repository } from "../stand-in/repository.js";
import { serveStandIn } from "../stand-in/serve.js";
import { changeNumber, projectFiles } from "./workload.js";

export interface BenchOptions {
  readonly pulls: number;
  readonly workers: number;
  readonly stdlib?: string;
}

export interface Timing {
  /** Until the webhook was answered. */
  readonly answerMs: number;
  /** Until the check was completed. */
  readonly checkMs: number;
}

export interface MemorySample {
  readonly pullsDone: number;
  /** The server's, then each worker's. */
  readonly processes: readonly { readonly residentBytes: number; readonly heapBytes: number }[];
}

export interface BenchResult {
  readonly seconds: number;
  readonly timings: readonly Timing[];
  readonly memory: readonly MemorySample[];
}

const installations = 5;
const memorySamples = 10;

/** One pull request is open for each worker at any time, so the workers are busy but no backlog is timed. */
export async function runBench({ pulls, workers, stdlib }: BenchOptions, scratch: string): Promise<BenchResult> {
  const github = new StandIn();
  if (stdlib !== undefined) hostStandardLibrary(github, stdlib);
  const repositories = Array.from({ length: installations }, (_, index) =>
    github.addRepository(`team${index}/project`, projectFiles, { installation: index + 1 }),
  );
  const redis = await RedisServer.start(scratch);
  const standIn = await serveStandIn(github);
  const apps: AppProcess[] = [];
  try {
    for (let index = 0; index <= workers; index++) {
      const folder = join(scratch, String(index));
      mkdirSync(folder);
      const own = { BINDWATCH_REDIS_URL: redis.url, BINDWATCH_CONCURRENCY: index === 0 ? "0" : "1" };
      apps.push(
        await AppProcess.start(index === 0 ? "serve" : "worker", folder, { ...standIn.appEnvironment, ...own }),
      );
    }
    github.webhooks.url = apps[0]?.webhookUrl;

    const work = Array.from({ length: Math.ceil(pulls / installations) }, () => repositories).flat();
    const timings: Timing[] = [];
    const memory: MemorySample[] = [];
    const started = performance.now();
    const checkAndSample = async (repository: Repository, number: number): Promise<void> => {
      const pullsDone = timings.push(await timeCheck(github, repository, number));
      if (pullsDone % Math.ceil(pulls / memorySamples) !== 0) return;
      memory.push({ pullsDone, processes: await Promise.all(apps.map(memoryOf)) });
    };
    await pMap(work.slice(0, pulls), checkAndSample, { concurrency: workers });
    return { seconds: (performance.now() - started) / 1000, timings, memory };
  } finally {
    await Promise.all(apps.map((app) => app.stop()));
    await Promise.all([redis.kill(), standIn.close()]);
  }
}

/** Throws if the check's result is wrong. */
async function timeCheck(github: StandIn, repository: Repository, number: number): Promise<Timing> {
  const { edits, hijacks } = changeNumber(number);
  const pull = repository.openPull(edits);
  const started = performance.now();
  const { milliseconds: answerMs } = await github.webhooks.deliver(pullRequestEvent(repository, pull));
  const run = await waitUntil("a check", () => repository.runsOn(pull.head).find(({ conclusion }) => conclusion));
  const checkMs = performance.now() - started;
  if (run.conclusion !== (hijacks ? "failure" : "success") || pull.reviewComments.length !== Number(hijacks)) {
    throw new Error(`Pull request ${number} got the wrong result: ${run.summary}`);
  }
  return { answerMs, checkMs };
}

async function memoryOf({ url }: AppProcess): Promise<MemorySample["processes"][number]> {
  return {
    residentBytes: await readMetric(url, "process_resident_memory_bytes"),
    heapBytes: await readMetric(url, "nodejs_heap_size_used_bytes"),
  };
}
