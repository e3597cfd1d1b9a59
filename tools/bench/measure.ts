import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Cost {
  readonly seconds: number;
  /** User and system time of all its threads and children. */
  readonly cpuSeconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

export interface Measurement extends Cost {
  readonly output: string;
}

const limitSeconds = 300;
const statusOfTimeout = 124;

/** Times one whole process. Its output goes to a file, so that reading it is not part of the time. */
export function measure(command: readonly string[], cwd: string, scratch: string, allowed = [0]): Measurement {
  const [usageFile, outputFile] = [join(scratch, "usage"), join(scratch, "output")];
  const output = openSync(outputFile, "w");
  // Node's own settings are left out: NODE_EXTRA_CA_CERTS alone can double the time that it takes to start.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_"));
  const env = { ...Object.fromEntries(inherited), BINDWATCH_CACHE_DIR: join(scratch, "cache") };
  const started = performance.now();
  const result = spawnSync(
    "time",
    ["-q", "-f", "%U %S %M", "-o", usageFile, "timeout", `${limitSeconds}`, ...command],
    {
      cwd,
      env,
      stdio: ["ignore", output, "pipe"],
    },
  );
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  if (result.error) throw new Error(`cannot run GNU time (Debian's package "time"): ${result.error.message}`);
  const name = command.slice(0, 8).join(" ");
  if (result.status === statusOfTimeout) throw new Error(`${name} took more than ${limitSeconds} s`);
  if (!allowed.includes(result.status ?? -1)) {
    throw new Error(`${name} ended with ${result.status}: ${result.stderr.subarray(-1000)}`);
  }
  const [user = 0, system = 0, kibibytes = 0] = readFileSync(usageFile, "utf8").split(" ").map(Number);
  return {
    seconds,
    cpuSeconds: user + system,
    megabytes: (kibibytes * 1024) / 1e6,
    output: readFileSync(outputFile, "utf8"),
  };
}

function median(values: readonly number[]): number {
  const middle = values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1);
  return middle.reduce((a, b) => a + b) / middle.length;
}

/** The median times and the highest peak. */
export function typical(costs: readonly Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    cpuSeconds: median(costs.map(({ cpuSeconds }) => cpuSeconds)),
    megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)),
  };
}

/** Two processes, one after the other. */
export function inSequence(first: Cost, second: Cost): Cost {
  return {
    seconds: first.seconds + second.seconds,
    cpuSeconds: first.cpuSeconds + second.cpuSeconds,
    megabytes: Math.max(first.megabytes, second.megabytes),
  };
}

export function describe({ seconds, cpuSeconds, megabytes }: Cost): string {
  return `${seconds.toFixed(2)} s (CPU ${cpuSeconds.toFixed(2)} s), ${Math.round(megabytes)} MB`;
}
