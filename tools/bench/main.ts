import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { Argument, program } from "commander";
import { positiveInteger } from "../../src/cli/argument-parsers.js";
import { Bench, type BenchOptions } from "./bench.js";
import { describe } from "./measure.js";
import { type Row, rows } from "./rows.js";

/** A missed target is a result. Only a wrong answer or a failed process fails the run. */
function cells(row: Row, bench: Bench): string[] {
  if (row.needsDub && bench.options.dub === undefined) return ["", "", "skipped: it needs --dub", "", ""];
  try {
    const { cost, baseline, outcome, target, met } = row.run(bench);
    return [describe(cost), baseline, outcome, target, met ? "yes" : "no"];
  } catch (error) {
    process.exitCode = 1;
    return ["", "", `failed: ${error instanceof Error ? error.message : error}`, "", "no"];
  }
}

program
  .name("npm run bench --")
  .description("Times whole bindwatch processes beside `ldc2 -o-` on both sides. Needs ldc2, gdc, git and GNU time.")
  .addArgument(new Argument("[rows...]", "default: all").choices(rows.map(({ name }) => name)))
  .option("--dub <dir>", "a clone of dlang/dub")
  .option("--dub-revision <rev>", "the newest commit of dub to check", "ee9f0ac1")
  .option("--commits <n>", "how many of dub's commits", positiveInteger, 50)
  .option("--phobos <dir>", "the folder that holds std/ (default: gdc's)")
  .option("--runs <n>", "how often to run each process; the median time and the highest peak count", positiveInteger, 5)
  .option("--slow-runs <n>", "the same for the compiler, popular-name and bindings-scale", positiveInteger, 1)
  .action((names: string[], options: BenchOptions) => {
    const bench = new Bench(options, mkdtempSync(join(tmpdir(), "bindwatch-bench-")));
    const memory = Math.round(totalmem() / 2 ** 30);
    console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.version}\n`);
    console.log("| Row | bindwatch | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|");
    try {
      for (const row of rows.filter(({ name }) => names.length === 0 || names.includes(name))) {
        console.log(`| ${[row.name, ...cells(row, bench)].join(" | ")} |`);
      }
    } finally {
      rmSync(bench.scratch, { recursive: true, force: true });
    }
  })
  .parse();
