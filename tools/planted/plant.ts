import type { RuleId } from "../../src/findings/report.js";
import { showPlace } from "../cases/case.js";

export const callRules = [
  "local-import",
  "inner-declaration",
  "member-over-ufcs",
  "better-overload",
  "uncovered",
  "local-import-hazard",
] as const satisfies readonly RuleId[];
export type CallRule = (typeof callRules)[number];

/** Whole lines to add to a file, which need not exist. */
export interface Insertion {
  readonly path: string;
  readonly afterLine: number;
  readonly text: string;
  /** Groundwork is on both sides of the change, and declares nothing that the code base uses. */
  readonly isGroundwork?: boolean;
}

export interface LineRange {
  readonly path: string;
  readonly first: number;
  readonly last: number;
}

/**
 * A newcomer that competes for the calls of one name. Whether it takes any is for the compiler to say. The rule
 * decides which change is made of it: `uncovered` removes the newcomer, `local-import-hazard` adds it along with the
 * calling code, and the others add it.
 */
export interface Plant {
  readonly id: number;
  readonly rule: CallRule;
  readonly scheme: string;
  readonly name: string;
  readonly insertions: readonly Insertion[];
  /** The statements of the function that it was aimed at. */
  readonly caller: LineRange;
  /** Whether the calls that it takes are to be reported. A new call through a selective import is not. */
  readonly isReportable: boolean;
}

export function callerLines({ caller: { path, first, last } }: Plant): string[] {
  return Array.from({ length: last - first + 1 }, (_, index) => showPlace({ path, line: first + index }));
}
