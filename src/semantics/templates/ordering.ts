import type { TemplateParameter } from "../../syntax/ast/index.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { bestLevel, doubtOfFit, type Fit, fitIf, Level, worse } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { contextIn } from "../model/context.js";
import { type Meaning, rvalue, sequence, sizeValue } from "../model/meanings.js";
import { asUnknown, isProblem, type Unknown } from "../model/problems.js";
import { spelledNames } from "../model/spelled-names.js";
import type { TemplateSymbol } from "../model/symbols.js";
import { atomic } from "../model/types.js";
import { Deduction } from "./deduction.js";
import { bindParameters } from "./instances.js";
import { ParameterMatch } from "./parameter-matching.js";

function placeholderFor({ kind, name }: TemplateParameter): Meaning {
  const type: Meaning = { kind: "type", type: atomic("placeholder", `'${name}`) };
  return kind === "sequence" ? sequence([type]) : kind === "value" ? sizeValue(1) : type;
}

/** Those up to the first that an earlier one's specialisation deduces. */
function independentParameters({ header: { parameters } }: TemplateSymbol): readonly TemplateParameter[] {
  const first = parameters.findIndex(({ name }, position) =>
    parameters
      .slice(0, position)
      .some(({ specialization }) => specialization && spelledNames(specialization).has(name)),
  );
  return first < 0 ? parameters : parameters.slice(0, first);
}

/** A value parameter is tried with its specialisation, or else with the initial value of its type. */
function valueAcceptance(
  given: TemplateParameter,
  own: TemplateSymbol,
  wanted: TemplateParameter,
  other: TemplateSymbol,
): Fit {
  const typeOf = ({ type }: TemplateParameter, { scope }: TemplateSymbol) =>
    type && evaluateType(type, contextIn(scope, { speculative: true }));
  const [from, to] = [typeOf(given, own), typeOf(wanted, other)];
  // A type that names an earlier parameter does not evaluate here, and decides nothing.
  if (!from || !to || isProblem(from) || isProblem(to)) return Level.exact;
  const special = given.specialization && evaluateValue(given.specialization, contextIn(own.scope, { execute: true }));
  return valueFit(special?.kind === "value" ? special : rvalue(from, initialConstant(from)), to);
}

/** How well `other` accepts whatever `own` accepts. Constraints and function parameters play no part. */
function acceptance(own: TemplateSymbol, other: TemplateSymbol): Fit {
  const [mine, theirs] = [independentParameters(own), independentParameters(other)];
  const isVariadic = theirs.at(-1)?.kind === "sequence";
  if (!isVariadic && (mine.length > theirs.length || mine.at(-1)?.kind === "sequence")) return Level.none;
  const match = new ParameterMatch(new Deduction(other.header.parameters, other.scope));
  let fit: Fit = Level.exact;
  for (const [position, wanted] of theirs.entries()) {
    const given = mine[position];
    if (wanted.kind === "sequence") return worse(fit, Level.convert);
    if (!given)
      fit = worse(fit, fitIf(Boolean(wanted.defaultValue || match.deduction.arguments[position]), Level.exact));
    else if (given.kind !== wanted.kind) {
      const isAlias =
        wanted.kind === "alias" &&
        given.kind !== "sequence" &&
        (!wanted.specialization || Boolean(given.specialization));
      fit = worse(fit, fitIf(isAlias, given.kind === "value" ? Level.exact : Level.convert));
    } else if (wanted.kind === "value" && !wanted.specialization) {
      fit = worse(fit, valueAcceptance(given, own, wanted, other));
    } else if (!wanted.specialization) fit = worse(fit, wanted.kind === "type" ? Level.convert : Level.exact);
    else if (!given.specialization) return Level.none;
    else if (wanted.kind === "type") {
      const { parameters } = own.header;
      const scope = bindParameters(own.scope.nest("parameters"), parameters, parameters.map(placeholderFor));
      const type = evaluateType(given.specialization, contextIn(scope, { speculative: true }));
      fit = worse(fit, isProblem(type) ? asUnknown(type) : match.specialise(wanted.specialization, type));
    }
  }
  return fit;
}

/** Positive when the first is the more specialised template, negative when the second is. */
export function compareTemplates(first: TemplateSymbol, second: TemplateSymbol): number | Unknown {
  const [forward, backward] = [acceptance(first, second), acceptance(second, first)];
  return doubtOfFit(forward) ?? doubtOfFit(backward) ?? bestLevel(forward) - bestLevel(backward);
}
