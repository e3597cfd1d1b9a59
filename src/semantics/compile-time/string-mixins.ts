import { getOrAdd } from "../../collections.js";
import type { Expression, Span } from "../../syntax/ast/index.js";
import { queryByName } from "../engine/query.js";
import { evaluate } from "../expressions/evaluate.js";
import { isCharacter, isIntegral } from "../model/basic-types.js";
import { type Context, executing } from "../model/context.js";
import { flatten, isList, isUnknownConstant, type Meaning } from "../model/meanings.js";
import { isProblem, type Problem, unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { isBasic } from "../model/types.js";
import { constantOf } from "./constants.js";

const unexpanded = "a string mixin could not be evaluated";
const notText = unknown("its argument is not text");

function textOf(meaning: Meaning): string | Problem {
  if (meaning.kind !== "value") return isProblem(meaning) ? meaning : notText;
  const constant = constantOf(meaning);
  if (typeof constant === "string" || constant === null) return constant ?? "";
  if (isUnknownConstant(constant)) return constant;
  if (isList(constant) && !constant.length) return "";
  if (typeof constant !== "bigint" || !isIntegral(meaning.type)) return notText;
  if (isBasic(meaning.type, "bool")) return String(constant === 1n);
  return isCharacter(meaning.type) ? String.fromCodePoint(Number(constant)) : String(constant);
}

export function mixinText(parts: readonly Expression[], context: Context): string | Problem {
  let text = "";
  for (const meaning of flatten(parts.map((part) => evaluate(part, executing(context))))) {
    const part = textOf(meaning);
    if (typeof part !== "string")
      return part.kind === "failure" && context.trial
        ? part
        : {
            missingModule: part.kind === "unknown" ? part.missingModule : undefined,
            mayBeSequence: part.kind === "unknown" ? part.mayBeSequence : undefined,
            kind: "unknown",
            reason: part.reason.startsWith(unexpanded) ? part.reason : `${unexpanded}: ${part.reason}`,
          };
    text += part;
  }
  return text;
}

const scopesByText = queryByName((_scope: Scope, _span: Span) => new Map<string, Scope>());

export function scopeOfMixin(scope: Scope, span: Span, text: string): Scope {
  return getOrAdd(scopesByText(scope, span), text, () =>
    scope.nest(scope.kind === "local" ? "local" : "parameters", {
      mixin: { text, span: scope.mixin?.span ?? span, answers: undefined },
    }),
  );
}
