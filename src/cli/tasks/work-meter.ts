import { writeSync } from "node:fs";
import { isatty } from "node:tty";

const stderr = 2;
const clearLine = "\r\x1b[K";

/** Shows how far a long analysis has come, on a terminal only. It writes at once, as the analysis never yields. */
export class WorkMeter {
  private isShown = false;

  readonly show = (evaluated: number): void => {
    if (!isatty(stderr)) return;
    this.isShown = true;
    writeSync(stderr, `${clearLine}Resolving calls: ${evaluated.toLocaleString("en")} expressions`);
  };

  clear(): void {
    if (this.isShown) writeSync(stderr, clearLine);
  }
}
