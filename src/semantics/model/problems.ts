import type { Doubt } from "../bindings.js";

/** We cannot tell. */
export interface Unknown extends Doubt {
  readonly kind: "unknown";
  /** It may stand for any number of types or values. */
  readonly mayBeSequence: boolean | undefined;
}

/** The compiler would reject it. */
export interface Failure {
  readonly kind: "failure";
  readonly reason: string;
}

export type Problem = Unknown | Failure;

/** Yes, no, or unknown with a reason. */
export type Truth = boolean | Unknown;

export function unknown(reason: string): Unknown {
  return { kind: "unknown", reason, missingModule: undefined, mayBeSequence: undefined };
}

export function failure(reason: string): Failure {
  return { kind: "failure", reason };
}

export function missingModule(name: string): Unknown {
  return { kind: "unknown", reason: `module ${name} was not found`, missingModule: name, mayBeSequence: undefined };
}

export function isProblem(value: { readonly kind: string }): value is Problem {
  return value.kind === "unknown" || value.kind === "failure";
}

/** For a failure in a declaration that we only depend on: it is more likely our fault than the code's. */
export function asUnknown(problem: Problem): Unknown {
  return problem.kind === "unknown" ? problem : unknown(problem.reason);
}

export function both(first: Truth, second: Truth): Truth {
  if (first === false || second === false) return false;
  return first === true ? second : first;
}

export function every<Item>(items: readonly Item[], test: (item: Item, index: number) => Truth): Truth {
  let result: Truth = true;
  for (const [index, item] of items.entries()) {
    result = both(result, test(item, index));
    if (result === false) break;
  }
  return result;
}

export function some<Item>(items: readonly Item[], test: (item: Item) => Truth): Truth {
  return not(every(items, (item) => not(test(item))));
}

export function not(truth: Truth): Truth {
  return typeof truth === "boolean" ? !truth : truth;
}

export const circular = unknown("a declaration depends on itself");
export const dependent = unknown("it depends on a template argument");

export function mentionsMissingModule(reason: string): boolean {
  return /module \S+ was not found/.test(reason);
}
