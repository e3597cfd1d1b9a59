import type { Bench } from "./bench.js";
import { type Cost, describe } from "./measure.js";

export interface Result {
  readonly cost: Cost;
  readonly baseline: string;
  readonly outcome: string;
  readonly target: string;
  readonly met: boolean;
}

export interface Row {
  readonly name: string;
  /** The option that it needs and was not given. */
  readonly lacks?: string;
  run(bench: Bench): Result;
}

export function againstCompiler(cost: Cost, compiler: Cost, times: number, maxMegabytes?: number): Result {
  const speedUp = compiler.seconds / cost.seconds;
  const speed = times === 1 ? "faster" : `${times}× faster`;
  return {
    cost,
    baseline: `ldc2: ${describe(compiler)}`,
    outcome: speedUp >= 1 ? `${speedUp.toFixed(1)}× faster` : `${(1 / speedUp).toFixed(1)}× slower`,
    target: `${speed}${maxMegabytes === undefined ? "" : `, under ${maxMegabytes} MB`}`,
    met: speedUp >= times && cost.megabytes < (maxMegabytes ?? Number.POSITIVE_INFINITY),
  };
}

export function againstSmaller(cost: Cost, small: Cost, label: string, times: number): Result {
  const [time, memory] = [cost.seconds / small.seconds, cost.megabytes / small.megabytes];
  return {
    cost,
    baseline: `${label}: ${describe(small)}`,
    outcome: `${time.toFixed(1)}× the time, ${memory.toFixed(1)}× the memory`,
    target: `${times}× both`,
    met: time <= times && memory <= times,
  };
}
