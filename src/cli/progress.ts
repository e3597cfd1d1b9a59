import { printable, truncate } from "../reporters/printable.js";
import { isTerminal } from "./output.js";

/** A log gets a line for each step. On a terminal the line stays only until the returned function is called. */
export function showProgress(step: string): () => void {
  const { stderr } = process;
  if (!isTerminal(stderr)) {
    stderr.write(`${printable(step)}\n`);
    return () => {};
  }
  stderr.write(truncate(printable(step), (stderr.columns || 80) - 1));
  return () => stderr.cursorTo(0) && stderr.clearLine(0);
}
