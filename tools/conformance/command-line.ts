import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../../src/errors.js";
import { RejectedError } from "./compiler/build.js";

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

export function positiveNumber(value: string): number {
  if (wholeNumber(value) === 0) throw new InvalidArgumentError("It must be above zero.");
  return Number(value);
}

export function percentage(value: string): number {
  if (!/^\d+(\.\d+)?$/.test(value) || Number(value) > 100) throw new InvalidArgumentError("It must be from 0 to 100.");
  return Number(value);
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Adds the options that `CodeBaseOptions` describes. */
export function withCodeBaseOptions(command: Command): Command {
  return command
    .option("-I, --import-path <dir>", "an import path, relative to the root (repeatable; default: the root)", collect)
    .option("--d-version <id>", "a version identifier to set (repeatable)", collect)
    .option("--unittest", "include unit tests")
    .option("--gdc-flag <flag>", "a flag for the compiler alone, such as -Jviews (repeatable)", collect);
}

/** Prints what a check found at fault, and makes the run fail if there is any. */
export function conclude(faults: readonly string[]): void {
  for (const fault of faults) console.log(`FAILED: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

export async function run(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof RejectedError)
      console.error(`error: the compiler rejects the code:\n${error.message.slice(0, 2000)}`);
    else if (error instanceof InputError) console.error(`error: ${error.message}`);
    else throw error;
    process.exitCode = 2;
  }
}
