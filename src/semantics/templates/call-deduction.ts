import type { Expression, FunctionDeclaration, Parameter } from "../../syntax/ast/index.js";
import { withoutQualifiers } from "../conversions/qualifiers.js";
import { parameterQualifiers, parameterTypes, resolveParameters, typeOfFunction } from "../declarations/functions.js";
import { evaluateSymbolic, evaluateValue } from "../expressions/evaluate.js";
import { lambdaValue, literalWithParameters } from "../expressions/function-literals.js";
import { contextIn } from "../model/context.js";
import { Flag, flagsOf } from "../model/flags.js";
import {
  flatten,
  type Lambda,
  type Meaning,
  type Operand,
  sequence,
  sizeValue,
  type Value,
  valueWith,
} from "../model/meanings.js";
import { asUnknown, type Failure, failure, isProblem } from "../model/problems.js";
import {
  arrayOf,
  delegateOf,
  isBasic,
  pointerTo,
  staticArrayOf,
  type Type,
  unqualified,
  voidType,
} from "../model/types.js";
import { type Call, placeArguments } from "../overloads/arguments.js";
import { type Deduction, isEmptyLiteral } from "./deduction.js";

/** A copy of an array or a pointer may itself change, whatever the original may. */
function passedType({ type }: Value, flags: number): Type {
  const isReference = flags & Flag.out || (flags & Flag.ref && !(flags & Flag.auto));
  return !isReference && (type.kind === "array" || type.kind === "pointer") ? unqualified(type) : type;
}

function peel(pattern: Expression, taken: number): { readonly pattern: Expression; readonly taken: number } {
  return pattern.kind === "qualifiedType" ? peel(pattern.type, taken | Flag[pattern.qualifier]) : { pattern, taken };
}

function argumentType(value: Value, flags: number): Type {
  return passedType(value, flags & Flag.auto && value.lvalue ? Flag.ref : flags);
}

function fromLiteral(deduction: Deduction, pattern: Expression, lambda: Lambda): void {
  if (pattern.kind !== "functionType") return;
  const wanted = lambda.symbol.kind === "template" ? parameterTypes(resolveParameters(pattern, deduction.scope())) : [];
  const symbol = "kind" in wanted ? wanted : literalWithParameters(lambda, wanted);
  const type = isProblem(symbol) ? symbol : typeOfFunction(symbol);
  if (type.kind === "unknown") deduction.giveUp(pattern, type);
  if (!isProblem(type))
    deduction.fromType(pattern, pattern.keyword === "delegate" ? delegateOf(type) : pointerTo(type));
}

/** The length of a literal or a slice, which a static array can take. */
function knownLength({ form, constant }: Value): number | undefined {
  if (form?.kind === "array") return form.elements.length;
  if (form?.kind === "slice") return form.length;
  return form?.kind === "string" && typeof constant === "string" ? constant.length : undefined;
}

function fromArgument(deduction: Deduction, written: Expression, flags: number, given: Operand): void {
  if (!deduction.mentioned(written).length) return;
  const { pattern, taken } = peel(written, parameterQualifiers(flags));
  const position = deduction.positionOf(pattern);
  if (given.kind === "lambda" && position < 0) {
    fromLiteral(deduction, pattern, given);
    return;
  }
  const argument = given.kind === "lambda" ? lambdaValue(given) : given;
  if (argument.kind !== "value") {
    if (given.kind !== "lambda" || given.symbol.kind !== "template") deduction.giveUp(pattern, asUnknown(argument));
    return;
  }
  let type = argumentType(argument, flags);
  if (isBasic(type, "void") && !(flags & Flag.lazy)) return;
  if (position >= 0 && !(flags & (Flag.ref | Flag.out) && !(flags & Flag.auto))) {
    deduction.proposeLoosely(position, valueWith(argument, { type: withoutQualifiers(type, taken) }));
    return;
  }
  const { form } = argument;
  const length = knownLength(argument);
  if (pattern.kind === "index" && pattern.subscripts.length && type.kind === "array" && length !== undefined) {
    type = staticArrayOf(type.element, length);
  }
  const element = pattern.kind === "index" && !pattern.subscripts.length ? deduction.positionOf(pattern.object) : -1;
  if (pattern.kind === "index" && !pattern.subscripts.length && type.kind === "null") type = arrayOf(voidType);
  // The elements of a literal can still convert to what another argument asks for.
  if (element >= 0 && form?.kind === "array" && deduction.arguments[element]) return;
  deduction.fromType(pattern, type, taken);
}

function typeOfRest(argument: Operand | undefined, flags: number): Meaning {
  const value = argument?.kind === "lambda" ? lambdaValue(argument) : argument;
  if (!value || isProblem(value)) return value ? asUnknown(value) : failure("an argument is missing");
  if (isBasic(value.type, "void") && !(flags & Flag.lazy)) return failure("an argument has no value");
  return { kind: "type", type: withoutQualifiers(argumentType(value, flags), parameterQualifiers(flags)) };
}

