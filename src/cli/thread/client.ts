import type { Worker } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-root.js";
import { showProgress } from "../progress.js";
import { answer } from "./answer.js";
import type { Message, Reply, Request, Tasks } from "./protocol.js";

/**
 * Runs the analysis, one task at a time. The front end can recurse deeply, and a thread is the only way to a larger
 * stack short of starting Node again. It also turns running out of memory into an error that can be reported.
 */
export class AnalysisThread {
  #worker: Worker | undefined;

  /** After a crash or a timeout, the next task gets a new thread. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Tasks[Name]["input"],
    timeoutSeconds?: number,
  ): Promise<Tasks[Name]["result"]> {
    const { Worker } = await import("node:worker_threads");
    this.#worker ??= new Worker(packagePath("dist", "thread.js"), { resourceLimits: { stackSizeMb: 64 } });
    const reply = await exchange(this.#worker, { name, input }, timeoutSeconds);
    if (reply.kind !== "done") await this.stop();
    return resultOf(reply);
  }

  /** For short tasks: starting the thread takes as long as starting Node, so it waits until the stack runs out. */
  async runIfNeeded<Name extends keyof Tasks>(name: Name, input: Tasks[Name]["input"]): Promise<Tasks[Name]["result"]> {
    const reply = await answer({ name, input });
    return ranOutOfStack(reply) ? this.run(name, input) : resultOf(reply);
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}

function resultOf<Result>(reply: Reply<Result>): Result {
  if (reply.kind === "done") return reply.result;
  throw reply.kind === "refused" ? new InputError(reply.message) : reply.error;
}

/** By its wording, because it can strike while a pattern is compiled or a file is read, and take their error's class. */
function ranOutOfStack(reply: Reply<unknown>): boolean {
  if (reply.kind === "done") return false;
  return /call stack size exceeded|stack overflow/i.test(
    reply.kind === "refused" ? reply.message : String(reply.error),
  );
}

const outOfMemory = "the analysis ran out of memory; NODE_OPTIONS=--max-old-space-size=MEGABYTES gives it more";

function exchange<Name extends keyof Tasks>(
  worker: Worker,
  request: Request<Name>,
  timeoutSeconds: number | undefined,
): Promise<Reply<Tasks[Name]["result"]>> {
  return new Promise((resolve) => {
    let clearProgress = (): void => {};
    const onMessage = (message: Message<Tasks[Name]["result"]>): void => {
      clearProgress();
      clearProgress = message.kind === "progress" ? showProgress(message.step) : () => {};
      if (message.kind !== "progress") settle(message);
    };
    const settle = (reply: Reply<Tasks[Name]["result"]>): void => {
      clearTimeout(timer);
      clearProgress();
      worker.off("message", onMessage).off("error", onError).off("exit", onExit);
      resolve(reply);
    };
    const refuse = (message: string): void => settle({ kind: "refused", message });
    const onError = (error: NodeJS.ErrnoException): void =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? refuse(outOfMemory) : settle({ kind: "crashed", error });
    const onExit = (): void => onError(new Error("the analysis stopped without an answer"));
    const timer = timeoutSeconds && setTimeout(refuse, timeoutSeconds * 1000, `it took more than ${timeoutSeconds} s`);
    worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(request);
  });
}
