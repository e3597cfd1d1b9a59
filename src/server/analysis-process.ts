import { parentPort, workerData } from "node:worker_threads";

// One script for both threads of the process, of which only the worker loads the analysis.
if (parentPort) {
  const { runTask } = await import("./isolation/run-task.js");
  await runTask(workerData, parentPort);
} else {
  const { supervise } = await import("./isolation/supervise.js");
  supervise(new URL(import.meta.url));
}
