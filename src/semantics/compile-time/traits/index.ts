import type { TraitsExpression } from "../../../syntax/ast/index.js";
import { evaluateSymbolic, noted } from "../../expressions/evaluate.js";
import { evaluateTemplateArguments } from "../../expressions/template-arguments.js";
import { hasRelease } from "../../language.js";
import { type Context, contextWith, onTrial } from "../../model/context.js";
import { type Meaning, truthValue } from "../../model/meanings.js";
import { every, failure, isProblem, type Truth, unknown } from "../../model/problems.js";
import { instantiatePending } from "../../templates/explicit-instances.js";
import { functionTraits } from "./functions.js";
import { memberTraits } from "./members.js";
import { symbolTraits } from "./symbols.js";
import { typeTraits } from "./types.js";

/** Gets its arguments evaluated, none of them a problem. */
export type Trait = (operands: readonly Meaning[], context: Context) => Meaning;

/** Code tests for the newer traits by trying them. */
const addedIn: ReadonlyMap<string, number> = new Map([
  ["classInstanceAlignment", 2101],
  ["fullyQualifiedName", 2103],
  ["isBitfield", 2109],
  ["isCOMClass", 2110],
  ["getBitfieldOffset", 2111],
  ["getBitfieldWidth", 2111],
  ["hasMoveConstructor", 2111],
]);

function compiles({ arguments: operands }: TraitsExpression, context: Context): Truth {
  return (
    operands.length > 0 &&
    every(operands, (operand) => {
      const attempt = onTrial(context, { typeOnly: false });
      const meaning = evaluateSymbolic(operand, attempt);
      // A function template with some of its arguments may still be completed by a call without parentheses.
      const instantiated = instantiatePending(meaning, attempt);
      noted(
        instantiated.kind === "failure" && meaning.kind === "overloads" && meaning.receiver
          ? unknown(instantiated.reason)
          : instantiated,
        attempt,
      );
      return attempt.trial.compiles;
    })
  );
}

export function evaluateTrait(expression: TraitsExpression, outer: Context): Meaning {
  const { trait: name, arguments: written } = expression;
  if (name === "compiles") return truthValue(compiles(expression, outer));
  const since = addedIn.get(name);
  if (since && !hasRelease(outer.scope, since)) return failure(`there is no __traits(${name}) in this release`);
  const context = contextWith(outer, { speculative: true, typeOnly: true });
  const operands = evaluateTemplateArguments(written, context);
  const trait = typeTraits.get(name) ?? symbolTraits.get(name) ?? memberTraits.get(name) ?? functionTraits.get(name);
  const problem = operands.find(isProblem) ?? (trait ? undefined : unknown(`__traits(${name}) is not evaluated`));
  if (trait && !problem) return trait(operands, outer);
  return problem?.kind === "unknown" && /^(is|has)[A-Z]/.test(name)
    ? truthValue(problem)
    : (problem ?? truthValue(false));
}
