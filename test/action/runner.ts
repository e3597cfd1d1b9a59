import { resolve } from "node:path";
import { runJob } from "../../tools/stand-in/runner.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

/** By default the Action is this checkout, which is built already. */
export function runSteps(job, folder = temporaryFolder()) {
  return runJob({ actionPath: resolve("."), ...job }, folder);
}
