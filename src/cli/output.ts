import { InputError } from "../errors.js";
import { printable } from "../reporters/printable.js";

// Each write's own callback reports its failure; without a listener, Node would crash on it as well.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

/** Resolves once the text has left the process; with false when the reader, such as `head`, has gone. */
export function print(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve(true);
      else if (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED") resolve(false);
      else reject(new InputError(`cannot write the output: ${error.message}`));
    });
  });
}

export function printError(message: string): void {
  process.stderr.write(`bindwatch: ${printable(message.trim().replace(/\s*\n\s*/g, " "))}\n`);
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

export function wantsColour(): boolean {
  return isTerminal(process.stdout) && !process.env.NO_COLOR;
}

/** One line for any failure. A fault of our own also prints its stack trace when that is asked for. */
export function describeFailure(error: unknown): string {
  // By name, because the App is built apart and has a class of its own.
  if (error instanceof Error && error.name === "InputError") return error.message;
  const message = `internal error: ${error instanceof Error ? error.message : String(error)}`;
  if (!process.env.BINDWATCH_DEBUG) return `${message} (BINDWATCH_DEBUG=1 prints a stack trace)`;
  if (error instanceof Error) process.stderr.write(`${error.stack?.split("\n").map(printable).join("\n")}\n`);
  return message;
}
