import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Cost {
  readonly seconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

export interface Measurement extends Cost {
  readonly output: string;
}

/** Times one whole process. Its output goes to a file, so that reading it is not part of the time. */
export function measure(command: readonly string[], cwd: string, scratch: string, allowed = [0]): Measurement {
  const [memoryFile, outputFile] = [join(scratch, "memory"), join(scratch, "output")];
  const output = openSync(outputFile, "w");
  const env = { ...process.env, BINDWATCH_CACHE_DIR: join(scratch, "cache") };
  const started = performance.now();
  const result = spawnSync("time", ["-q", "-f", "%M", "-o", memoryFile, ...command], {
    cwd,
    env,
    stdio: ["ignore", output, "pipe"],
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  if (result.error) throw new Error(`cannot run GNU time (Debian's package "time"): ${result.error.message}`);
  if (!allowed.includes(result.status ?? -1)) {
    throw new Error(`${command.slice(0, 6).join(" ")} ended with ${result.status}: ${result.stderr.subarray(-1000)}`);
  }
  const megabytes = (Number(readFileSync(memoryFile, "utf8")) * 1024) / 1e6;
  return { seconds, megabytes, output: readFileSync(outputFile, "utf8") };
}

/** The median time and the highest peak. */
export function typical(costs: readonly Cost[]): Cost {
  const times = costs.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const middle = times.slice(Math.floor((times.length - 1) / 2), Math.floor(times.length / 2) + 1);
  return {
    seconds: middle.reduce((a, b) => a + b) / middle.length,
    megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)),
  };
}

/** Two processes, one after the other. */
export function inSequence(first: Cost, second: Cost): Cost {
  return { seconds: first.seconds + second.seconds, megabytes: Math.max(first.megabytes, second.megabytes) };
}

export function describe({ seconds, megabytes }: Cost): string {
  return `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
}
