import type { Truth, Unknown } from "../model/problems.js";

/** How well a value fits a type. An overload is as good as its worst argument. */
export const Level = { none: 0, convert: 1, const: 2, exact: 3 } as const;

export type Fit = number | Unknown;

export function worse(first: Fit, second: Fit): Fit {
  if (first === Level.none || second === Level.none) return Level.none;
  if (typeof first !== "number") return first;
  return typeof second === "number" ? Math.min(first, second) : second;
}

export function worstOf<Item>(items: readonly Item[], fit: (item: Item) => Fit): Fit {
  let result: Fit = Level.exact;
  for (const item of items) {
    result = worse(result, fit(item));
    if (result === Level.none) break;
  }
  return result;
}

export function fitIf(truth: Truth, level: number): Fit {
  return truth === true ? level : truth || Level.none;
}

export function fits(fit: Fit): Truth {
  return typeof fit === "number" ? fit > Level.none : fit;
}

/** The first fit, or the fallback where the first is surely or perhaps none. */
export function orElse(first: Fit, fallback: () => Fit): Fit {
  if (typeof first === "number") return first > Level.none ? first : fallback();
  return first;
}
