import { InputError } from "../../errors.js";
import { tuneCompiler } from "../../tuning.js";
import type { Progress, Reply, Request, Tasks } from "./protocol.js";

// Each is loaded on demand: most need the whole front end, which a check of a change without D code never does.
const tasks: {
  [Name in keyof Tasks]: (input: Tasks[Name]["input"], progress: Progress) => Promise<Tasks[Name]["result"]>;
} = {
  check: async (input) => (await import("../tasks/check.js")).checkOwnCode(input),
  dependent: async (input) => (await import("../tasks/dependent.js")).runDependent(input),
  upgrade: async (input, progress) => (await import("../tasks/upgrade.js")).runUpgrade(input, progress),
  bindings: async (input) => (await import("../tasks/bindings.js")).runBindings(input),
  explain: async (input) => (await import("../tasks/explain.js")).runExplain(input),
  planHistory: async (input) => (await import("../tasks/history.js")).planHistory(input),
  checkCommit: async (input) => (await import("../tasks/history.js")).checkCommit(input),
};

/** Runs one task on the calling thread. It never throws. */
export async function answer<Name extends keyof Tasks>(
  { name, input }: Request<Name>,
  progress: Progress = () => {},
): Promise<Reply<Tasks[Name]["result"]>> {
  tuneCompiler();
  try {
    return { kind: "done", result: await tasks[name](input, progress) };
  } catch (error) {
    return error instanceof InputError ? { kind: "refused", message: error.message } : { kind: "crashed", error };
  }
}
