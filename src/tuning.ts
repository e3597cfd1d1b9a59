import { setFlagsFromString } from "node:v8";

/**
 * The front end is a few thousand small functions that all call one another, and V8's optimiser spends as long on
 * inlining them as they take to run. With less of it, a check needs about half the CPU time.
 */
export function tuneCompiler(): void {
  setFlagsFromString("--max-inlined-bytecode-size=60");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}
