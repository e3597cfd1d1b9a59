import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { InputError } from "../../errors.js";
import { errorCode } from "../disk.js";

export interface GitResult {
  readonly ok: boolean;
  /** Whether git was stopped because it printed more than was allowed. */
  readonly overflowed: boolean;
  readonly output: Buffer;
  /** The first line of git's error message. */
  readonly complaint: string;
}

export interface GitInput {
  readonly input?: string;
  readonly maxBytes?: number;
}

/**
 * Runs git in one folder. Only commands that read are ever given to it, and none of those that pass files through
 * the repository's filters, such as `status` and `diff`.
 */
export class Git {
  constructor(
    readonly folder: string,
    readonly environment: NodeJS.ProcessEnv,
  ) {}

  attempt(args: readonly string[], { input, maxBytes = 256 * 1024 * 1024 }: GitInput = {}): GitResult {
    const result = spawnSync("git", ["-C", this.folder, "-c", "core.fsmonitor=", "--no-optional-locks", ...args], {
      // Windows looks for a program in the working folder first, and that may be the analysed code.
      cwd: dirname(process.execPath),
      env: this.environment,
      input,
      maxBuffer: maxBytes,
    });
    if (errorCode(result.error) === "ENOENT") throw new InputError("git is not installed, or not on the PATH");
    const overflowed = errorCode(result.error) === "ENOBUFS";
    if (result.error && result.status === null && !overflowed) throw result.error;
    const complaint = /^(?:fatal|error): (.*)/m.exec(result.stderr.toString())?.[1] ?? "no reason given";
    return { ok: result.status === 0 && !overflowed, overflowed, output: result.stdout, complaint };
  }

  /** The output without its last line ending, or undefined if the command fails. */
  ask(...args: readonly string[]): string | undefined {
    const result = this.attempt(args);
    return result.ok ? result.output.toString().replace(/\n$/, "") : undefined;
  }

  /** The output with one character for each byte, which keeps file names that are not UTF-8 whole. */
  list(...args: readonly string[]): string {
    return this.#output(args).toString("latin1");
  }

  run(...args: readonly string[]): string {
    return this.#output(args).toString();
  }

  #output(args: readonly string[]): Buffer {
    const result = this.attempt(args);
    if (!result.ok) throw new InputError(`git ${args[0]} failed in ${this.folder}: ${result.complaint}`);
    return result.output;
  }
}
