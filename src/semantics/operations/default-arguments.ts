import type { CallExpression } from "../../syntax/ast/index.js";
import { printExpression } from "../../syntax/print.js";
import { parametersOf } from "../declarations/functions.js";
import type { Applied } from "../expressions/application.js";
import { evaluateArguments } from "../expressions/call-arguments.js";
import { isReference, useReference } from "../expressions/references.js";
import { foundHere } from "../lookup/found.js";
import type { Context } from "../model/context.js";
import { contextIn } from "../model/context.js";
import { overloadsOf } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { placeArguments } from "../overloads/arguments.js";
import { wantsOperation } from "./methods.js";
import { OperationSite } from "./operation-site.js";
import type { Place } from "./places.js";

/** The call that a default argument is, as its declaration sees it. */
function callMadeBy(written: CallExpression, scope: Scope): Applied | undefined {
  const context = contextIn(scope, { speculative: true });
  const usage = { kind: "call", call: evaluateArguments(written.arguments, context) } as const;
  return isReference(written.callee) ? useReference(written.callee, usage, context) : undefined;
}

/** The caller evaluates a default argument. One in the project's own code has its sites where it is declared. */
export function recordDefaults({ call, choice }: Applied, place: Place, context: Context): void {
  const symbol = choice?.status === "chosen" ? choice.left[0]?.symbol : undefined;
  if (!call || !symbol || symbol.scope.file.origin === "tree" || call.uncounted) return;
  const { parameters } = parametersOf(symbol);
  if (call.arguments.length >= parameters.length || !wantsOperation(context, "default")) return;
  const placed = placeArguments(
    call.arguments,
    parameters.map(({ name }) => name),
  );
  for (const [position, { written }] of "kind" in placed ? [] : parameters.entries()) {
    const value = "kind" in placed || placed[position] ? undefined : written?.defaultValue;
    const applied = value?.kind === "call" ? callMadeBy(value, symbol.scope) : undefined;
    const called = applied?.choice?.status === "chosen" ? applied.choice.left[0]?.overload.symbol : undefined;
    if (!value || !applied || !called) continue;
    const level = {
      phase: "declarations",
      scope: called.scope,
      found: foundHere([called]),
    } as const;
    const site = new OperationSite("default", { ...place, tag: printExpression(value) }, [], context);
    site.adopt(level, overloadsOf(called), { ...applied, implicit: undefined, call: { arguments: [] } }, called.name);
  }
}
