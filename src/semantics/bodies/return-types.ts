import { commonReturnType } from "../conversions/common-type.js";
import type { Returned } from "../declarations/functions.js";
import { evaluateValue } from "../expressions/evaluate.js";
import { lambdaValue } from "../expressions/function-literals.js";
import { contextIn } from "../model/context.js";
import { Flag } from "../model/flags.js";
import { rvalue, type Value } from "../model/meanings.js";
import { circular, isProblem, type Problem } from "../model/problems.js";
import type { FunctionSymbol } from "../model/symbols.js";
import { voidType } from "../model/types.js";
import { writtenText } from "../model/written-text.js";
import { type Obligation, obligationsOf } from "./layout.js";
import { parameterScope } from "./parameter-scope.js";

function returnedBy({ what: expression, scope }: Obligation & { readonly kind: "return" }): Value | Problem {
  const value = expression ? evaluateValue(expression, contextIn(scope)) : rvalue(voidType);
  return value.kind === "lambda" ? lambdaValue(value) : value;
}

/** A local cannot be returned by reference, but a `ref` parameter can. */
function outlives({ lvalue, symbol }: Value, owner: FunctionSymbol): boolean {
  return (
    lvalue && (symbol?.scope.owner !== owner || Boolean(symbol.attributes.flags & (Flag.ref | Flag.out | Flag.static)))
  );
}

function mayReturn({ span, scope }: Obligation): boolean {
  return /\b(return|mixin)\b/.test(writtenText(span, scope));
}

function infer(symbol: FunctionSymbol): Returned | typeof circular {
  let hasReturns = false;
  let common: Value | undefined;
  let problem: Problem | undefined;
  let byReference = true;
  for (const obligation of obligationsOf(
    symbol,
    (block) => block.scope === parameterScope(symbol) || mayReturn(block),
  )) {
    if (obligation.kind === "gap" && !common) problem ??= obligation.what;
    if (obligation.kind !== "return") continue;
    hasReturns = true;
    const value = returnedBy(obligation);
    const { doubt } = obligation;
    // A recursive call has the type of the other returns, and a failing branch is one that is not taken.
    if (value === circular || (value.kind === "failure" && doubt)) continue;
    if (value.kind !== "value") return { type: value, byReference: false };
    const type = common ? commonReturnType(common, value) : value.type;
    if (doubt && common && common.type.key !== value.type.key) return { type: doubt, byReference: false };
    if (isProblem(type)) return { type, byReference: false };
    common = common ? rvalue(type) : value;
    byReference &&= outlives(value, symbol);
  }
  if (common) return { type: common.type, byReference };

  return problem || !hasReturns ? { type: problem ?? voidType, byReference: false } : circular;
}

export function inferReturn(symbol: FunctionSymbol): Returned {
  const result = infer(symbol);
  return "kind" in result ? { type: result, byReference: false } : result;
}
