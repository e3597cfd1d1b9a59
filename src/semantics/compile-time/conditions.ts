import type { Condition, Expression } from "../../syntax/ast/index.js";
import { evaluateCondition } from "../expressions/logic.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import { type Context, executing } from "../model/context.js";
import { asUnknown, isProblem, some, type Truth } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { truthOf } from "./constants.js";

/** A constraint that does not compile is false. Anywhere else that would stop the build, so the fault may be ours. */
export function expressionHolds(expression: Expression, context: Context, isConstraint = false): Truth {
  const value = evaluateCondition(expression, executing(context));
  if (isProblem(value)) return value.kind === "failure" && isConstraint ? false : asUnknown(value);
  return value.kind === "lambda" || truthOf(value);
}

/** `version = a;` counts in its own module, from there on. */
function isSpecified(keyword: "version" | "debug", identifier: string, { start }: Condition, scope: Scope): Truth {
  const { program } = scope.module;
  const table = tableOfModule(scope.file === scope.module.file ? scope.module : program.moduleOf(scope.file));
  const isLater = (offset: number): boolean => scope.kind === "module" && offset > scope.placeOf(start);
  const specifications = table.index.specifications.filter(
    ({ declaration }) =>
      declaration.keyword === keyword && declaration.identifier === identifier && !isLater(declaration.start),
  );
  return some(specifications, ({ guard }) => table.holds(guard));
}

export function conditionHolds(condition: Condition, context: Context): Truth {
  const { scope } = context;
  const { program } = scope.module;
  if (condition.kind === "staticIf") return expressionHolds(condition.expression, context);
  const { kind, identifier = "" } = condition;
  program.readName(scope.file, identifier);
  if (kind === "debug") return program.isDebugSet(identifier) || isSpecified(kind, identifier, condition, scope);
  if (identifier === "all" || identifier === "none") return identifier === "all";
  return program.isVersionSet(identifier) || isSpecified(kind, identifier, condition, scope);
}
