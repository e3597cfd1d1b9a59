import { groupBy } from "../../../src/compare/pairing/matching.js";
import { loadStandardLibrary } from "../../../src/stdlib/load.js";
import { compilerLibrary } from "../compiler/gdc.js";
import { Random } from "../random.js";
import { type Floor, shortfalls, Tally } from "../tally.js";
import { families } from "./families/index.js";
import { outcomes } from "./outcome.js";
import { reduce } from "./reduce.js";
import { kindOf, showTrial, type Trial, tryPrograms } from "./trial.js";

export interface GeneratorOptions extends Floor {
  readonly seed: number;
  /** Of each family. */
  readonly programs: number;
  /** Default: all. */
  readonly family?: readonly string[];
  /** How many disagreements of each kind to reduce and print. */
  readonly show: number;
  /** Which outcomes to print. */
  readonly only: readonly string[];
}

/** Prints how far bindwatch agrees with the compiler on generated programs, and returns what falls short. */
export async function compareGenerated(options: GeneratorOptions): Promise<string[]> {
  const stdlib = loadStandardLibrary(compilerLibrary());
  const total = new Tally(outcomes);
  const faults: string[] = [];
  for (const [name, generate] of families) {
    if (options.family && !options.family.includes(name)) continue;
    const random = new Random(options.seed);
    const programs = Array.from({ length: options.programs }, () => generate(random));
    const trials = (await tryPrograms(programs, stdlib)).flat();
    const tally = new Tally(outcomes);
    for (const { outcome } of trials) for (const counter of [tally, total]) counter.add(outcome);
    console.log(`${name.padEnd(12)} ${tally}`);
    if (trials.length === 0) faults.push(`the compiler answered no call of the family ${name}`);

    const shown = trials.filter(({ outcome }) => options.only.includes(outcome));
    for (const [kind, alike] of groupBy(shown, kindOf)) {
      console.log(`  ${alike.length} × ${kind}`);
      for (const trial of fromDistinctPrograms(alike).slice(0, options.show)) {
        console.log(`\n${showTrial(await reduce(trial, stdlib)).replace(/^/gm, "      ")}\n`);
      }
    }
  }
  console.log(`${"all".padEnd(12)} ${total}`);
  return [...faults, ...shortfalls(total, options)];
}

function fromDistinctPrograms(trials: readonly Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.program, trial])).values()];
}
