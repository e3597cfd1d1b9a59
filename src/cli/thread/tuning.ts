import { setFlagsFromString } from "node:v8";

/**
 * A check ends before most of what V8 would optimise pays off, so a function must run longer to qualify. That saves
 * over a third of its CPU time on Node 20. Later releases have other tiers, and complain of a flag that they lack.
 */
export function tuneForShortTask(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=500000");
}
