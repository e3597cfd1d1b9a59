import type { Truth, Unknown } from "../model/problems.js";

/** How well a value fits a type. An overload is as good as its worst argument. */
export const Level = { none: 0, convert: 1, const: 2, exact: 3 } as const;

/** It may not fit at all, and if it does then no better than this. */
interface BoundedFit {
  readonly kind: "bounded";
  readonly atMost: number;
  readonly doubt: Unknown;
}

export type Fit = number | Unknown | BoundedFit;

export function bestLevel(fit: Fit): number {
  if (typeof fit === "number") return fit;
  return fit.kind === "bounded" ? fit.atMost : Level.exact;
}

export function doubtOfFit(fit: Fit): Unknown | undefined {
  if (typeof fit === "number") return undefined;
  return fit.kind === "bounded" ? fit.doubt : fit;
}

export function fitIf(truth: Truth, level: number): Fit {
  if (truth === false || level === Level.none) return Level.none;
  return truth === true ? level : { kind: "bounded", atMost: level, doubt: truth };
}

export function worse(first: Fit, second: Fit): Fit {
  return fitIf(doubtOfFit(first) ?? doubtOfFit(second) ?? true, Math.min(bestLevel(first), bestLevel(second)));
}

export function worstOf<Item>(items: readonly Item[], fit: (item: Item) => Fit): Fit {
  let result: Fit = Level.exact;
  for (const item of items) {
    result = worse(result, fit(item));
    if (result === Level.none) break;
  }
  return result;
}

export function fits(fit: Fit): Truth {
  return doubtOfFit(fit) ?? fit !== Level.none;
}

/** The first fit, or the fallback where the first is none. Where that is in doubt, so is the level. */
export function orElse(first: Fit, fallback: () => Fit): Fit {
  if (typeof first === "number") return first > Level.none ? first : fallback();
  const second = fallback();
  if (second === bestLevel(first)) return second;
  return fitIf(fits(first), Math.max(bestLevel(first), bestLevel(second)));
}
