import type { RuleId } from "../../src/findings/report.js";

export const expectations = ["rebound", "broken", "quiet"] as const;
export type Expectation = (typeof expectations)[number];

export interface Place {
  readonly path: string;
  readonly line: number;
}

export type Mark = "call" | "was" | "now";

/** The tree before or after the change. */
export interface CaseSide {
  /** Text by path, without the marks. */
  readonly files: ReadonlyMap<string, string>;
  readonly marks: Readonly<Record<Mark, readonly Place[]>>;
}

/** A small change to a D program, and what should be reported about it. */
export interface Case {
  readonly name: string;
  readonly expectation: Expectation;
  readonly description: string;
  /** The header's `key=value` words; a bare word has the empty value. */
  readonly words: ReadonlyMap<string, string>;
  /** From `rule=ID`: the rule of every finding. */
  readonly rule: RuleId | undefined;
  /** From `version=ID`. */
  readonly versions: readonly string[];
  readonly base: CaseSide;
  readonly head: CaseSide;
}

export interface NamedPlace extends Place {
  /** Unqualified. */
  readonly name: string;
}

export function samePlace(a: Place, b: Place): boolean {
  return a.path === b.path && a.line === b.line;
}

export function showPlace({ path, line }: Place): string {
  return `${path}:${line}`;
}

/** Whether a declaration is the case's old or new target: a marked line, or the library symbol that a word names. */
export function isMarkedTarget(example: Case, mark: "was" | "now", target: NamedPlace): boolean {
  const symbol = example.words.get(mark);
  if (symbol === undefined) {
    const side = mark === "was" ? example.base : example.head;
    return side.marks[mark].some((place) => samePlace(place, target));
  }
  const parts = symbol.split(".");
  const module = `<std>/${parts.slice(0, -1).join("/")}`;
  return target.name === parts.at(-1) && [`${module}.d`, `${module}/package.d`].includes(target.path);
}

/** A side with no target of its own has the built-in operation. */
export function isBuiltInSide(example: Case, mark: "was" | "now"): boolean {
  return !example.words.has(mark) && (mark === "was" ? example.base : example.head).marks[mark].length === 0;
}
