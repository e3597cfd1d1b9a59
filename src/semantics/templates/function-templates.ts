import type { FunctionDeclaration } from "../../syntax/ast/index.js";
import { Level } from "../conversions/levels.js";
import { evaluationLimits } from "../limits.js";
import type { Meaning, Overload } from "../model/meanings.js";
import { both, circular, type Failure, failure, isProblem, type Unknown } from "../model/problems.js";
import type { FunctionSymbol, Instance, TemplateSymbol } from "../model/symbols.js";
import type { Call } from "../overloads/arguments.js";
import { type Attempt, attemptFunction, type Match, Rejection } from "../overloads/attempts.js";
import { attemptsOf, choose } from "../overloads/choose.js";
import { deduceFromCall } from "./call-deduction.js";
import { deducedLevels } from "./deduced-levels.js";
import { eponymousFunctions, matchTemplate } from "./explicit-instances.js";
import { constraintHolds, instanceOf, meaningOfInstance, noLvalues } from "./instances.js";
import { matchParameters } from "./parameter-matching.js";

export function functionIn(instance: Instance, declaration: FunctionDeclaration): FunctionSymbol | undefined {
  const table = instance.table();
  const entry = table.index.all.find((each) => each.declaration === declaration);
  const [symbol] = entry ? table.symbolsOf({ entry, doubt: undefined }, declaration.name) : [];
  return symbol?.kind === "function" ? symbol : undefined;
}

const unfit = failure("the template arguments do not fit");

function attemptDeduction(
  overload: Overload,
  template: TemplateSymbol,
  declaration: FunctionDeclaration,
  call: Call,
): Attempt {
  const reject = (cause: Failure): Attempt =>
    new Rejection(overload, cause, template.scope.placeOf(declaration.nameStart));
  const { parameters } = template.header;
  const written = overload.templateArguments ?? [];
  const match = matchParameters(parameters, template.scope, written);
  if (match.failure) return reject(match.failure);
  const { deduction } = match;
  for (const [position, { kind }] of parameters.entries()) {
    if (kind === "this" && call.receiver) deduction.propose(position, { kind: "type", type: call.receiver.type });
  }
  const placed = deduceFromCall(deduction, declaration, call);
  if ("kind" in placed) return reject(placed);
  const meanings = match.complete();
  if (!meanings) return reject(match.failure ?? unfit);
  const hasAutoRef = declaration.parameters.some(({ keywords }) => keywords.includes("auto"));
  const lvalues = hasAutoRef
    ? Array.from(placed, (argument) => argument?.kind === "value" && argument.lvalue)
    : noLvalues;
  const instance = instanceOf(template, meanings, lvalues);
  const symbol = functionIn(instance, declaration);
  if (!symbol) return reject(unfit);
  const attempt = attemptFunction(overload, symbol, call, deducedLevels(deduction, written.length));
  if (attempt.kind === "failure") return attempt;
  // A type that a specialisation deduces, as `E` in `T : E[]`, counts as deduced like any other.
  const deducesType = parameters.some(
    ({ kind, specialization, defaultValue }, position) =>
      position >= written.length && kind === "type" && !specialization && !defaultValue,
  );
  const { level, instanceLevel, inout, mayBeWorse, doubt = match.doubt } = attempt;
  return {
    kind: "match",
    level,
    instanceLevel,
    doubt,
    inout,
    mayBeWorse,
    overload,
    symbol,
    templateLevel: deducesType ? Level.convert : match.level,
    instances: [instance],
    constrained: template.header.constraint && instance,
    callee: undefined,
  };
}

function opaqueMatch(overload: Overload, doubt: Unknown | undefined, callee: Meaning): Match {
  const { exact } = Level;
  return {
    kind: "match",
    level: exact,
    instanceLevel: exact,
    doubt,
    inout: undefined,
    mayBeWorse: undefined,
    overload,
    symbol: undefined,
    templateLevel: exact,
    instances: [],
    constrained: undefined,
    callee,
  };
}

/** A template that a call cannot deduce for is instantiated first, and what it stands for is called. */
function attemptInstance(overload: Overload, template: TemplateSymbol, call: Call): Attempt[] {
  const match = matchTemplate(template, overload.templateArguments ?? []);
  if (isProblem(match))
    return [match.kind === "failure" ? new Rejection(overload, match) : opaqueMatch(overload, match, match)];
  const { instance, level: templateLevel } = match;
  const holds = constraintHolds(instance);
  if (holds === false) return [new Rejection(overload, failure("its constraint is not met"))];
  const truth = both(overload.doubt ?? match.doubt ?? true, holds);
  const doubt = typeof truth === "boolean" ? undefined : truth;
  const callee = meaningOfInstance(instance, false);
  if (callee.kind === "failure" || callee.kind === "instance")
    return [new Rejection(overload, failure("it is not a function"))];
  if (callee.kind !== "overloads") {
    const unsure = callee.kind === "unknown" ? callee : doubt;
    return [{ ...opaqueMatch(overload, unsure, callee), templateLevel, instances: [instance] }];
  }
  // An alias in a template may lead back to the template.
  const { through = [] } = call;
  if (through.includes(instance)) return [];
  if (through.length >= evaluationLimits.nestedAliases) return [opaqueMatch(overload, circular, circular)];
  const choice = choose(
    callee,
    {
      arguments: call.arguments,
      uncounted: call.uncounted,
      receiver: call.receiver,
      through: [...through, instance],
      allocating: call.allocating,
    },
    true,
  );
  const { left, open } = choice;
  const matches = left.map((inner): Match => {
    const instances = [instance, ...inner.instances];
    return {
      ...inner,
      overload,
      instances,
      templateLevel: Math.min(templateLevel, inner.templateLevel),
      doubt: doubt ?? inner.doubt,
      constrained: undefined,
    };
  });
  if (open) return [...matches, opaqueMatch(overload, open, open)];
  const rejected = attemptsOf(choice).flatMap((inner) =>
    inner.kind === "failure" ? [new Rejection(overload, inner, inner.offset)] : [],
  );
  return [...matches, ...rejected];
}

export function attemptTemplate(overload: Overload, template: TemplateSymbol, call: Call): Attempt[] {
  const functions = eponymousFunctions(template);
  if (!functions.length) return attemptInstance(overload, template, call);
  return functions.map((declaration) => attemptDeduction(overload, template, declaration, call));
}
