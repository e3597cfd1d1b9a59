import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InvalidArgumentError, program } from "commander";
import { runSoak, type SoakOptions } from "./run-soak.js";

function wholeNumber(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(value);
}

await program
  .name("npm run soak --")
  .description("Runs the App against a stand-in for GitHub that misbehaves, while killing its processes and Redis.")
  .option("--seed <number>", "fixes the stories and the order of faults", wholeNumber, 1)
  .option("--deliveries <number>", "how many webhooks to send, at least", wholeNumber, 10_000)
  .option("--kill-every <number>", "deliveries from one kill to the next", wholeNumber, 200)
  .action(async (options: SoakOptions) => {
    const scratch = mkdtempSync(join(tmpdir(), "bindwatch-soak-"));
    try {
      const { counts, faults, evidence } = await runSoak(options, scratch, console.log);
      for (const what of [...counts.keys()].sort()) console.log(`${String(counts.get(what)).padStart(7)}  ${what}`);
      for (const line of [...evidence, ...faults]) console.error(line);
      console.log(`Seed ${options.seed}: ${faults.length} wrong endings.`);
      if (faults.length > 0) process.exitCode = 1;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  })
  .parseAsync();
