import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { InvalidArgumentError, program } from "commander";
import { InputError } from "../../src/errors.js";
import { type BenchOptions, type BenchResult, runBench } from "./run-bench.js";

function wholeNumber(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(value);
}

function spread(milliseconds: readonly number[]): string {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (share: number): string => `${Math.round(sorted[Math.ceil(share * sorted.length) - 1] ?? 0)} ms`;
  return `median ${at(0.5)}, 99th percentile ${at(0.99)}, longest ${at(1)}`;
}

function report({ pulls, workers }: BenchOptions, { seconds, timings, memory }: BenchResult): void {
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.version}, load average ${loadavg()[1]?.toFixed(1)}`);
  console.log(`${pulls} pull requests in ${Math.round(seconds)} s over ${workers} workers`);
  console.log(`For each worker: ${Math.round((pulls / workers / seconds) * 60)} a minute`);
  console.log(`Webhook answered: ${spread(timings.map(({ answerMs }) => answerMs))}`);
  console.log(`Check completed: ${spread(timings.map(({ checkMs }) => checkMs))}`);
  console.log("\nMiB resident (heap in use) of the server, then of each worker:");
  const mebibytes = (bytes: number): number => Math.round(bytes / 2 ** 20);
  for (const { pullsDone, processes } of memory) {
    const cells = processes.map(
      ({ residentBytes, heapBytes }) => `${mebibytes(residentBytes)} (${mebibytes(heapBytes)})`,
    );
    console.log([`after ${pullsDone}`, ...cells].map((cell) => cell.padStart(12)).join(""));
  }
}

await program
  .name("npm run bench:server --")
  .description("Times the server and its workers against a stand-in for GitHub on loopback. Needs redis-server.")
  .option("--pulls <n>", "how many pull requests", wholeNumber, 1000)
  .option("--workers <n>", "how many workers, each with one job at a time", wholeNumber, 2)
  .option("--stdlib <dir>", "a folder for the stand-in to serve as Phobos and druntime (default: none)")
  .action(async (options: BenchOptions) => {
    const scratch = mkdtempSync(join(tmpdir(), "bindwatch-server-bench-"));
    try {
      report(options, await runBench(options, scratch));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(error.message);
      process.exitCode = 2;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  })
  .parseAsync();
