import { flatten, mapPieces, type Piece, type Program } from "./program.js";
import type { Trial } from "./trial.js";

/** A piece, or a whole module by name. */
type Part = Piece | string;

function without(program: Program, unwanted: readonly Part[]): Program {
  const modules = new Map([...program].filter(([name]) => !unwanted.includes(name)));
  return mapPieces(modules, (piece) => (unwanted.includes(piece) ? undefined : piece));
}

function removableParts({ program, probe }: Trial): Part[] {
  const modules = [...program].filter(([, pieces]) => !flatten(pieces).includes(probe));
  const pieces = flatten([...program.values()].flat()).filter((piece) => !flatten([piece]).includes(probe));
  return [...pieces, ...modules.map(([name]) => name)];
}

/** Removes whatever a disagreement does not need. Each step is a batch, since the compiler is slow to start. */
export async function reduce(trial: Trial, attempt: (programs: Program[]) => Promise<Trial[][]>): Promise<Trial> {
  /** For each set of parts, the trial without them, if it has the same fault. */
  const survivors = async ({ program }: Trial, removals: readonly Part[][]): Promise<(Trial | undefined)[]> => {
    const results = await attempt(removals.map((parts) => without(program, parts)));
    return results.map((trials) => trials.find(({ probe, kind }) => probe === trial.probe && kind === trial.kind));
  };
  // Most faults need neither the other probes nor the candidates that nobody chose.
  const unremarked = flatten([...trial.program.values()].flat()).filter(
    (piece) => piece.role && !piece.onlyIn && !trial.remarks.some(([remarked]) => remarked === piece),
  );
  const shortcuts = await survivors(trial, [unremarked, unremarked.filter(({ role }) => role === "probe")]);
  for (let smallest = shortcuts.find((it) => it !== undefined) ?? trial; ; ) {
    const parts = removableParts(smallest);
    const singly = await survivors(
      smallest,
      parts.map((part) => [part]),
    );
    const needless = parts.filter((_, index) => singly[index]);
    const prefixes = needless.map((_, index) => needless.slice(0, index + 1));
    const smaller = (await survivors(smallest, prefixes)).findLast((it) => it !== undefined);
    if (!smaller) return smallest;
    smallest = smaller;
  }
}
