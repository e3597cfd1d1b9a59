import type { Truth, Unknown } from "../model/problems.js";
import type { Match } from "./attempts.js";
import { beats } from "./ranking.js";

export interface Contenders {
  readonly left: readonly Match[];
  readonly doubt: Unknown | undefined;
}

const isTemplate = ({ overload }: Match): boolean => overload.symbol.kind === "template";

/** Aliases bring each scope's overloads in turn, and within a scope the functions come before the templates. */
function inCompilerOrder(matches: readonly Match[]): Match[] {
  const homes = matches.map(({ overload }) => overload.symbol.scope);
  const turn = (match: Match): number => 2 * homes.indexOf(match.overload.symbol.scope) + Number(isTemplate(match));
  return matches.toSorted((a, b) => turn(a) - turn(b));
}

/** The compiler compares each match only with the best so far, which can break a tie that it has already seen. */
function lastStanding(matches: readonly Match[], wins: (first: Match, second: Match) => Truth): Match | undefined {
  let best: Match | undefined;
  let isTied = false;
  for (const match of matches) {
    if (!best || wins(match, best) === true) [best, isTied] = [match, false];
    else isTied ||= wins(best, match) !== true;
  }
  return isTied ? undefined : best;
}

/** The matches of one set that no sure match beats. */
export function contenders(given: readonly Match[]): Contenders {
  if (given.length < 2) return { left: given, doubt: given[0]?.doubt };
  const matches = inCompilerOrder(given);
  const wins = (first: Match, second: Match): Truth => {
    const [earlier, later] = matches.indexOf(first) < matches.indexOf(second) ? [first, second] : [second, first];
    // A function that follows a template has to beat it on the arguments alone.
    return beats(first, second, isTemplate(earlier) && !isTemplate(later));
  };
  let doubt: Unknown | undefined;
  const left = given.filter((match) => {
    let unsure: Unknown | undefined;
    for (const rival of matches) {
      const outcome = rival !== match && !rival.doubt && wins(rival, match);
      if (outcome === true) return false;
      unsure ??= outcome || undefined;
    }
    doubt ??= match.doubt ?? unsure;
    return true;
  });
  const isTie = left.length !== 1 && !doubt && matches.every((match) => !match.doubt);
  const winner = isTie ? lastStanding(matches, wins) : undefined;
  return { left: winner ? [winner] : left, doubt };
}
