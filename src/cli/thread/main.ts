import { parentPort } from "node:worker_threads";
import { loadBundle } from "../load-bundle.js";
import type { Progress, Request } from "./protocol.js";

const { answer } = loadBundle();
const progress: Progress = (step) => parentPort?.postMessage({ kind: "progress", step });
parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await answer(request, progress)));
