import type { Expression } from "../../syntax/ast/index.js";
import type { Obligation } from "../bodies/layout.js";
import { describesSymbol } from "../expressions/references.js";
import { holdsOffset } from "./filter.js";

/** The parts that are evaluated the same way whatever stands around them. Undefined when there are others. */
function independentParts(expression: Expression): readonly Expression[] | undefined {
  switch (expression.kind) {
    case "name":
      return expression.templateArguments ? undefined : [];
    case "member":
      return expression.templateArguments || describesSymbol.has(expression.name) ? undefined : [expression.object];
    case "call":
      return [...(independentParts(expression.callee) ?? []), ...expression.arguments.map(({ value }) => value)];
    case "binary":
      return [expression.left, expression.right];
    case "assign":
      return [expression.right];
    case "conditional":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "unary":
      return expression.operator === "&" ? undefined : [expression.operand];
    case "cast":
      return [expression.operand];
    case "new":
      return expression.arguments.map(({ value }) => value);
    case "array":
      return expression.elements.map(({ value }) => value);
    case "intrinsic":
      return expression.keyword === "assert" ? expression.arguments : undefined;
    default:
      return undefined;
  }
}

/** The smallest expressions that hold all of `offsets` that are in this one. */
function narrowed(expression: Expression, offsets: readonly number[]): readonly Expression[] {
  const inside = offsets.filter((offset) => holdsOffset(expression, offset));
  if (!inside.length) return [];
  // A function literal takes its parameter types from what stands around it.
  const parts = independentParts(expression)?.filter(({ kind }) => kind !== "functionLiteral") ?? [];
  const isCovered = inside.every((offset) => parts.some((part) => holdsOffset(part, offset)));
  return isCovered ? parts.flatMap((part) => narrowed(part, inside)) : [expression];
}

/** What must be evaluated for the sites at these offsets. Undefined when it is the whole obligation. */
export function neededParts(obligation: Obligation, offsets: readonly number[]): readonly Expression[] | undefined {
  const whole = expressionOf(obligation);
  const own = offsets.filter((offset) => holdsOffset(obligation.span, offset));
  if (!whole || whole.kind === "functionLiteral" || !own.every((offset) => holdsOffset(whole, offset)))
    return undefined;
  return narrowed(whole, own);
}

function expressionOf(obligation: Obligation): Expression | undefined {
  if (obligation.kind === "variable")
    return obligation.symbol.role === "variable" ? obligation.symbol.declaration?.initializer : undefined;
  const isRunTime = obligation.kind === "effect" || obligation.kind === "condition" || obligation.kind === "return";
  return isRunTime ? obligation.expression : undefined;
}
