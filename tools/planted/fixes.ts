import type { CodeBase } from "../conformance/code-base.js";
import { compileSurvivors, targetsAt } from "./judge.js";
import type { Plant } from "./plant.js";
import type { Result } from "./trial.js";
import { type Origin, Version } from "./version.js";

export interface FixOutcome {
  readonly compiled: number;
  readonly faults: readonly string[];
}

/** Compiles a batch's hijacks with their suggested fixes, and checks where each cured call then goes. */
export async function compileFixes(codeBase: CodeBase, results: readonly Result[]): Promise<FixOutcome> {
  const fixed = withoutClashes(results.filter(({ fix }) => fix.cures.size > 0));
  if (fixed.length === 0) return { compiled: 0, faults: [] };
  const versionWith = (plants: readonly Plant[]): Version => {
    const kept = fixed.filter(({ verdict }) => plants.includes(verdict.plant));
    return new Version(codeBase.files, plants, { rewritten: new Map(kept.flatMap(({ fix }) => [...fix.rewritten])) });
  };
  const plants = fixed.map(({ verdict }) => verdict.plant);
  const compiled = await compileSurvivors(codeBase, plants, versionWith);

  const faults = fixed.flatMap(({ verdict: { plant, calls }, fix }) => {
    const label = `the fix for ${plant.name} (${plant.rule}, ${plant.scheme}), ${JSON.stringify([...fix.rewritten])},`;
    const error = compiled.rejected.get(plant);
    if (error) return [`${label} does not compile: ${error.path}:${error.line}: ${error.message}`];
    const strays = [...fix.cures].filter((line) => {
      const wanted = calls.get(line)?.without ?? new Set();
      const { targets } = targetsAt(compiled, line, plant);
      return targets.size !== wanted.size || [...wanted].some((target) => !targets.has(target));
    });
    return strays.map((line) => `${label} leaves ${line} with another target`);
  });
  return { compiled: fixed.length, faults };
}

/** Two fixes that rewrite one line cannot go into one compilation. */
function withoutClashes(results: readonly Result[]): Result[] {
  const taken = new Set<Origin>();
  return results.filter(({ fix }) => {
    const lines = [...fix.rewritten.keys()];
    if (lines.some((line) => taken.has(line))) return false;
    for (const line of lines) taken.add(line);
    return true;
  });
}
