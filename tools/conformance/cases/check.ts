import { availableParallelism } from "node:os";
import pMap from "p-map";
import { check } from "../../../src/analysis/check.js";
import { loadStandardLibrary } from "../../../src/stdlib/load.js";
import { memoryTree } from "../../../src/trees/memory.js";
import type { Case } from "../../cases/case.js";
import { faultsOf } from "../../cases/score.js";
import { compilerLibrary, judge } from "../compiler/judge.js";
import { besideCompiler } from "../product.js";
import { disprove } from "./prove.js";

function report(cases: readonly Case[], faults: readonly (readonly string[])[], claim: string): string[] {
  console.log(`${faults.filter((it) => it.length === 0).length} of ${cases.length} cases ${claim}`);
  return cases.flatMap(({ name }, index) => faults[index]?.map((fault) => `${name}: ${fault}`) ?? []);
}

export async function proveCases(all: readonly Case[], jobs = availableParallelism()): Promise<string[]> {
  const cases = all.filter(({ words }) => judge().name === "GDC" || !words.has("call-graph"));
  return report(cases, await pMap(cases, disprove, { concurrency: jobs }), "are borne out by the compiler");
}

/** The unit tests have only the embedded index, which may leave a case undecided. With sources none may be. */
export async function scoreCases(cases: readonly Case[]): Promise<string[]> {
  const options = { ...besideCompiler(), stdlib: loadStandardLibrary(compilerLibrary()), fixes: false };
  const faults: string[][] = [];
  for (const example of cases) {
    const { base, head, versions } = example;
    const { findings } = await check(memoryTree(base.files), memoryTree(head.files), { ...options, versions });
    faults.push(faultsOf(example, findings));
  }
  return report(cases, faults, "get the expected findings with the library's sources");
}
