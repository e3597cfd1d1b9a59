import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { packagePath } from "../../src/package-root.js";
import { AppProcess, isIdle } from "../stand-in/app-process.js";
import type { StandIn } from "../stand-in/github.js";
import { RedisServer } from "../stand-in/redis-server.js";
import { type RunningStandIn, serveStandIn } from "../stand-in/serve.js";

const workers = 2;
const settings = {
  BINDWATCH_RETRY_DELAY_MS: "20",
  BINDWATCH_RECOVERY_SECONDS: "3",
  BINDWATCH_LEASE_SECONDS: "4",
  // Small, so that repositories are evicted too.
  BINDWATCH_CACHE_MB: "8",
};

/** A server, its workers and Redis, each a process that can be killed. */
export class Cluster {
  /** The server first. */
  private readonly processes: AppProcess[] = [];
  private readonly endedLogs: string[][] = [];

  private constructor(
    private readonly github: StandIn,
    private readonly standIn: RunningStandIn,
    private readonly redis: RedisServer,
    private readonly scratch: string,
    private readonly script: string,
  ) {}

  static async start(github: StandIn, scratch: string): Promise<Cluster> {
    // Where it finds the packages that it imports.
    const script = packagePath("node_modules", ".cache", `bindwatch-soak-${process.pid}.mjs`);
    const entryPoints = [packagePath("tools", "soak", "service.ts")];
    await build({ entryPoints, outfile: script, bundle: true, platform: "node", format: "esm", packages: "external" });
    const cluster = new Cluster(github, await serveStandIn(github), await RedisServer.start(scratch), scratch, script);
    try {
      for (let index = 0; index <= workers; index++) await cluster.launch(index);
    } catch (error) {
      await cluster.stop();
      throw error;
    }
    return cluster;
  }

  get log(): string[] {
    return [...this.endedLogs, ...this.processes.map(({ log }) => log)].flat();
  }

  isIdle(): Promise<boolean> {
    return isIdle(this.processes[0]?.url ?? "");
  }

  killServer(): Promise<void> {
    return this.replace(0);
  }

  killWorker(choice: number): Promise<void> {
    return this.replace(1 + (choice % workers));
  }

  async restartRedis(downMs: number): Promise<void> {
    await this.redis.kill();
    await sleep(downMs);
    await this.redis.resume();
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map((app) => app.stop("SIGKILL")));
    await Promise.all([this.redis.kill(), this.standIn.close()]);
    rmSync(this.script, { force: true });
  }

  private async replace(index: number): Promise<void> {
    const victim = this.processes[index];
    await victim?.stop("SIGKILL");
    await this.launch(index);
    this.endedLogs.push(victim?.log ?? []);
  }

  private async launch(index: number): Promise<void> {
    const folder = join(this.scratch, String(index));
    mkdirSync(folder, { recursive: true });
    const own = { BINDWATCH_REDIS_URL: this.redis.url, BINDWATCH_CONCURRENCY: index === 0 ? "0" : "8" };
    const environment = { ...this.standIn.appEnvironment, ...settings, ...own };
    const app = await AppProcess.start(index === 0 ? "serve" : "worker", folder, environment, this.script);
    this.processes[index] = app;
    if (index === 0) this.github.webhooks.url = app.webhookUrl;
  }
}
