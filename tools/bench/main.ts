import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { positiveInteger } from "../../src/cli/argument-parsers.js";
import { collect } from "../conformance/command-line.js";
import { Bench, type BenchOptions } from "./bench.js";
import { describe } from "./measure.js";
import type { Row } from "./result.js";
import { rowsFor } from "./rows.js";

/** A missed target is a result. Only a wrong answer or a failed process fails the run. */
function cells(row: Row, bench: Bench): string[] {
  if (row.lacks) return ["", "", `skipped: it needs ${row.lacks}`, "", ""];
  try {
    const { cost, baseline, outcome, target, met } = row.run(bench);
    return [describe(cost), baseline, outcome, target, met ? "yes" : "no"];
  } catch (error) {
    process.exitCode = 1;
    return ["", "", `failed: ${error instanceof Error ? error.message : error}`, "", "no"];
  }
}

function select(rows: readonly Row[], prefixes: readonly string[]): readonly Row[] {
  const selected = prefixes.flatMap((prefix) => {
    const matches = rows.filter(({ name }) => name.startsWith(prefix));
    if (matches.length > 0) return matches;
    return program.error(`error: no row starts with ${prefix}. There are: ${rows.map(({ name }) => name).join(", ")}`);
  });
  return prefixes.length === 0 ? rows : [...new Set(selected)];
}

program
  .name("npm run bench --")
  .description("Times whole bindwatch processes beside `ldc2 -o-` on both sides. Needs LDC, git and GNU time.")
  .argument("[rows...]", "the starts of their names, in the order to run them (default: all)")
  .option("--ldc <path>", "the baseline: the fastest compiler that builds the code", "ldc2")
  .option("--dub <dir>", "a clone of dlang/dub")
  .option("--dub-revision <rev>", "the newest commit of dub to check", "ee9f0ac1")
  .option("--commits <n>", "how many of dub's commits", positiveInteger, 50)
  .option("--phobos <dir>", "the folder that holds std/ (default: that of --ldc)")
  .option("--compiler-upgrade <dir,sources,flag...>", "a package, its sources and LDC's flags (repeatable)", collect)
  .option("--old-stdlib <dir>", "the library that a compiler upgrade starts from (default: gdc's)")
  .option("--dependency-upgrade <dir,arg...>", "a package and arguments of `bindwatch upgrade` (repeatable)", collect)
  .option("--runs <n>", "how often to run each process; the median time and the highest peak count", positiveInteger, 5)
  .option("--slow-runs <n>", "the same for the compiler and the rows that take long", positiveInteger, 1)
  .action((prefixes: string[], options: BenchOptions) => {
    const rows = select(rowsFor(options), prefixes);
    const bench = new Bench(options, mkdtempSync(join(tmpdir(), "bindwatch-bench-")));
    const memory = Math.round(totalmem() / 2 ** 30);
    console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.version}\n`);
    console.log("| Row | bindwatch | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|");
    try {
      for (const row of rows) console.log(`| ${[row.name, ...cells(row, bench)].join(" | ")} |`);
    } finally {
      rmSync(bench.scratch, { recursive: true, force: true });
    }
  })
  .parse();
