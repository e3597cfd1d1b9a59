import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Bindings } from "../../src/analysis/list-bindings.js";
import type { Report } from "../../src/findings/report.js";
import { type Bench, dubVersions } from "./bench.js";
import { type Cost, describe, measure, typical } from "./measure.js";
import { addCopies, git } from "./workloads.js";

export interface Result {
  readonly cost: Cost;
  readonly baseline: string;
  readonly outcome: string;
  readonly target: string;
  readonly met: boolean;
}

export interface Row {
  readonly name: string;
  readonly needsDub?: boolean;
  run(bench: Bench): Result;
}

function againstCompiler(cost: Cost, compiler: Cost, times: number, maxMegabytes?: number): Result {
  const speedUp = compiler.seconds / cost.seconds;
  return {
    cost,
    baseline: `ldc2: ${describe(compiler)}`,
    outcome: `${speedUp.toFixed(1)}× faster`,
    target: `${times}× faster${maxMegabytes === undefined ? "" : `, under ${maxMegabytes} MB`}`,
    met: speedUp >= times && cost.megabytes < (maxMegabytes ?? Number.POSITIVE_INFINITY),
  };
}

function dubCommits(bench: Bench, cache: "cold" | "warm", times: number): Result {
  const folder = bench.dub();
  const commits = git(folder, "rev-list", "--first-parent", `--max-count=${bench.options.commits}`, "HEAD").split("\n");
  const flags = cache === "cold" ? ["--no-cache"] : [];
  const checkAll = (): (Cost & { touchesD: boolean })[] =>
    commits.map((commit) => {
      const { output, ...cost } = bench.bindwatch(folder, "check", "--base", `${commit}^`, "--head", commit, ...flags);
      const report: Report = JSON.parse(output);
      return { ...cost, touchesD: report.statistics.changedFiles > 0 };
    });
  bench.clearCache();
  if (cache === "warm") checkAll();
  const costs = checkAll();
  const result = againstCompiler(typical(costs), bench.compileDub(), times);
  const touching = costs.filter(({ touchesD }) => touchesD);
  if (touching.length === 0) return result;
  const slowest = Math.max(...costs.map(({ seconds }) => seconds));
  const detail = `${touching.length} of ${costs.length} touch D, median ${typical(touching).seconds.toFixed(2)} s`;
  return { ...result, outcome: `${result.outcome} (${detail}; slowest ${slowest.toFixed(2)} s)` };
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
  const [time, memory] = [large.cost.seconds / small.cost.seconds, large.cost.megabytes / small.cost.megabytes];
  return {
    cost: large.cost,
    baseline: `one copy: ${describe(small.cost)}`,
    outcome: `${time.toFixed(1)}× the time, ${memory.toFixed(1)}× the memory`,
    target: "12× both",
    met: time <= 12 && memory <= 12,
  };
}

export const rows: readonly Row[] = [
  {
    name: "phobos-cold",
    run: (bench) => againstCompiler(bench.checkPhobos("hijack", "cold"), bench.compilePhobos("hijack"), 12, 400),
  },
  {
    name: "phobos-warm",
    run: (bench) => againstCompiler(bench.checkPhobos("hijack", "warm"), bench.compilePhobos("hijack"), 30),
  },
  { name: "dub-cold", needsDub: true, run: (bench) => dubCommits(bench, "cold", 25) },
  { name: "dub-warm", needsDub: true, run: (bench) => dubCommits(bench, "warm", 60) },
  {
    name: "popular-name",
    run: (bench) => againstCompiler(bench.checkPhobos("popular", "cold"), bench.compilePhobos("popular"), 1, 1000),
  },
  { name: "no-d-change", run: noDChange },
  { name: "unrelated-modules", run: unrelatedModules },
  { name: "bindings-scale", needsDub: true, run: bindingsAtScale },
];
