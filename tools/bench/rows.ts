import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Bindings } from "../../src/analysis/list-bindings.js";
import type { Report } from "../../src/findings/report.js";
import { type Bench, type BenchOptions, dubVersions } from "./bench.js";
import { type Cost, describe, measure, typical } from "./measure.js";
import { againstCompiler, againstSmaller, type Result, type Row } from "./result.js";
import { scalingRows } from "./scaling.js";
import { upgradeRows } from "./upgrades.js";
import { addCopies, git } from "./workloads.js";

interface CommitCost extends Cost {
  readonly commit: string;
  readonly touchesD: boolean;
}

function checkDubCommits(bench: Bench, cache: "cold" | "warm"): CommitCost[] {
  const folder = bench.dub();
  const commits = git(folder, "rev-list", "--first-parent", `--max-count=${bench.options.commits}`, "HEAD").split("\n");
  const flags = ["--stdlib", bench.library(), ...(cache === "cold" ? ["--no-cache"] : [])];
  const checkAll = (): CommitCost[] =>
    commits.map((commit) => {
      const { output, ...cost } = bench.bindwatch(folder, "check", "--base", `${commit}^`, "--head", commit, ...flags);
      const report: Report = JSON.parse(output);
      return { ...cost, commit, touchesD: report.statistics.changedFiles > 0 };
    });
  bench.clearCache();
  if (cache === "warm") checkAll();
  return checkAll();
}

function medianCommit(bench: Bench, costs: readonly CommitCost[], times: number): Result {
  const result = againstCompiler(typical(costs), bench.compileDub(), times);
  const touching = costs.filter(({ touchesD }) => touchesD);
  if (touching.length === 0) return result;
  const detail = `${touching.length} of ${costs.length} touch D, median ${typical(touching).seconds.toFixed(2)} s`;
  return { ...result, outcome: `${result.outcome} (${detail})` };
}

function slowestCommit(bench: Bench, costs: readonly CommitCost[]): Result {
  const slowest = costs.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  const result = againstCompiler(slowest, bench.compileDub(), 1);
  return { ...result, outcome: `${result.outcome} (${slowest.commit.slice(0, 8)})` };
}

function noDChange(bench: Bench): Result {
  const cost = bench.checkPhobos("prose", "warm");
  const node = bench.repeat(() => measure([process.execPath, "--eval", ""], bench.scratch, bench.scratch));
  const extra = cost.seconds - node.seconds;
  const outcome = `${extra.toFixed(3)} s more`;
  return { cost, baseline: `node alone: ${describe(node)}`, outcome, target: "0.15 s more", met: extra <= 0.15 };
}

function unrelatedModules(bench: Bench): Result {
  const [small, cost] = [bench.checkPhobos("hijack", "warm"), bench.checkPhobos("hijack", "warm", 10)];
  const ratio = cost.seconds / small.seconds;
  const outcome = `${ratio.toFixed(2)}× the time`;
  return { cost, baseline: `Phobos alone: ${describe(small)}`, outcome, target: "2× the time", met: ratio <= 2 };
}

function bindingsAtScale(bench: Bench): Result {
  const list = (copies: number): { cost: Cost; calls: number } => {
    const folder = join(bench.scratch, `bindings-${copies}`);
    cpSync(join(bench.dub(), "source", "dub"), join(folder, "dub"), { recursive: true });
    addCopies(folder, "dub", copies - 1);
    let calls = 0;
    const cost = bench.repeat(() => {
      const flags = dubVersions.flatMap((version) => ["--d-version", version]);
      const measurement = bench.bindwatch(folder, "bindings", "--no-cache", ...flags);
      const bindings: Bindings = JSON.parse(measurement.output);
      calls = bindings.sites.length;
      return measurement;
    }, bench.options.slowRuns);
    return { cost, calls };
  };
  const [small, large] = [list(1), list(10)];
  if (small.calls === 0 || large.calls < 9.5 * small.calls) {
    throw new Error(`ten copies have ${large.calls} calls, but one has ${small.calls}`);
  }
  return againstSmaller(large.cost, small.cost, "one copy", 12);
}

function onPhobos(name: string, change: "hijack" | "popular", cache: "cold" | "warm", times: number): Row {
  return {
    name,
    run: (bench) => againstCompiler(bench.checkPhobos(change, cache), bench.compilePhobos(change), times),
  };
}

export function rowsFor(options: BenchOptions): Row[] {
  const lacks = options.dub === undefined ? "--dub" : undefined;
  let cold: CommitCost[] | undefined;
  const coldCommits = (bench: Bench): CommitCost[] => {
    cold ??= checkDubCommits(bench, "cold");
    return cold;
  };
  return [
    onPhobos("phobos-cold", "hijack", "cold", 7),
    onPhobos("phobos-warm", "hijack", "warm", 12),
    onPhobos("phobos-empty", "popular", "cold", 1),
    { name: "dub-median", lacks, run: (bench) => medianCommit(bench, coldCommits(bench), 40) },
    { name: "dub-slowest", lacks, run: (bench) => slowestCommit(bench, coldCommits(bench)) },
    { name: "dub-warm", lacks, run: (bench) => medianCommit(bench, checkDubCommits(bench, "warm"), 60) },
    ...upgradeRows(options),
    ...scalingRows,
    { name: "no-d-change", run: noDChange },
    { name: "unrelated-modules", run: unrelatedModules },
    { name: "bindings-scale", lacks, run: bindingsAtScale },
  ];
}
