import { createContext, Script } from "node:vm";

const call = new Script("work()");
const context = createContext();

/** Gives what went wrong, if anything did. Only a script's timeout can stop a loop that never yields. */
export function attempt(work: () => void, timeoutMs: number): string | undefined {
  context.work = work;
  try {
    call.runInContext(context, { timeout: timeoutMs, displayErrors: false });
    return undefined;
  } catch (error) {
    return (error instanceof Error && error.stack ? error.stack : String(error)).split("\n").slice(0, 4).join("\n");
  }
}