function maySpread(deduction: Deduction, type: Expression): boolean {
  if (type.kind === "name") return type.templateArguments !== undefined || deduction.positionOf(type) < 0;
  if (type.kind === "index") return type.subscripts[0]?.to !== undefined;
  return type.kind === "member" || type.kind === "intrinsic";
}

/** How many arguments a parameter takes: one, unless its type is a sequence that is already known. */
function widthOf(deduction: Deduction, { type }: Parameter): number {
  if (!type) return 1;

  if (!maySpread(deduction, type) || deduction.mentioned(type).some((position) => !deduction.arguments[position]))
    return 1;
  return flatten([evaluateSymbolic(type, contextIn(deduction.scope(), { speculative: true }))]).length;
}

/** A template parameter that nothing else gives, not even a default of its own, is deduced from a default argument. */
function fromDefault(deduction: Deduction, { type, keywords, defaultValue }: Parameter): void {
  const isMissing = (position: number): boolean =>
    !deduction.arguments[position] && !deduction.parameters[position]?.defaultValue;
  if (!type || !defaultValue || !deduction.mentioned(type).some(isMissing)) return;
  if (deduction.mentioned(defaultValue).some((position) => !deduction.arguments[position])) return;
  const given = evaluateValue(defaultValue, contextIn(deduction.scope(), { speculative: true, isDefault: true }));
  if (given.kind !== "failure") fromArgument(deduction, type, flagsOf(keywords), given);
}

const tooMany = failure("it takes fewer arguments");

/** Deduces template arguments from a call. Returns the arguments in the order of the parameters. */
export function deduceFromCall(
  deduction: Deduction,
  declaration: FunctionDeclaration,
  call: Call,
): readonly (Operand | undefined)[] | Failure {
  const { parameters, variadic } = declaration;
  const placed = placeArguments(
    call.arguments,
    parameters.map(({ name }) => name),
  );
  if ("kind" in placed) return placed;
  const late: (() => void)[] = [];
  let next = 0;
  for (const [at, parameter] of parameters.entries()) {
    const { type } = parameter;
    if (!type) continue;
    const flags = flagsOf(parameter.keywords);
    const argument = placed[next];
    if (call.uncounted) deduction.giveUp(type, call.uncounted);
    else if (deduction.isSequence(type)) {
      const position = deduction.positionOf(type);
      const known = deduction.arguments[position];
      const after = parameters.slice(at + 1).filter((later) => !later.defaultValue).length;
      // Named arguments can leave holes, which `map` would keep.
      const rest = Array.from(placed.slice(next, Math.max(next, placed.length - after)));
      if (known?.kind === "unknown") return placed;
      // A sequence that is written, even in part, takes no more from the call.
      const written = known?.kind === "sequence" ? known.items : [];
      const items = written.length ? written : rest.map((each) => typeOfRest(each, flags));
      const problem = items.find((item): item is Failure => item.kind === "failure");
      if (problem) return problem;
      deduction.fix(position, sequence(items));
      next += items.length;
    } else if (variadic === "typesafe" && at === parameters.length - 1 && type.kind === "index") {
      const rest = placed.slice(next);
      const isWhole =
        rest.length === 1 &&
        argument?.kind === "value" &&
        deduction.fromType(type, argument.type, parameterQualifiers(flags));
      const length = deduction.positionOf(type.subscripts[0]?.from);
      if (!isWhole && length >= 0) deduction.propose(length, sizeValue(rest.length));
      if (!isWhole) for (const each of rest) if (each) fromArgument(deduction, type.object, flags, each);
      return placed;
    } else {
      const width = widthOf(deduction, parameter);
      if (!argument && width === 1 && !parameter.defaultValue && !variadic)
        return failure(`it needs an argument for parameter ${at + 1}`);
      const isLate = argument?.kind === "lambda" || (argument?.kind === "value" && isEmptyLiteral(argument));
      const isOpen = (): boolean => deduction.mentioned(type).some((position) => !deduction.arguments[position]);
      if (argument && isLate) late.push(() => isOpen() && fromArgument(deduction, type, flags, argument));
      else if (argument) fromArgument(deduction, type, flags, argument);
      else if (parameter.defaultValue) late.push(() => fromDefault(deduction, parameter));
      next += width;
    }
  }
  for (const deduce of late) deduce();
  const isCounted =
    !call.uncounted &&
    !variadic &&
    deduction.arguments.every((each) => each?.kind !== "unknown" || !each.mayBeSequence);
  return isCounted && next < placed.length && parameters.every(({ type }) => deduction.positionOf(type) >= 0)
    ? tooMany
    : placed;
}
