import { parentPort } from "node:worker_threads";
import { loadBundle } from "../load-bundle.js";
import type { Request } from "./protocol.js";

const { answer } = loadBundle();
parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await answer(request)));
