import { parentPort } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { runCheck } from "../tasks/check.js";
import { checkCommit, planHistory } from "../tasks/history.js";
import type { Reply, Request, Tasks } from "./protocol.js";

const tasks: { [Name in keyof Tasks]: (input: Tasks[Name]["input"]) => Promise<Tasks[Name]["result"]> } = {
  check: runCheck,
  planHistory,
  checkCommit,
  // These load the whole front end, which a check of a change without D code never needs.
  bindings: async (input) => (await import("../tasks/bindings.js")).runBindings(input),
  explain: async (input) => (await import("../tasks/explain.js")).runExplain(input),
};

async function answer<Name extends keyof Tasks>({ name, input }: Request<Name>): Promise<Reply<Tasks[Name]["result"]>> {
  try {
    return { kind: "done", result: await tasks[name](input) };
  } catch (error) {
    return error instanceof InputError ? { kind: "refused", message: error.message } : { kind: "crashed", error };
  }
}

parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await answer(request)));
