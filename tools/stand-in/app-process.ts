import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../../src/package-root.js";
import { webhookPath } from "../../src/server/http.js";

/** The built `bindwatch serve` or `bindwatch worker`, as an operator runs it. */
export class AppProcess {
  readonly log: string[] = [];
  url = "";

  private constructor(
    private readonly child: ChildProcess,
    private readonly exited: Promise<unknown>,
  ) {}

  /** `folder` is its working folder, and so holds its data. */
  static async start(
    command: "serve" | "worker",
    folder: string,
    environment: Readonly<Record<string, string>>,
    script: string = packagePath("dist", "cli.js"),
  ): Promise<AppProcess> {
    const env = { HOST: "127.0.0.1", PORT: "0", BINDWATCH_WORKER_PORT: "0", ...environment };
    const child = spawn(process.execPath, [script, command], { cwd: folder, env });
    const app = new AppProcess(child, once(child, "close"));
    await new Promise<void>((resolve, reject) => {
      for (const input of [child.stdout, child.stderr]) {
        createInterface({ input }).on("line", (line) => {
          app.log.push(line);
          if (!line.includes('"msg":"Started"')) return;
          app.url = `http://127.0.0.1:${JSON.parse(line).port}`;
          resolve();
        });
      }
      app.exited.then(() =>
        reject(new Error(`bindwatch ${command} exited with ${child.exitCode}: ${app.log.join("\n")}`)),
      );
    });
    return app;
  }

  get webhookUrl(): string {
    return this.url + webhookPath;
  }

  /** Gives its exit status. */
  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    this.child.kill(signal);
    await this.exited;
    return this.child.exitCode;
  }
}

/** The sum of the series that start with `name`. */
export async function readMetric(url: string, name: string): Promise<number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n").filter((line) => line.startsWith(name));
  return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** False while the queue cannot be reached, too. */
export async function isIdle(url: string): Promise<boolean> {
  const states = (await (await fetch(`${url}/metrics`)).text()).match(/^bindwatch_queue_jobs.*/gm);
  return states?.every((line) => line.endsWith(" 0")) ?? false;
}

/** Gives the first truthy value of `condition`. */
export async function waitUntil<T>(
  what: string,
  condition: () => T | undefined | Promise<T | undefined>,
  timeoutMs = 50_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  while (Date.now() <= deadline) {
    const value = await condition();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Timed out waiting for ${what}`);
}
