import { type DestinationStream, type Logger, pino } from "pino";
import { statusOf } from "../github/errors.js";
import { stackFrames } from "./stack-frames.js";

/** JSON lines. */
export function createLog(level: string, destination?: DestinationStream): Logger {
  return pino(
    { level, formatters: { level: (name) => ({ level: name }) }, serializers: { err: describe } },
    destination,
  );
}

/** Octokit's and Probot's errors carry whole requests and payloads, with source text in them, so little is kept. */
function describe(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  // GitHub's refusals go on to quote what they refused, as JSON.
  const [message = ""] = error.message.split(/[\n{"]/);
  return { type: error.name, message: message.slice(0, 200), status: statusOf(error), frames: stackFrames(error) };
}
