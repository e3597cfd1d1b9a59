import type { Expression, TemplateParameter } from "../../syntax/ast/index.js";
import { convertConstant, sameConstant } from "../compile-time/constants.js";
import { bestLevel, doubtOfFit, type Fit, fitIf, fits, Level, worse } from "../conversions/levels.js";
import { qualifiersConvert } from "../conversions/qualifiers.js";
import { typeFit } from "../conversions/type-conversions.js";
import { valueFit } from "../conversions/value-conversions.js";
import { forceConstant } from "../declarations/variables.js";
import { settle } from "../expressions/application.js";
import { evaluateSymbolic, evaluateType, evaluateValue } from "../expressions/evaluate.js";
import { evaluateTemplateArgument } from "../expressions/template-arguments.js";
import { contextIn } from "../model/context.js";
import { isUnknownConstant, type Meaning, sequence, valueOfType } from "../model/meanings.js";
import { asUnknown, dependent, type Failure, failure, isProblem, type Unknown } from "../model/problems.js";
import { isMutable, type Type } from "../model/types.js";
import { meaningKey } from "./argument-keys.js";
import { Deduction } from "./deduction.js";
import { instantiatePending } from "./explicit-instances.js";

/** How well the arguments found so far fit a template's parameters. */
export class ParameterMatch {
  level: number = Level.exact;
  doubt: Unknown | undefined;
  failure: Failure | undefined;
  private readonly checked: boolean[];

  constructor(readonly deduction: Deduction) {
    this.checked = deduction.parameters.map(() => false);
  }

  private note(fit: Fit, { name }: TemplateParameter): void {
    if (fit === Level.none) this.failure ??= failure(`the argument for ${name} does not fit`);
    this.doubt ??= doubtOfFit(fit);
    this.level = Math.min(this.level, bestLevel(fit));
  }

  /** Takes the written arguments. */
  give(written: readonly Meaning[]): void {
    const { parameters } = this.deduction;
    const uncounted = written.find(
      (meaning): meaning is Unknown => meaning.kind === "unknown" && Boolean(meaning.mayBeSequence),
    );
    for (const [position, parameter] of parameters.entries()) {
      const meaning = written[position];
      if (uncounted && position >= written.indexOf(uncounted)) this.deduction.fix(position, uncounted);
      else if (!meaning) break;
      else if (parameter.kind === "sequence") {
        this.deduction.fix(position, uncounted ?? sequence(written.slice(position)));
        this.note(Level.convert, parameter);
      } else this.accept(position, parameter, meaning, "written");
      if (this.failure) return;
    }
    this.doubt ??= uncounted;
    if (!uncounted && written.length > parameters.length && parameters.at(-1)?.kind !== "sequence") {
      this.failure ??= failure("it takes fewer template arguments");
    }
  }

  /** Checks what was deduced and fills in the defaults. Returns one argument for each parameter. */
  complete(): readonly Meaning[] | undefined {
    const { parameters, arguments: found } = this.deduction;
    for (const [position, parameter] of parameters.entries()) {
      if (this.failure) return undefined;
      if (this.checked[position]) continue;
      const meaning = found[position];
      if (parameter.kind === "sequence") {
        found[position] = meaning ?? sequence([]);
        this.note(Level.convert, parameter);
      } else if (meaning) this.accept(position, parameter, meaning, "deduced");
      else if (parameter.defaultValue) {
        // In the same scope a function literal is the same each time, and so is the instance.
        const scope = this.deduction.scopeFor(parameter.defaultValue);
        this.accept(
          position,
          parameter,
          evaluateTemplateArgument(parameter.defaultValue, contextIn(scope, { isDefault: true })),
          "default",
        );
      } else this.failure = failure(`${parameter.name} cannot be deduced`);
    }
    return this.failure ? undefined : found.map((meaning) => meaning ?? dependent);
  }

