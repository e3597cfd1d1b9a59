import { expressionHolds } from "../compile-time/conditions.js";
import { parametersOf } from "../declarations/functions.js";
import { query, queryByName } from "../engine/query.js";
import { evaluationLimits } from "../limits.js";
import { Trial } from "../model/context.js";
import { promiseFlags } from "../model/flags.js";
import { asUnknown, both, circular, failure, isProblem, type Truth, unknown } from "../model/problems.js";
import { isInstantiated } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { writtenText } from "../model/written-text.js";
import { obligationsOf } from "./layout.js";
import { fulfil } from "./obligations.js";
import { parameterScope } from "./parameter-scope.js";

const unverified = unknown("attributes such as @safe are not checked");

function check(symbol: FunctionSymbol, depth: number): Truth {
  const { declaration, attributes } = symbol;
  const parameter = parametersOf(symbol)
    .parameters.map(({ type }) => type)
    .find(isProblem);
  if (parameter) return parameter.kind === "unknown" && parameter;

  let result: Truth = declaration.role === "literal" && attributes.flags & promiseFlags ? unverified : true;
  for (const obligation of obligationsOf(symbol)) {
    if (obligation.kind === "gap" && obligation.reason === circular) return true;
    const trial = new Trial(depth);
    fulfil(obligation, { scope: obligation.scope, trial, speculative: true });
    const { compiles } = trial;
    result = both(result, compiles === false && obligation.doubt ? asUnknown(obligation.doubt) : compiles);
    if (result === false) break;
  }
  return result;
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
        expressionHolds(obligation.expression, { scope: obligation.scope, speculative: true }) === false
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
  if (trial.depth >= evaluationLimits.checkedBodies) return;
  const compiles = isTakenAtItsWord(symbol) ? !refuses(symbol) : checkBody(symbol, trial.depth + 1);
  if (compiles === false) trial.note(failure(`the body of ${symbol.name} does not compile`));
  // What we cannot follow deep inside a library seldom decides; in the function called it may.
  else if (compiles !== true && trial.depth === 0 && (scope.generic || !hasConstraint(symbol))) trial.note(compiles);
}

function hasConstraint({ scope: { owner } }: FunctionSymbol): boolean {
  return owner.kind === "instance" && owner.template.header.constraint !== undefined;
}
