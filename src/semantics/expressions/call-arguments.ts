import type { Argument, Expression } from "../../syntax/ast/index.js";
import type { Context } from "../model/context.js";
import { concatenated, noItems } from "../model/lists.js";
import { flatten, type Meaning } from "../model/meanings.js";
import type { Problem, Unknown } from "../model/problems.js";
import type { Call, CallArgument } from "../overloads/arguments.js";
import { settle } from "./application.js";
import { asOperand, evaluateUsed, noted } from "./evaluate.js";

/** Whether an expression that we could not evaluate may stand for several. */
export function mayBeSequence(expression: Expression, problem: Problem): boolean {
  switch (expression.kind) {
    case "name":
      return (
        expression.templateArguments !== undefined || (problem.kind === "unknown" && Boolean(problem.mayBeSequence))
      );
    case "index":
      return expression.subscripts.every(({ to }) => to) && mayBeSequence(expression.object, problem);
    case "intrinsic":
      return (
        expression.keyword === "mixin" ||
        (expression.keyword === "typeof" && expression.arguments.some((each) => mayBeSequence(each, problem)))
      );
    case "qualifiedType":
      return mayBeSequence(expression.type, problem);
    case "member":
    case "traits":
    case "interpolated":
    case "opaque":
      return true;
    default:
      return false;
  }
}

/** The arguments that one expression gives. */
export function callWith(expression: Expression, meaning: Meaning, context: Context, name?: string): Call {
  const isUncounted = meaning.kind === "unknown" && mayBeSequence(expression, meaning);
  const argumentOf = (item: Meaning, written: Expression | undefined): CallArgument => ({
    name,
    value: noted(asOperand(settle(item, context)), context),
    written,
  });
  const given =
    meaning.kind === "sequence"
      ? flatten(meaning.items).map((item) => argumentOf(item, undefined))
      : [argumentOf(meaning, expression)];
  return { arguments: given, uncounted: isUncounted ? meaning : undefined };
}

export function evaluateArguments(written: readonly Argument[], context: Context): Call {
  let given = noItems<CallArgument>();
  let uncounted: Unknown | undefined;
  for (const { name, value } of written) {
    const part = callWith(value, evaluateUsed(value, context), context, name);
    given = concatenated(given, part.arguments);
    uncounted ??= part.uncounted;
  }
  return { arguments: given, uncounted };
}
