import { join } from "node:path";
import type { CheckOptions } from "../../src/analysis/options.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { writtenCalls } from "../conformance/accuracy/written-calls.js";
import { type CodeBase, callsOf, optionsFor } from "../conformance/code-base.js";
import { compilerLibrary } from "../conformance/compiler/judge.js";
import { Random } from "../conformance/random.js";
import { writeFiles } from "../conformance/scratch.js";
import { compileFixes } from "./fixes.js";
import { compileSurvivors } from "./judge.js";
import { findOpenings } from "./openings.js";
import type { CallRule } from "./plant.js";
import { Quotas } from "./quotas.js";
import { flawsOf, shortfallsOf, table } from "./scoreboard.js";
import { Sower } from "./sow.js";
import { type Change, changeOf, type Result, tryPlants } from "./trial.js";
import { type Verdict, verdictOn } from "./verdict.js";
import { Version } from "./version.js";

export interface BenchmarkOptions {
  readonly seed: number;
  /** Of hijacks, and of near misses, for each rule. */
  readonly count: number;
  readonly rule: readonly CallRule[];
  /** How many plants make one change. */
  readonly together: number;
  readonly fixes: boolean;
  /** A folder for the two trees of each change that went wrong. */
  readonly keep?: string;
  /** The import path that alone gets plants. The rest of the code base is then checked as its dependent. */
  readonly library?: string;
}

const mostBatches = 40;

/** Prints the benchmark's progress and table, and returns what falls short. */
export async function runBenchmark(codeBase: CodeBase, options: BenchmarkOptions): Promise<string[]> {
  const original = [...writtenCalls(await callsOf(codeBase), codeBase.files).values()];
  const openings = findOpenings(codeBase, original);
  console.log(`The compiler binds ${original.length} calls, of which ${openings.length} can be planted at.`);
  const sower = new Sower(
    openings,
    new Random(options.seed),
    options.library ?? codeBase.importPaths[0] ?? ".",
    options.library,
  );
  const quotas = new Quotas(options.rule, options.count);
  const checkOptions = {
    ...optionsFor(codeBase),
    stdlib: loadStandardLibrary(compilerLibrary()),
    fixes: options.fixes,
  };

  const results: Result[] = [];
  const fixes = { compiled: 0, faults: [] as string[] };
  for (let batch = 1; batch <= mostBatches; batch++) {
    const candidates = sower.batch(quotas.orders());
    if (candidates.length === 0) break;
    const compiled = await compileSurvivors(codeBase, candidates, (plants) => new Version(codeBase.files, plants));
    const verdicts = compiled.plants.map((it) => verdictOn(it, original, compiled)).filter((it) => quotas.admit(it));
    console.log(`Batch ${batch}: ${compiled.plants.length} of ${candidates.length} plants compile.`);

    const tried = await tryAll(codeBase, verdicts, options, checkOptions);
    results.push(...tried);
    const outcome = await compileFixes(codeBase, tried);
    fixes.compiled += outcome.compiled;
    fixes.faults.push(...outcome.faults);
  }

  console.log(`\n${table(results)}\n`);
  if (options.fixes)
    console.log(`${fixes.compiled} suggested fixes were compiled, with ${fixes.faults.length} faults.`);
  const noFixes =
    options.fixes &&
    fixes.compiled === 0 &&
    options.rule.some((rule) => rule !== "uncovered" && rule !== "local-import-hazard");
  return [
    ...shortfallsOf(results, options.rule, options.count),
    ...fixes.faults,
    ...(noFixes ? ["no fix was suggested"] : []),
  ];
}

function writeChange(folder: string, { base, head }: Change): void {
  writeFiles(join(folder, "base"), base.files);
  writeFiles(join(folder, "head"), head.files);
}

async function tryAll(
  { files }: CodeBase,
  verdicts: readonly Verdict[],
  { rule: rules, together, keep, library }: BenchmarkOptions,
  options: CheckOptions,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const rule of rules) {
    const own = verdicts.filter(({ plant }) => plant.rule === rule);
    for (let start = 0; start < own.length; start += together) {
      const group = own.slice(start, start + together);
      const plants = group.map(({ plant }) => plant);
      const change = changeOf(files, rule, plants);
      for (const result of await tryPlants(change, group, options, library)) {
        results.push(result);
        const flaws = flawsOf(result);
        if (flaws) console.log(`  ${flaws}`);
        if (flaws && keep !== undefined) writeChange(join(keep, `plant-${result.verdict.plant.id}`), change);
      }
    }
  }
  return results;
}
