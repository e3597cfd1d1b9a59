import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Command, InvalidArgumentError, Option } from "commander";
import { attempt } from "./attempt.js";
import { inputFor } from "./mutate.js";
import { allTargets } from "./targets.js";

const timeoutMs = 20_000;
const maxFailures = 20;

function count(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

const targets = allTargets();
const { seed, runs, only } = new Command("npm run fuzz --")
  .description("Feeds damaged input to each reader, and fails if one crashes or hangs.")
  .option("--seed <number>", "of the first input; each next one has the next", count, 1)
  .option("--runs <number>", "inputs for each reader", count, 1500)
  .addOption(new Option("--only <reader>").choices(targets.map(({ name }) => name)))
  .parse()
  .opts<{ seed: number; runs: number; only?: string }>();

let keptIn: string | undefined;
for (const { name, material, run } of targets.filter((target) => only === undefined || target.name === only)) {
  let failures = 0;
  let slowest = { ms: 0, seed };
  let next = seed;
  for (; next < seed + runs && failures < maxFailures; next++) {
    const input = inputFor(next, material);
    const started = performance.now();
    const failure = attempt(() => run(input), timeoutMs);
    const ms = Math.round(performance.now() - started);
    if (ms > slowest.ms) slowest = { ms, seed: next };
    if (failure) {
      failures++;
      keptIn ??= mkdtempSync(join(tmpdir(), "bindwatch-fuzz-"));
      writeFileSync(join(keptIn, `${name}-${next}`), input);
      console.log(`--only ${name} --seed ${next} --runs 1 (kept in ${keptIn})\n${failure}\n`);
      process.exitCode = 1;
    }
    // Lets tree-sitter's trees be freed.
    await setImmediate();
  }
  console.log(
    `${name}: ${next - seed} inputs, ${failures} failed; the slowest took ${slowest.ms} ms (seed ${slowest.seed})`,
  );
}
