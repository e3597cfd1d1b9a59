import { initialConstant } from "../compile-time/initial-values.js";
import { type Fit, fits, Level, worse } from "../conversions/levels.js";
import { qualifiersConvert } from "../conversions/qualifiers.js";
import { inferredPromises } from "../conversions/type-conversions.js";
import { derivesFrom } from "../declarations/aggregates.js";
import { parametersOf, thisQualifiersOf } from "../declarations/functions.js";
import { needsThis } from "../declarations/variables.js";
import { isIntegral } from "../model/basic-types.js";
import { type Value, valueOfParameter, valueWith } from "../model/meanings.js";
import { isProblem, type Truth, unknown } from "../model/problems.js";
import { memberOf } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { compareTemplates } from "../templates/ordering.js";
import { matchArguments, positional } from "./arguments.js";
import type { Match } from "./attempts.js";

/** A parameter is passed on with its type's initial value, which counts where a variadic list takes it. */
function standIn(type: Type, flags: number): Value {
  const value = valueOfParameter(type, flags);
  return isIntegral(type) && !value.lvalue ? valueWith(value, { constant: initialConstant(type) }) : value;
}

/** How well `other` would take the parameters of `own` as its arguments. */
function specialisation(own: FunctionSymbol, other: FunctionSymbol): Fit {
  let level: Fit = Level.exact;
  if (needsThis(own) && needsThis(other)) {
    const [from, to] = [thisQualifiersOf(own), thisQualifiersOf(other)];
    const converts = own.declaration.role === "constructor" ? qualifiersConvert(to, from) : qualifiersConvert(from, to);
    if (!converts) return Level.none;
    if (from !== to) level = Level.const;
  }
  const [mine, theirs] = [parametersOf(own), parametersOf(other)];
  if (mine.variadic && !theirs.variadic) return Level.none;
  const values = mine.parameters.map(({ type, flags }) => (isProblem(type) ? type : standIn(type, flags)));
  const match = matchArguments(
    theirs,
    { arguments: positional(values), uncounted: mine.uncounted },
    { typesOnly: true },
  );
  return match.kind === "failure" ? Level.none : worse(level, match.doubt ?? match.level);
}

/** Whether one of two functions takes every call that the other does. */
export function overlap(first: FunctionSymbol, second: FunctionSymbol): boolean {
  return fits(specialisation(first, second)) === true || fits(specialisation(second, first)) === true;
}

function isMoreSpecialised(first: FunctionSymbol, second: FunctionSymbol): Truth {
  const [forward, backward] = [specialisation(first, second), specialisation(second, first)];
  if (forward === Level.none) return false;
  if (typeof forward !== "number") return fits(forward);
  if (typeof backward !== "number") return fits(backward);
  if (forward !== backward || forward !== Level.exact) return forward > backward;
  // Of two methods with one signature, that of the derived class wins even if it is not virtual.
  const [own, other] = [memberOf(first), memberOf(second)];
  if (own?.isClass && other?.isClass && own !== other) return derivesFrom(own, other);
  // A prototype and its definition are one function.
  return first.declaration.body !== undefined && second.declaration.body === undefined;
}

const unranked = unknown("two overloads could not be ordered");

/** Whether `first` wins, given that it matches at its level and `second` at its best. */
export function beats(first: Match, second: Match, argumentsOnly = false): Truth {
  const [unsure, sure] = first.mayBeWorse ? [first, second] : [second, first];
  const isClose = (argumentsOnly || first.templateLevel === second.templateLevel) && sure.level > Level.convert;
  const mayTurn =
    unsure.mayBeWorse && !sure.mayBeWorse && isClose && beatsAtItsLevel(sure, unsure, argumentsOnly) !== true;
  return mayTurn ? inferredPromises : beatsAtItsLevel(first, second, argumentsOnly);
}

function beatsAtItsLevel(first: Match, second: Match, argumentsOnly: boolean): Truth {
  if (!argumentsOnly && first.templateLevel !== second.templateLevel) return first.templateLevel > second.templateLevel;
  if (first.level !== second.level) return first.level > second.level;
  const [own, other] = [first.overload.symbol, second.overload.symbol];
  if (own.kind === "template" && other.kind === "template" && own !== other) {
    const order = compareTemplates(own, other);
    if (order !== 0) return typeof order === "number" ? order > 0 : order;
  }
  if (!first.symbol || !second.symbol) return own.kind === other.kind ? unranked : own.kind === "function";
  if (!argumentsOnly && first.instanceLevel !== second.instanceLevel) return first.instanceLevel > second.instanceLevel;
  return isMoreSpecialised(first.symbol, second.symbol);
}
