import { inspect } from "node:util";
import { InputError } from "../errors.js";
import { workflowCommand } from "../reporters/workflow-commands.js";
import { runAction } from "./run-action.js";
import { readRunnerEnvironment } from "./runner-environment.js";

const print = (text: string): void => void process.stdout.write(text);

try {
  process.exitCode = await runAction(readRunnerEnvironment(process.env), print);
} catch (error) {
  print(workflowCommand("error", { title: "bindwatch" }, error instanceof InputError ? error.message : inspect(error)));
  process.exitCode = 2;
}
