import { parametersOf } from "../declarations/functions.js";
import { evaluationLimits } from "../limits.js";
import { Trial } from "../model/context.js";
import { promiseFlags } from "../model/flags.js";
import { getOrAdd, lazyOr } from "../model/lazy.js";
import { asUnknown, both, failure, isProblem, type Truth, unknown } from "../model/problems.js";
import { isInstantiated } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { obligationsOf } from "./layout.js";
import { fulfil } from "./obligations.js";

const unverified = unknown("attributes such as @safe are not checked");

function check(symbol: FunctionSymbol, depth: number): Truth {
  const { declaration, attributes } = symbol;
  const parameter = parametersOf(symbol)
    .parameters.map(({ type }) => type)
    .find(isProblem);
  if (parameter) return parameter.kind === "unknown" && parameter;
  const obligations = obligationsOf(symbol);
  if ("kind" in obligations) return true;
  let result: Truth = declaration.role === "literal" && attributes.flags & promiseFlags ? unverified : true;
  for (const obligation of obligations) {
    const trial = new Trial(depth);
    fulfil(obligation, { scope: obligation.scope, trial, speculative: true });
    const { compiles } = trial;
    result = both(result, compiles === false && obligation.doubt ? asUnknown(obligation.doubt) : compiles);
    if (result === false) break;
  }
  return result;
}

const checks = new WeakMap<FunctionSymbol, Map<number, () => Truth>>();

/** Whether a function's body compiles. `depth` counts the bodies being checked around it. */
export function checkBody(symbol: FunctionSymbol, depth: number): Truth {
  const byDepth = getOrAdd(checks, symbol, () => new Map<number, () => Truth>());
  return getOrAdd(byDepth, depth, () =>
    lazyOr(
      () => check(symbol, depth),
      () => true,
    ),
  )();
}

/** A constraint is the template's own word on what it accepts, unless it only passes the call on, or asserts. */
function isTakenAtItsWord({ declaration, scope }: FunctionSymbol): boolean {
  const { owner, file } = scope;
  if (owner.kind !== "instance" || !owner.template.header.constraint || file.origin !== "stdlib") return false;
  if (!declaration.body) return true;
  const asserts = file.text()?.slice(declaration.body.start, declaration.body.end).includes("static assert");
  return !asserts && file.block(declaration.body).statements.length > 1;
}

/** A call of a template compiles only if the instance's body does. */
export function checkCallee(symbol: FunctionSymbol, trial: Trial): void {
  const { declaration, scope } = symbol;
  const isOwnInstance = scope.owner.kind === "instance" && scope.owner.template.scope === scope.parent?.parent;
  if (!declaration.body || !isOwnInstance || !isInstantiated(scope)) return;
  if (trial.depth >= evaluationLimits.checkedBodies || isTakenAtItsWord(symbol)) return;
  const compiles = checkBody(symbol, trial.depth + 1);
  if (compiles === false) trial.note(failure(`the body of ${symbol.name} does not compile`));
  // What we cannot follow deep inside a library seldom decides; in the function called it may.
  else if (compiles !== true && trial.depth === 0 && (scope.generic || !hasConstraint(symbol))) trial.note(compiles);
}

function hasConstraint({ scope: { owner } }: FunctionSymbol): boolean {
  return owner.kind === "instance" && owner.template.header.constraint !== undefined;
}
