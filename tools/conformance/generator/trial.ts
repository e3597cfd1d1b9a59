import type { StandardLibrary } from "../../../src/stdlib/standard-library.js";
import type { Piece, Program, Remark } from "./program.js";

/** `lenient` names a target for a call that the compiler rejects, which misleads nobody while the code compiles. */
export const outcomes = ["right", "wrong", "lenient", "undecided", "missed"] as const;
export type Outcome = (typeof outcomes)[number];

/** One probe, put to both the compiler and bindwatch. */
export interface Trial {
  readonly program: Program;
  readonly probe: Piece;
  readonly outcome: Outcome;
  /** What a disagreement has in common with others of the same cause, as far as that shows. */
  readonly kind: string;
  /** Marks the call, and each party's choice. */
  readonly remarks: readonly Remark[];
}

/** Gives, for each program, the trials of those probes on which the compiler gave an answer. */
export type Experiment = (programs: readonly Program[], stdlib: StandardLibrary) => Promise<Trial[][]>;

/** A reason without the names and numbers that differ from program to program. */
export function generalised(reason: string | undefined): string {
  return reason ? ` (${reason.replace(/`[^`]*`|\S*\d\S*/g, "_")})` : "";
}
