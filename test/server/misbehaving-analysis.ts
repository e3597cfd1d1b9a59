import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { emptyReport } from "../../src/findings/report.js";
import { supervise } from "../../src/server/isolation/supervise.js";

// An analysis process with the real supervisor, whose worker does what its repository is named after.
const hoard = [];
const behaviours = {
  "crash-natively": () => process.kill(process.pid, "SIGKILL"),
  throw: () => JSON.parse("confidential source"),
  "never-end": () => {
    writeFileSync(join(workerData.request.blobFolder, "pid"), String(process.pid));
    for (;;);
  },
  "fill-the-heap": () => {
    for (;;) hoard.push(new Array(100_000).fill(1.5));
  },
  "fill-native-memory": () => {
    while (hoard.length < 40) hoard.push(Buffer.alloc(10_000_000, 1));
    for (;;);
  },
  behave: () => parentPort.postMessage({ kind: "report", report: { ...emptyReport, notes: Object.keys(process.env) } }),
};

if (parentPort) behaviours[workerData.request.repository.repo]();
else supervise(new URL(import.meta.url));
