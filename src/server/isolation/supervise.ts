import { Worker } from "node:worker_threads";
import { stackFrames } from "../stack-frames.js";
import type { AnalysisMessage, AnalysisTask } from "./protocol.js";

/** As deep as the command line's, so that both give the same answers. */
const stackSizeMb = 64;
const memoryPollMs = 50;

/**
 * The main thread of the analysis process. It runs `script` in a worker and stays free to relay messages, to watch
 * the memory that the heap limit cannot see, such as the parser's, and to notice that its parent has died.
 */
export function supervise(script: URL): void {
  const send = (message: AnalysisMessage): void => void process.send?.(message);
  const die = (): void => void process.kill(process.pid, "SIGKILL");
  // When a whole service is told to stop, it is for the parent to decide whether we may finish.
  process.on("SIGINT", () => {}).on("SIGTERM", () => {});
  process.on("disconnect", die).on("error", die);

  process.once("message", (task: AnalysisTask) => {
    const { memoryMb } = task.settings;
    const resourceLimits = { stackSizeMb, maxOldGenerationSizeMb: memoryMb };
    const worker = new Worker(script, { workerData: task, resourceLimits });
    process.on("message", (answer) => worker.postMessage(answer));
    worker.on("message", send);
    let ending: AnalysisMessage = { kind: "crash", type: "EarlyExit", frames: [] };
    worker.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") ending = { kind: "out-of-memory" };
      else ending = { kind: "crash", type: error.name, frames: stackFrames(error) };
    });
    worker.on("exit", () => send(ending));
    setInterval(() => {
      if (process.memoryUsage.rss() > memoryMb * 1024 * 1024) send({ kind: "out-of-memory" });
    }, memoryPollMs);
  });
}
