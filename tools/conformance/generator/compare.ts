import { groupBy } from "../../../src/collections.js";
import { loadStandardLibrary } from "../../../src/stdlib/load.js";
import { compilerLibrary, judge } from "../compiler/judge.js";
import { Random } from "../random.js";
import { type Floor, shortfalls, Tally } from "../tally.js";
import { tryBindings } from "./binding-trials.js";
import { asChange, tryChanges } from "./change-trials.js";
import { currentFamilies, families } from "./families/index.js";
import { type Program, showProgram } from "./program.js";
import { reduce } from "./reduce.js";
import { outcomes, type Trial } from "./trial.js";

export interface GeneratorOptions extends Floor {
  readonly seed: number;
  /** Of each family. */
  readonly programs: number;
  /** Whether to make each program a change, and compare findings instead of bindings. */
  readonly changes?: boolean;
  /** Default: all. */
  readonly family?: readonly string[];
  /** How many disagreements of each kind to reduce and print. */
  readonly show: number;
  /** Which outcomes to print. */
  readonly only: readonly string[];
}

/** A program of the family `ranges` takes about as long to compile as this many of any other. */
const rangesCost = 10;

/** Prints how far bindwatch agrees with the compiler on generated programs, and returns what falls short. */
export async function compareGenerated(options: GeneratorOptions): Promise<string[]> {
  const stdlib = loadStandardLibrary(compilerLibrary());
  const attempt = (programs: readonly Program[]) => (options.changes ? tryChanges : tryBindings)(programs, stdlib);
  const total = new Tally(outcomes);
  const faults: string[] = [];
  for (const [name, generate] of judge().name === "LDC" ? [...families, ...currentFamilies] : families) {
    if (options.family && !options.family.includes(name)) continue;
    const random = new Random(options.seed);
    const length = Math.ceil(options.programs / (name === "ranges" ? rangesCost : 1));
    const programs = Array.from({ length }, () => generate(random));
    const trials = (await attempt(options.changes ? programs.map((it) => asChange(it, random)) : programs)).flat();
    const tally = new Tally(outcomes);
    for (const { outcome } of trials) for (const counter of [tally, total]) counter.add(outcome);
    console.log(`${name.padEnd(12)} ${tally}`);
    if (trials.length === 0) faults.push(`the compiler answered no call of the family ${name}`);

    const shown = trials.filter(({ outcome }) => options.only.includes(outcome));
    for (const [kind, alike] of groupBy(shown, (trial) => trial.kind)) {
      console.log(`  ${alike.length} × ${kind}`);
      for (const trial of fromDistinctPrograms(alike).slice(0, options.show)) {
        const { program, remarks } = await reduce(trial, attempt);
        console.log(`\n${showProgram(program, remarks).replace(/^/gm, "      ")}\n`);
      }
    }
  }
  console.log(`${"all".padEnd(12)} ${total}`);
  return [...faults, ...shortfalls(total, options)];
}

function fromDistinctPrograms(trials: readonly Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.program, trial])).values()];
}
