import { withInference } from "../bodies/inferred-attributes.js";
import { Level } from "../conversions/levels.js";
import { inferredPromises } from "../conversions/type-conversions.js";
import { merged, mergeMap } from "../model/lists.js";
import type { Overload, Overloads } from "../model/meanings.js";
import { failure, type Unknown } from "../model/problems.js";
import { attemptTemplate } from "../templates/function-templates.js";
import { constraintHolds } from "../templates/instances.js";
import type { Call } from "./arguments.js";
import { type Attempt, attemptFunction, type Match, Rejection } from "./attempts.js";
import { contenders } from "./contenders.js";
import { withLiteralsTyped } from "./untyped-literals.js";

interface Request {
  readonly overloads: Overloads;
  readonly call: Call;
  readonly thorough: boolean;
}

export interface Choice {
  readonly status: "chosen" | "undecided" | "ambiguous" | "mismatch";
  /** The winner, those that tie, or those that may win. */
  readonly left: readonly Match[];
  /** With a winner among many, `attemptsOf` makes them again: kept for each call, they would fill the memory. */
  readonly attempts: readonly Attempt[] | Request;
  /** For a winner, why it may not accept the call after all. */
  readonly doubt: Unknown | undefined;
  /** An overload that we cannot see may win. */
  readonly open: Unknown | undefined;
}

const keptAttempts = 3;
const notATemplate = failure("it is not a template");
const constraintFails = failure("its constraint is not met");

function attemptOverload(overload: Overload, call: Call): Attempt[] {
  const { symbol, templateArguments } = overload;
  if (symbol.kind === "template") return attemptTemplate(overload, symbol, call);
  return [templateArguments ? new Rejection(overload, notATemplate) : attemptFunction(overload, symbol, call)];
}

function withConstraint(attempt: Attempt): Attempt {
  if (attempt.kind === "failure" || !attempt.constrained) return attempt;
  const holds = constraintHolds(attempt.constrained);
  if (holds === false) return new Rejection(attempt.overload, constraintFails, attempt.symbol?.offset);
  return holds === true ? attempt : { ...attempt, doubt: attempt.doubt ?? holds };
}

function isMatch(attempt: Attempt): attempt is Match {
  return attempt.kind === "match";
}

function distinct(matches: readonly Match[]): readonly Match[] {
  if (matches.length < 2) return matches.slice();
  return matches.filter(
    (match, at) => !match.symbol || matches.findIndex(({ symbol }) => symbol === match.symbol) === at,
  );
}

/**
 * Overload resolution. Unless `thorough`, the code is taken to compile, so the constraint of the only candidate
 * that accepts the arguments is not evaluated.
 */
export function choose(overloads: Overloads, call: Call, thorough: boolean): Choice {
  const choice = chooseAsTyped(overloads, call, thorough);
  if (choice.doubt !== inferredPromises || (choice.status === "chosen" && !thorough)) return choice;
  const given = call.arguments.map((argument) => ({ ...argument, value: withInference(argument.value) }));
  return chooseAsTyped(overloads, { ...call, arguments: given }, thorough);
}

function attemptSets({ overloads, call, thorough }: Request): readonly (readonly Attempt[])[] {
  const sets = overloads.sets.map((set) => mergeMap(set, (overload) => attemptOverload(overload, call)));
  if (!thorough && merged(sets).filter(isMatch).length < 2) return sets;
  return sets.map((set) => withLiteralsTyped(set.map(withConstraint), call));
}

/** What became of each overload. */
export function attemptsOf({ attempts, left }: Choice): readonly Attempt[] {
  if (!("call" in attempts)) return attempts;
  const isSame = (match: Match, attempt: Attempt): boolean =>
    isMatch(attempt) && attempt.overload === match.overload && attempt.symbol === match.symbol;
  return merged(attemptSets(attempts)).map((attempt) => left.find((match) => isSame(match, attempt)) ?? attempt);
}

function chooseAsTyped(overloads: Overloads, call: Call, thorough: boolean): Choice {
  const request = { overloads, call, thorough };
  const sets = attemptSets(request);
  const results = sets.map((set) => contenders(distinct(set.filter(isMatch))));
  const attempts = merged(sets);
  // Two matches from different imports are an error, so where one is sure, code that compiles has no other.
  const sure = results.filter(({ left }) => left.some((match) => !match.doubt));
  const counted = sure.length ? sure : results;
  const left = distinct(mergeMap(counted, (result) => result.left));
  const doubt = counted.find((result) => result.doubt)?.doubt;
  const isBeyondReach = left.length === 1 && !doubt && (sets.length > 1 || left[0]?.level === Level.exact);
  const open = isBeyondReach ? undefined : overloads.open;
  if (open) return { status: "undecided", left, attempts, doubt: open, open };
  if (left.length === 1)
    return { status: "chosen", left, attempts: attempts.length > keptAttempts ? request : attempts, doubt, open };
  if (!left.length) return { status: "mismatch", left, attempts, doubt, open };
  return { status: doubt && sure.length < 2 ? "undecided" : "ambiguous", left, attempts, doubt, open };
}
