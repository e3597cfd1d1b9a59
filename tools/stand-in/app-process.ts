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
  ): Promise<AppProcess> {
    const env = { HOST: "127.0.0.1", PORT: "0", BINDWATCH_WORKER_PORT: "0", ...environment };
    const child = spawn(process.execPath, [packagePath("dist", "cli.js"), command], { cwd: folder, env });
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

  /** The sum of the series that start with `name`. */
  async metric(name: string): Promise<number> {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split("\n");
    return lines.filter((line) => line.startsWith(name)).reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
  }

  /** Gives its exit status. */
  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    this.child.kill(signal);
    await this.exited;
    return this.child.exitCode;
  }
}

export async function waitUntil(what: string, condition: () => unknown, timeoutMs = 60_000): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}`);
    await sleep(10);
  }
}
