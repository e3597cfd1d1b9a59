import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeServer, listen, portOf } from "../../src/server/http.js";

/** A `redis-server` of our own on loopback, as durable as the deployment page asks. */
export class RedisServer {
  private child: ChildProcess | undefined;

  private constructor(
    private readonly folder: string,
    private readonly port: number,
  ) {}

  static async start(folder: string): Promise<RedisServer> {
    const probe = await listen(() => {}, "127.0.0.1", 0);
    const server = new RedisServer(folder, portOf(probe));
    await closeServer(probe);
    await server.resume();
    return server;
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  /** On the same port and data as before. */
  resume(): Promise<void> {
    const storage = ["--dir", this.folder, "--appendonly", "yes", "--appendfsync", "always", "--save", ""];
    const child = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(this.port), ...storage]);
    this.child = child;
    return new Promise((resolve, reject) => {
      let output = "";
      child.stdout.on("data", (chunk) => {
        output += chunk;
        if (output.includes("Ready to accept connections")) resolve();
      });
      child.on("error", () => reject(new Error("redis-server must be on the PATH")));
      child.on("close", () => reject(new Error(`redis-server exited: ${output}`)));
    });
  }

  async kill(): Promise<void> {
    if (this.child?.kill("SIGKILL")) await once(this.child, "close");
  }
}
