import { Worker } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-root.js";
import type { Reply, Request, Tasks } from "./protocol.js";

/**
 * Runs the analysis, one task at a time. The front end recurses deeply, and a thread is the only way to a larger stack
 * short of starting Node again. It also turns running out of memory into an error that can be reported.
 */
export class AnalysisThread {
  #worker: Worker | undefined;

  /** Starting takes as long as starting Node, so it pays to do it before the first task is known. */
  start(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(packagePath("dist", "thread", "boot.cjs"), { resourceLimits: { stackSizeMb: 64 } });
    // If it fails while no task is listening, the next task starts another and reports what happens to that one.
    worker.on("error", () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
    this.#worker = worker;
    return worker;
  }

  /** After a crash or a timeout, the next task gets a new thread. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Tasks[Name]["input"],
    timeoutSeconds?: number,
  ): Promise<Tasks[Name]["result"]> {
    const reply = await exchange(this.start(), { name, input }, timeoutSeconds);
    if (reply.kind === "done") return reply.result;
    await this.stop();
    throw reply.kind === "refused" ? new InputError(reply.message) : reply.error;
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}

const outOfMemory = "the analysis ran out of memory; NODE_OPTIONS=--max-old-space-size=MEGABYTES gives it more";

function exchange<Name extends keyof Tasks>(
  worker: Worker,
  request: Request<Name>,
  timeoutSeconds: number | undefined,
): Promise<Reply<Tasks[Name]["result"]>> {
  return new Promise((resolve) => {
    const settle = (reply: Reply<Tasks[Name]["result"]>): void => {
      clearTimeout(timer);
      worker.off("message", settle).off("error", onError).off("exit", onExit);
      resolve(reply);
    };
    const refuse = (message: string): void => settle({ kind: "refused", message });
    const onError = (error: NodeJS.ErrnoException): void =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? refuse(outOfMemory) : settle({ kind: "crashed", error });
    const onExit = (): void => onError(new Error("the analysis stopped without an answer"));
    const timer = timeoutSeconds && setTimeout(refuse, timeoutSeconds * 1000, `it took more than ${timeoutSeconds} s`);
    worker.on("message", settle).on("error", onError).on("exit", onExit).postMessage(request);
  });
}
