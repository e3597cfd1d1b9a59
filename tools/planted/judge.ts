import { groupBy } from "../../src/collections.js";
import type { Place } from "../cases/case.js";
import { type CodeBase, callsOf, compiles } from "../conformance/code-base.js";
import type { CompiledCall } from "../conformance/compiler/build.js";
import { type CompilerError, CrashError, RejectedError } from "../conformance/compiler/build.js";
import { callerLines, type Plant } from "./plant.js";
import type { Origin, Version } from "./version.js";

/** What the compiler made of the code base with some plants in it. */
export interface Compiled {
  /** Those with which it compiles. */
  readonly plants: readonly Plant[];
  readonly rejected: ReadonlyMap<Plant, CompilerError>;
  readonly version: Version;
  readonly callsByOrigin: ReadonlyMap<Origin, readonly CompiledCall[]>;
}

type VersionMaker = (plants: readonly Plant[]) => Version;

/** Leaves out the plants that the compiler's errors point to, until the rest compiles. */
export async function compileSurvivors(
  codeBase: CodeBase,
  candidates: readonly Plant[],
  versionWith: VersionMaker,
): Promise<Compiled> {
  const rejected = new Map<Plant, CompilerError>();
  for (;;) {
    const plants = candidates.filter((plant) => !rejected.has(plant));
    const version = versionWith(plants);
    try {
      const calls = await callsOf({ ...codeBase, files: version.files });
      return { plants, rejected, version, callsByOrigin: groupBy(calls, (call) => version.originOf(call)) };
    } catch (error) {
      if (error instanceof CrashError && plants.length > 0) {
        // A crash names no plant, and finding the one would take a dozen compilations.
        const crash = { path: "gdc", line: 0, message: "the compiler crashed", related: [] };
        for (const plant of plants.filter((_, index) => index % 2 === 0)) rejected.set(plant, crash);
        continue;
      }
      const [first] = error instanceof RejectedError ? error.errors : [];
      if (!(error instanceof RejectedError) || !first || plants.length === 0) throw error;
      for (const fault of error.errors) {
        for (const plant of suspects(fault, plants, version)) if (!rejected.has(plant)) rejected.set(plant, fault);
      }
      if (plants.some((plant) => rejected.has(plant))) continue;
      console.log(`  Looking for the plant behind ${first.path}:${first.line}: ${first.message.slice(0, 200)}`);
      rejected.set(await firstToBreak(codeBase, plants, versionWith), first);
    }
  }
}

/** For errors that point to no plant: bisects plants that fail together. */
async function firstToBreak(codeBase: CodeBase, plants: readonly Plant[], versionWith: VersionMaker): Promise<Plant> {
  let [good, bad] = [0, plants.length];
  while (bad - good > 1) {
    // New members do the most harm at a distance, and they come first.
    const middle = Math.min(2 * good + 1, (good + bad) >> 1);
    if (await compiles({ ...codeBase, files: versionWith(plants.slice(0, middle)).files })) good = middle;
    else bad = middle;
  }
  const culprit = plants[good];
  if (!culprit) throw new Error("the code fails with no plant in it");
  return culprit;
}

/** How many lines from an error a plant's name may stand. Dropping an innocent plant costs less than bisecting. */
const reach = 5;

function suspects(error: CompilerError, plants: readonly Plant[], version: Version): Plant[] {
  const places: Place[] = [error, ...error.related];
  const writers = places.flatMap((place) => version.plantAt(place) ?? []);
  if (writers.length > 0) return writers;
  const namedIn = (text: string): Plant[] => {
    const words = new Set(text.split(/\W+/));
    return plants.filter(({ name }) => words.has(name));
  };
  const around = ({ path, line }: Place): string =>
    Array.from({ length: 2 * reach + 1 }, (_, index) => version.textAt({ path, line: line - reach + index })).join(
      "\n",
    );
  const quoted = error.message.match(/'[^']*'/g)?.join(" ") ?? "";
  const clues = [quoted, ...places.map((place) => version.textAt(place)), ...places.map(around)];
  const origins = places.map((place) => version.originOf(place));
  const aimedHere = (): Plant[] => plants.filter((plant) => callerLines(plant).some((line) => origins.includes(line)));
  return clues.map(namedIn).find((found) => found.length > 0) ?? aimedHere();
}

/** The origins of the lines that declare what a line's calls of a plant's name reach. */
export function targetsAt({ callsByOrigin, version }: Compiled, line: Origin, plant: Plant) {
  const calls = (callsByOrigin.get(line) ?? []).filter(
    ({ target }) => target.name === plant.name || (target.name === "opDispatch" && version.plantAt(target) === plant),
  );
  return {
    targets: new Set(calls.map(({ target }) => version.originOf(target))),
    reachesPlant: calls.some(({ target }) => version.plantAt(target) === plant),
  };
}
