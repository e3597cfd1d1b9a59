import { execFileSync } from "node:child_process";
import { basename, resolve } from "node:path";
import type { Report } from "../../src/findings/report.js";
import type { Bench, BenchOptions } from "./bench.js";
import { type Cost, inSequence } from "./measure.js";
import { againstCompiler, type Result, type Row } from "./result.js";
import { dFiles } from "./workloads.js";

/** Half of the App's limits for one analysis. */
const halfOfApp = { seconds: 150, megabytes: 1024 };

/** A run that left code out is quick for the wrong reason, so the row says so. */
function upgrade(bench: Bench, folder: string, args: readonly string[]): { cost: Cost; detail: string } {
  let detail = "";
  const cost = bench.repeat(() => {
    const measurement = bench.bindwatch(folder, "upgrade", ...args, "--no-cache");
    const { statistics, findings, notAnalysed }: Report = JSON.parse(measurement.output);
    if (statistics.comparedSites === 0) throw new Error("the upgrade compared no site");
    detail = `${statistics.comparedSites} sites, ${findings.length} findings, ${notAnalysed.length} not analysed`;
    return measurement;
  }, bench.options.slowRuns);
  return { cost, detail };
}

/** One compiler cannot read another release's druntime, so the newer one's run stands for both sides. */
function compilerUpgrade(bench: Bench, folder: string, [sources = "source", ...flags]: readonly string[]): Result {
  const side = bench.compile(folder, ["-unittest", `-I${sources}`, ...flags, ...dFiles(folder, sources)]);
  const from = bench.options.oldStdlib ?? execFileSync("gdc", ["-print-file-name=include/d"], { encoding: "utf8" });
  const step = ["--from", `stdlib=${resolve(from.trim())}`, "--to", `stdlib=${bench.library()}`];
  const { cost, detail } = upgrade(bench, folder, step);
  const result = againstCompiler(cost, inSequence(side, side), 1, 1500);
  return { ...result, outcome: `${result.outcome} (${detail})` };
}

function dependencyUpgrade(bench: Bench, folder: string, args: readonly string[]): Result {
  const { cost, detail } = upgrade(bench, folder, [...args, "--stdlib", bench.library()]);
  const target = `under ${halfOfApp.seconds} s and ${halfOfApp.megabytes} MB`;
  const met = cost.seconds < halfOfApp.seconds && cost.megabytes < halfOfApp.megabytes;
  return { cost, baseline: "", outcome: detail, target, met };
}

export function upgradeRows({ compilerUpgrade: compilers = [], dependencyUpgrade: steps = [] }: BenchOptions): Row[] {
  const rowsOf = (name: string, given: readonly string[], run: typeof compilerUpgrade): Row[] =>
    given.map((list) => {
      const [path = "", ...rest] = list.split(",");
      const folder = resolve(path);
      return { name: `${name} ${basename(folder)}`, run: (bench) => run(bench, folder, rest) };
    });
  return [
    ...rowsOf("compiler-upgrade", compilers, compilerUpgrade),
    ...rowsOf("dependency-upgrade", steps, dependencyUpgrade),
  ];
}
