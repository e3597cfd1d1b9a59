import type { CompilerAnswer } from "./compiler-answers.js";
import type { OurAnswer } from "./our-answers.js";

/** `lenient` names a target for a call that the compiler rejects, which misleads nobody while the code compiles. */
export const outcomes = ["right", "wrong", "lenient", "undecided", "missed"] as const;
export type Outcome = (typeof outcomes)[number];

export function outcomeOf(compiler: CompilerAnswer, ours: OurAnswer | undefined): Outcome {
  if (ours?.status === "crashed") return "wrong";
  if (!ours || ours.status === "builtin") return "missed";
  if (compiler.status === "rejected") {
    return ours.status === "failed" ? "right" : ours.status === "resolved" ? "lenient" : "undecided";
  }
  const hasTarget = ours.targets.includes(compiler.target);
  if (ours.status === "undecided") return ours.open || hasTarget ? "undecided" : "wrong";
  return ours.status === "resolved" && hasTarget ? "right" : "wrong";
}
