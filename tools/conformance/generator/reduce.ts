import type { StandardLibrary } from "../../../src/stdlib/standard-library.js";
import type { Piece, Program } from "./program.js";
import { kindOf, type Trial, tryPrograms } from "./trial.js";

/** A piece, or a whole module by name. */
type Part = Piece | string;

function flatten(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => [piece, ...flatten(piece.children ?? [])]);
}

function without(program: Program, unwanted: readonly Part[]): Program {
  const prune = (pieces: readonly Piece[]): Piece[] =>
    pieces
      .filter((piece) => !unwanted.includes(piece))
      .map((piece) => (piece.children ? { ...piece, children: prune(piece.children) } : piece));
  const modules = [...program].filter(([name]) => !unwanted.includes(name));
  return new Map(modules.map(([name, pieces]) => [name, prune(pieces)]));
}

function removableParts({ program, probe }: Trial): Part[] {
  const modules = [...program].filter(([, pieces]) => !flatten(pieces).includes(probe));
  const pieces = flatten([...program.values()].flat()).filter((piece) => !flatten([piece]).includes(probe));
  return [...pieces, ...modules.map(([name]) => name)];
}

/** Tries each trial without each of some sets of parts, and gives the same trial for each set that leaves its fault. */
async function survivors(trial: Trial, removals: readonly (readonly Part[])[], stdlib: StandardLibrary) {
  const programs = removals.map((parts) => without(trial.program, parts));
  const results = await tryPrograms(programs, stdlib);
  return results.map((trials) => trials.find((it) => it.probe === trial.probe && kindOf(it) === kindOf(trial)));
}

/** Removes whatever a disagreement does not need. Each round is a batch, since the compiler is slow to start. */
export async function reduce(trial: Trial, stdlib: StandardLibrary): Promise<Trial> {
  const otherProbes = trial.listing.probes.map(({ piece }) => piece).filter((piece) => piece !== trial.probe);
  const [alone] = await survivors(trial, [otherProbes], stdlib);
  for (let smallest = alone ?? trial; ; ) {
    const parts = removableParts(smallest);
    const singly = await survivors(
      smallest,
      parts.map((part) => [part]),
      stdlib,
    );
    const needless = parts.filter((_, index) => singly[index]);
    const prefixes = needless.map((_, index) => needless.slice(0, index + 1));
    const smaller = (await survivors(smallest, prefixes, stdlib)).findLast((it) => it !== undefined);
    if (!smaller) return smallest;
    smallest = smaller;
  }
}