  private accept(
    position: number,
    parameter: TemplateParameter,
    given: Meaning,
    origin: "written" | "deduced" | "default",
  ): void {
    this.checked[position] = true;
    const { kind, specialization } = parameter;
    const meaning = kind === "alias" ? given : instantiatePending(given);
    if (!specialization || !this.deduction.mentioned(specialization).includes(position))
      this.deduction.fix(position, meaning);
    if (isProblem(meaning)) {
      if (meaning.kind === "failure" && origin !== "written") this.failure ??= meaning;
      if (specialization || origin === "written") this.doubt ??= asUnknown(meaning);
      if (specialization) this.deduction.giveUp(specialization, asUnknown(meaning));
      else if (kind === "type" && origin !== "default") this.note(Level.convert, parameter);
      return;
    }
    let fit: Fit;
    if (kind === "value") fit = this.acceptValue(position, parameter, meaning);
    else if (kind === "alias") fit = this.acceptAlias(parameter, meaning);
    else if (meaning.kind !== "type") fit = Level.none;
    else fit = specialization ? this.specialise(specialization, meaning.type) : Level.convert;
    if (origin === "default") fit = fitIf(fits(fit), Level.exact);
    this.note(fit, parameter);
  }

  specialise(pattern: Expression, type: Type): Fit {
    const { deduction } = this;
    const before = [...deduction.arguments];
    deduction.fromType(pattern, type);
    const mentioned = deduction.mentioned(pattern);
    if (mentioned.some((position) => !deduction.arguments[position])) return Level.none;
    for (const position of mentioned) if (!before[position]) this.checked[position] = true;
    const wanted = evaluateType(pattern, contextIn(deduction.scope(), { speculative: true }));
    if (isProblem(wanted)) return wanted.kind === "failure" && mentioned.length ? Level.none : asUnknown(wanted);
    // A value may be copied to other qualifiers, but a pattern such as `immutable(T)` has to find its own.
    const isQualifiedPattern = pattern.kind === "qualifiedType" && mentioned.length > 0;
    if (isQualifiedPattern && !qualifiersConvert(type.qualifiers, wanted.qualifiers)) return Level.none;
    return typeFit(type, wanted);
  }

  private acceptValue(position: number, { type: written, specialization }: TemplateParameter, meaning: Meaning): Fit {
    const scope = this.deduction.scopeFor(written, specialization);
    const settled = meaning.kind === "overloads" ? settle(meaning, contextIn(scope, { execute: true })) : meaning;
    if (isProblem(settled)) return settled.kind === "failure" ? Level.none : settled;
    if (settled.kind !== "value" || !written) return Level.none;
    const value = forceConstant(settled);
    if (value.constant === undefined && value.symbol && isMutable(value.type)) return Level.none;
    const type = evaluateType(written, contextIn(scope));
    if (isProblem(type)) return asUnknown(type);
    const constant = convertConstant(value, type);
    this.deduction.fix(
      position,
      valueOfType(type, { constant, form: value.form?.kind === "string" ? value.form : undefined }),
    );
    const fit = valueFit(value, type);
    if (!specialization || fit === Level.none) return fit;
    const wanted = evaluateValue(specialization, contextIn(scope, { execute: true }));
    if (wanted.kind !== "value") return isProblem(wanted) ? asUnknown(wanted) : Level.none;
    const expected = convertConstant(wanted, type);
    if (isUnknownConstant(constant)) return constant;
    return isUnknownConstant(expected) ? expected : worse(fit, fitIf(sameConstant(constant, expected), Level.exact));
  }

  private acceptAlias({ type, specialization }: TemplateParameter, meaning: Meaning): Fit {
    const { deduction } = this;
    if (type) {
      const wanted = evaluateType(type, contextIn(deduction.scope()));
      if (isProblem(wanted)) return asUnknown(wanted);
      return meaning.kind === "value" ? valueFit(meaning, wanted) : Level.none;
    }
    if (!specialization) return meaning.kind === "type" && meaning.type.kind !== "enum" ? Level.convert : Level.exact;
    if (meaning.kind === "type") return worse(Level.convert, this.specialise(specialization, meaning.type));
    const isInstancePattern = specialization.kind === "name" || specialization.kind === "member";
    if (isInstancePattern && specialization.templateArguments) {
      return fitIf(deduction.fromInstance(specialization, instantiatePending(meaning)), Level.exact);
    }
    const wanted = evaluateSymbolic(specialization, contextIn(deduction.scope(), { execute: true }));
    return isProblem(wanted) ? asUnknown(wanted) : fitIf(meaningKey(wanted) === meaningKey(meaning), Level.exact);
  }
}

export function matchParameters(
  parameters: readonly TemplateParameter[],
  scope: Deduction["outer"],
  written: readonly Meaning[],
): ParameterMatch {
  const match = new ParameterMatch(new Deduction(parameters, scope));
  match.give(written);
  return match;
}
