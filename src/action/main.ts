import { inspect } from "node:util";
import { InputError } from "../errors.js";
import { workflowCommand } from "../reporters/workflow-commands.js";
import { runAction } from "./run-action.js";
import { readRunnerEnvironment } from "./runner-environment.js";
import { restoreCache } from "./saved-cache.js";

const print = (text: string): void => void process.stdout.write(text);

try {
  const environment = readRunnerEnvironment(process.env);
  const cacheFolder = environment.subject && (await restoreCache(process.env));
  process.exitCode = await runAction({ ...environment, cacheFolder }, print);
} catch (error) {
  print(workflowCommand("error", { title: "bindwatch" }, error instanceof InputError ? error.message : inspect(error)));
  process.exitCode = 2;
}
