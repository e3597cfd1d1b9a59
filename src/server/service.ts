import { join } from "node:path";
import type { Logger } from "pino";
import { InputError } from "../errors.js";
import { publicAccess } from "../github/contents/tarball.js";
import { AppClients } from "./app-clients.js";
import { Cache } from "./cache.js";
import { closeServer, listen, portOf, route, webhookPath } from "./http.js";
import { isolatedAnalyser } from "./isolation/isolated-analyser.js";
import { JobRunner } from "./job-runner.js";
import { Metrics } from "./metrics.js";
import { createProbot } from "./probot.js";
import { FileQueue } from "./queue/file-queue.js";
import type { JobQueue } from "./queue/queue.js";
import { keepRecovering } from "./recovery.js";
import type { Settings } from "./settings.js";
import type { RunnerParts } from "./turn.js";
import { receiveWebhooks } from "./webhooks.js";

/** A server receives webhooks and works on them; a worker only works. */
export type Role = "server" | "worker";

export interface Service {
  readonly port: number | undefined;
  stop(): Promise<void>;
}

const cacheTrimMs = 3600 * 1000;

export async function startService(
  role: Role,
  settings: Settings,
  log: Logger,
  analyserFor?: RunnerParts["analyserFor"],
): Promise<Service> {
  checkSettings(role, settings);
  const metrics = new Metrics();
  const probot = await createProbot(settings, log).ready();
  const clients = new AppClients(settings, metrics, log);
  const [cache, queue] = await openStorage(settings, log);
  metrics.observe(queue, () => cache.bytes);

  if (role === "server") receiveWebhooks(probot, queue, metrics, log);
  const webhooks = role === "server" ? await probot.getNodeMiddleware({ path: webhookPath }) : undefined;
  const wantedPort = role === "server" ? settings.port : settings.workerPort;
  const server =
    wantedPort === undefined
      ? undefined
      : await listen(route({ queue, metrics, webhooks }), settings.host, wantedPort).catch(async (error: unknown) => {
          await queue.close(0);
          throw error;
        });

  analyserFor ??= isolatedAnalysers(settings, metrics);
  const runner = new JobRunner({ settings, clients, queue, cache, metrics, log, analyserFor });
  if (settings.concurrency > 0) queue.consume((job, attempt) => runner.handle(job, attempt), settings.concurrency);
  const trimming = setInterval(() => void cache.trim(), cacheTrimMs);
  const stopping = new AbortController();
  const { signal } = stopping;
  if (role === "server" && settings.recoveryMs > 0) {
    void keepRecovering(clients.asApp(signal), settings.recoveryMs, { signal, metrics, log });
  }

  const port = server && portOf(server);
  log.info({ role, host: settings.host, port, queue: settings.redisUrl ? "redis" : "files" }, "Started");
  return {
    port,
    async stop(): Promise<void> {
      stopping.abort();
      clearInterval(trimming);
      if (server) await closeServer(server);
      await queue.close(settings.shutdownMs);
      log.info("Stopped");
    },
  };
}

function checkSettings(role: Role, { webhookSecret, redisUrl, concurrency }: Settings): void {
  // Probot would fall back on "development", with which anyone could forge an event.
  if (role === "server" && (webhookSecret === undefined || webhookSecret === "development")) {
    throw new InputError("WEBHOOK_SECRET must be set to the App's webhook secret, and may not be `development`");
  }
  if (role === "worker" && redisUrl === undefined) {
    throw new InputError("a worker needs BINDWATCH_REDIS_URL; without Redis, `bindwatch serve` does all the work");
  }
  if (concurrency === 0 && (role === "worker" || redisUrl === undefined)) {
    throw new InputError("BINDWATCH_CONCURRENCY may be 0 only for a server that has workers");
  }
}

async function openStorage(settings: Settings, log: Logger): Promise<[Cache, JobQueue]> {
  const { dataFolder, redisUrl } = settings;
  const unusable = (error: unknown): never => {
    throw new InputError(`cannot use BINDWATCH_DATA_DIR: ${error instanceof Error ? error.message : error}`);
  };
  const openCache = (): Promise<Cache> => Cache.open(join(dataFolder, "cache"), settings.cacheBytes).catch(unusable);
  if (redisUrl === undefined) {
    // The queue first, because it locks out a second server, which must not trim the first one's cache.
    const queue = await FileQueue.open(join(dataFolder, "queue"), log).catch(unusable);
    return [await openCache(), queue];
  }
  const cache = await openCache();
  const { RedisQueue } = await import("./queue/redis-queue.js");
  const queue = new RedisQueue(redisUrl, settings.leaseMs, log);
  await queue.ready(5000);
  return [cache, queue];
}

function isolatedAnalysers(settings: Settings, metrics: Metrics): RunnerParts["analyserFor"] {
  const { timeoutMs, memoryMb, registryUrl, publicUrl, webUrl } = settings;
  return (repository, folders, log, insists) => {
    const analyse = isolatedAnalyser({
      timeoutMs,
      memoryMb,
      registryUrl,
      publicUrl,
      github: publicAccess(repository.octokit, webUrl, insists),
      syntaxFolder: join(folders.own, "syntax"),
      downloadFolder: folders.shared,
      onCrash: (crash) => log.error({ crash }, "The analysis crashed"),
    });
    return (request, signal) => {
      const stopTimer = metrics.analysisSeconds.startTimer();
      return analyse(request, signal).finally(stopTimer);
    };
  };
}
