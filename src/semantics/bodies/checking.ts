import { expressionHolds } from "../compile-time/conditions.js";
import { inferredPromises } from "../conversions/type-conversions.js";
import { parametersOf } from "../declarations/functions.js";
import { query, queryByName } from "../engine/query.js";
import { evaluationLimits } from "../limits.js";
import { contextIn, Trial } from "../model/context.js";
import { promiseFlags } from "../model/flags.js";
import { asUnknown, both, circular, failure, isProblem, type Truth } from "../model/problems.js";
import { isInstantiated } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { writtenText } from "../model/written-text.js";
import { promisesOfBody } from "./inferred-attributes.js";
import { obligationsOf } from "./layout.js";
import { fulfil } from "./obligations.js";
import { parameterScope } from "./parameter-scope.js";

/** A literal on trial may be there to ask whether its body keeps the promises that it makes. */
function keepsItsWord(symbol: FunctionSymbol): Truth {
  const promised = symbol.declaration.role === "literal" ? symbol.attributes.flags & promiseFlags : 0;
  if (!promised) return true;
  const { kept, unsure } = promisesOfBody(symbol);
  return !(promised & ~kept & ~unsure) && (!(promised & unsure) || inferredPromises);
}

function check(symbol: FunctionSymbol, depth: number): Truth {
  const parameter = parametersOf(symbol)
    .parameters.map(({ type }) => type)
    .find(isProblem);
  if (parameter) return parameter.kind === "unknown" && parameter;

  let result: Truth = true;
  for (const obligation of obligationsOf(symbol)) {
    if (obligation.kind === "gap" && obligation.what === circular) return true;
    const trial = new Trial(depth);
    fulfil(obligation, contextIn(obligation.scope, { trial, speculative: true }));
    const { compiles } = trial;
    result = both(result, compiles === false && obligation.doubt ? asUnknown(obligation.doubt) : compiles);
    if (result === false) return false;
  }
  return both(result, keepsItsWord(symbol));
}

/** Whether a function's body compiles. `depth` counts the bodies being checked around it. */
export const checkBody: (symbol: FunctionSymbol, depth: number) => Truth = queryByName(check, { onCycle: () => true });

/** In the standard library a constraint is the template's word on what it accepts, unless it only passes the call on. */
function isTakenAtItsWord(symbol: FunctionSymbol): boolean {
  const {
    declaration,
    scope: { file },
  } = symbol;
  if (!hasConstraint(symbol) || file.origin !== "stdlib") return false;
  if (!declaration.body) return true;
  const text = textOf(symbol);
  return text.indexOf(";") !== text.lastIndexOf(";");
}

function textOf({ declaration: { body }, scope }: FunctionSymbol): string {
  return body ? writtenText(body, scope) : "";
}

/** Whether the instance takes a branch that says `static assert(false)`. */
const refuses = query(
  (symbol: FunctionSymbol): boolean => {
    if (!/static assert ?\((false|0)\b/.test(textOf(symbol))) return false;
    for (const obligation of obligationsOf(symbol, ({ scope }) => scope === parameterScope(symbol))) {
      if (
        obligation.kind === "assertion" &&
        !obligation.doubt &&
        expressionHolds(obligation.what, contextIn(obligation.scope, { speculative: true })) === false
      )
        return true;
    }
    return false;
  },
  { onCycle: () => false },
);

/** A call of a template compiles only if the instance's body does. */
export function checkCallee(symbol: FunctionSymbol, trial: Trial): void {
  const { declaration, scope } = symbol;
  const isOwnInstance = scope.owner.kind === "instance" && scope.owner.template.scope === scope.parent?.parent;
  if (!declaration.body || !isOwnInstance || !isInstantiated(scope)) return;
  // Only the standard library is trusted past some depth. Other code is followed to its end.
  const isStandard = scope.file.origin === "stdlib";
  if (isStandard && trial.depth >= evaluationLimits.checkedBodies) return;
  const depth = isStandard ? trial.depth + 1 : Math.max(trial.depth, 1);
  const compiles = isTakenAtItsWord(symbol) ? !refuses(symbol) : checkBody(symbol, depth);
  if (compiles === false) trial.note(failure(`the body of ${symbol.name} does not compile`));
  // What we cannot follow deep inside a library seldom decides; in the function called it may.
  else if (compiles !== true && trial.depth === 0 && (scope.generic || !hasConstraint(symbol))) trial.note(compiles);
}

function hasConstraint({ scope: { owner } }: FunctionSymbol): boolean {
  return owner.kind === "instance" && owner.template.header.constraint !== undefined;
}
