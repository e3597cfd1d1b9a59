import { showPlace } from "../cases/case.js";
import { targetsOf, type WrittenCall } from "../conformance/accuracy/written-calls.js";
import { type Compiled, targetsAt } from "./judge.js";
import { callerLines, type Plant } from "./plant.js";
import type { Origin } from "./version.js";

/** What one line's calls of a name reach without and with the newcomer. */
export interface CallFate {
  readonly without: ReadonlySet<Origin>;
  readonly with: ReadonlySet<Origin>;
  readonly isTaken: boolean;
}

/** The compiler's word on a plant. */
export interface Verdict {
  readonly plant: Plant;
  /** Every line on which the compiler shows a call of the plant's name. */
  readonly calls: ReadonlyMap<Origin, CallFate>;
  /** The lines that should be reported. A plant with none is a near miss. */
  readonly expected: readonly Origin[];
}

export function verdictOn(plant: Plant, original: readonly WrittenCall[], compiled: Compiled): Verdict {
  const calls = new Map<Origin, CallFate>();
  for (const call of original.filter(({ name }) => name === plant.name)) {
    const { targets, reachesPlant } = targetsAt(compiled, showPlace(call), plant);
    if (targets.size === 0) continue;
    calls.set(showPlace(call), { without: targetsOf(call), with: targets, isTaken: reachesPlant });
  }
  const taken = [...calls].filter(([, { isTaken }]) => isTaken).map(([line]) => line);
  if (plant.rule !== "local-import-hazard") return { plant, calls, expected: taken };
  const newLines = new Set(callerLines(plant));
  return { plant, calls, expected: plant.isReportable ? taken.filter((line) => newLines.has(line)) : [] };
}
