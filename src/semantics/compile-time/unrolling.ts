import type { ForeachHeader } from "../../syntax/ast/index.js";
import { commonType } from "../conversions/common-type.js";
import { boundSymbol } from "../declarations/aliases.js";
import { lastAliasThis } from "../expressions/alias-this.js";
import { evaluate, evaluateValue } from "../expressions/evaluate.js";
import { evaluationLimits } from "../limits.js";
import { contextIn } from "../model/context.js";
import { type Meaning, rvalue, sizeValue } from "../model/meanings.js";
import { meaningName } from "../model/names.js";
import { asUnknown, isProblem, type Unknown, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { unqualified } from "../model/types.js";
import { elementTypeOf } from "../operations/iteration.js";
import { constantOf, elementsOfConstant, integerOf } from "./constants.js";

const notUnrolled = unknown("a static foreach could not be unrolled");

function staticItems({ source, upTo }: ForeachHeader, scope: Scope): readonly Meaning[] | Unknown {
  const context = contextIn(scope, { execute: true });
  const first = evaluate(source, context);
  if (first.kind === "sequence") return first.items;
  if (first.kind !== "value") return isProblem(first) ? asUnknown(first) : notUnrolled;
  if (upTo) {
    const last = evaluateValue(upTo, context);
    const [from, to] = [integerOf(first), integerOf(last)];
    const type = last.kind === "value" ? commonType(first, last) : notUnrolled;
    if (
      typeof from !== "number" ||
      typeof to !== "number" ||
      isProblem(type) ||
      to - from > evaluationLimits.unrolledIterations
    )
      return notUnrolled;
    return Array.from({ length: Math.max(0, to - from) }, (_, step) => rvalue(unqualified(type), BigInt(from + step)));
  }
  const elements = elementsOfConstant(constantOf(first));
  const type = elementTypeOf(first, scope);
  return "kind" in elements || isProblem(type) ? notUnrolled : elements.map((element) => rvalue(type, element));
}

/** Only some forms of expression can be a sequence, and the others are not worth evaluating here. */
function sequenceItems({ source, upTo }: ForeachHeader, scope: Scope): readonly Meaning[] | undefined {
  if (upTo || !["name", "member", "index", "traits", "intrinsic"].includes(source.kind)) return undefined;
  const meaning = evaluate(source, contextIn(scope));
  const behind = meaning.kind === "value" ? lastAliasThis(meaning) : meaning;
  return behind.kind === "sequence" ? behind.items : undefined;
}

/** A scope with the loop's variables for each iteration. Undefined for a loop that runs at run time. */
export function unroll(header: ForeachHeader, scope: Scope, isStatic: boolean): readonly Scope[] | Unknown | undefined {
  const items = isStatic ? staticItems(header, scope) : sequenceItems(header, scope);
  if (!items || "kind" in items) return items;
  const uncounted = items.find((item) => item.kind === "unknown" && item.mayBeSequence);
  if (uncounted || items.length > evaluationLimits.unrolledIterations) return notUnrolled;
  const scopes = items.map((item, position) => {
    const inner = scope.nest("parameters", { describe: () => `[${meaningName(item, "qualified")}]` });
    for (const [at, { name = "", start }] of header.variables.entries()) {
      inner.declare(boundSymbol(name, inner, start, at === header.variables.length - 1 ? item : sizeValue(position)));
    }
    return inner;
  });
  return header.reverse ? scopes.reverse() : scopes;
}

/** The scope of an iteration that stands for all. */
export function genericIteration({ variables }: ForeachHeader, scope: Scope, reason: Unknown): Scope {
  const inner = scope.nest("parameters", { generic: true });
  const item = { ...reason, mayBeSequence: false };
  for (const { name = "", start } of variables) inner.declare(boundSymbol(name, inner, start, item));
  return inner;
}
