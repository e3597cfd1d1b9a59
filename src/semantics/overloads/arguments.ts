import type { Expression } from "../../syntax/ast/index.js";
import { bestLevel, doubtOfFit, type Fit, fitIf, Level, orElse, worse } from "../conversions/levels.js";
import { inoutMeaning, mergeInout, qualifiersConvert, substituteInout } from "../conversions/qualifiers.js";
import { forwardedFit, typeFit, viewFit } from "../conversions/type-conversions.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import type { ParameterList, ResolvedParameter } from "../declarations/functions.js";
import { isCopyable } from "../declarations/type-facts.js";
import { Link } from "../expressions/alias-this.js";
import { bindsRvalues, Flag } from "../model/flags.js";
import type { Operand, Value } from "../model/meanings.js";
import { typeName } from "../model/names.js";
import { asUnknown, type Failure, failure, isProblem, type Unknown, unknown } from "../model/problems.js";
import type { Instance } from "../model/symbols.js";
import {
  hasElement,
  isArrayLike,
  isBasic,
  isClassType,
  isMutable,
  isStructType,
  sameType,
  signatureBehind,
  type Type,
  unqualified,
} from "../model/types.js";

export interface CallArgument {
  readonly name?: string | undefined;
  readonly value: Operand;
  /** Where its copy or conversion has its site. */
  readonly written?: Expression | undefined;
}

export interface Call {
  readonly arguments: readonly CallArgument[];
  /** The object, for a method. */
  readonly receiver?: Value | undefined;
  /** An argument of unknown type may be a sequence, so not even their number is known. */
  readonly uncounted?: Unknown | undefined;
  /** The template instances that have passed it on. */
  readonly through?: readonly Instance[] | undefined;
  /** It follows `new`. */
  readonly allocating?: boolean | undefined;
}

export interface ArgumentMatch {
  readonly kind: "match";
  /** With a doubt, the best that it can be. */
  readonly level: number;
  /** For a template, `level` is about its patterns and this about its instance. For a function they are equal. */
  readonly instanceLevel: number;
  readonly doubt: Unknown | undefined;
  /** It fits, but `level` holds only if no attribute is inferred for a function that an argument points to. */
  readonly mayBeWorse: boolean | undefined;
  /** What `inout` stands for. */
  readonly inout: number | undefined;
}

export function positional(values: readonly Operand[]): CallArgument[] {
  return values.map((value) => ({ value }));
}

/** Puts each argument at its parameter's position. An unnamed one follows the one before it. */
export function placeArguments(
  given: readonly CallArgument[],
  names: readonly (string | undefined)[],
): (Operand | undefined)[] | Failure {
  const placed: (Operand | undefined)[] = [];
  let position = 0;
  for (const { name, value } of given) {
    if (name !== undefined) position = names.indexOf(name);
    if (position < 0) return failure(`it has no parameter named ${name}`);
    if (placed[position]) return failure(`parameter ${position + 1} is given twice`);
    placed[position++] = value;
  }
  return placed;
}

function directReferenceFit(value: Value, type: Type): Fit {
  const isArrayView = type.kind === "staticArray" && (value.form?.kind === "string" || value.form?.kind === "slice");
  if (isArrayView) return valueFit(value, type);
  // A function pointer or a delegate may drop promises only when it is copied.
  const [own, wanted] = [signatureBehind(value.type), signatureBehind(type)];
  if (own && wanted && !own.inferred && sameType(own, wanted) === false) return Level.none;
  return value.lvalue ? viewFit(value.type, type) : Level.none;
}

function referenceFit(value: Value, type: Type): Fit {
  return orElse(directReferenceFit(value, type), () => forwardedFit(value, (next) => directReferenceFit(next, type)));
}

/** When overloads are ordered, a `const` struct stands in as a literal, which takes other qualifiers at no cost. */
function standInFit(from: Type, to: Type): Fit {
  const fit = typeFit(from, to);
  const isRequalified =
    isStructType(from) && from.qualifiers === Flag.const && unqualified(from).key === unqualified(to).key;
  return isRequalified && fit === Level.const ? Level.exact : fit;
}

function parameterFit(argument: Operand, type: Type, flags: number, typesOnly: boolean): Fit {
  if (flags & Flag.lazy && isBasic(type, "void")) return Level.convert;
  if (argument.kind !== "value")
    return flags & (Flag.ref | Flag.out) && argument.kind === "lambda" ? Level.none : valueFit(argument, type);
  if (flags & bindsRvalues && !argument.lvalue) {
    const isBound = flags & Flag.in || isCopyable(argument.type) !== false;
    const fit = typesOnly ? standInFit(argument.type, type) : valueFit(argument, type);
    return isBound ? worse(Level.convert, fit) : Level.none;
  }
  const isAutoRef = flags & Flag.auto && !argument.lvalue && !typesOnly;
  if (flags & (Flag.ref | Flag.out) && !isAutoRef) {
    return flags & Flag.out && !isMutable(argument.type) ? Level.none : referenceFit(argument, type);
  }
  if (typesOnly) return standInFit(argument.type, type);
  const fit = valueFit(argument, type);
  return argument.lvalue && fit !== Level.none ? worse(fit, fitIf(isCopyable(type), Level.exact)) : fit;
}

/** `f(int[] a...)` called with the elements one by one. */
function spreadFit(rest: readonly (Operand | undefined)[], type: Type): Fit {
  if (isClassType(type)) return unknown("a class is built from variadic arguments");
  if (!isArrayLike(type) || (type.kind === "staticArray" && type.length !== rest.length)) return Level.none;
  return rest.reduce<Fit>((fit, each) => (each ? worse(fit, valueFit(each, type.element)) : fit), Level.exact);
}

export function receiverFit(receiver: Type, qualifiers: number): number {
  if (receiver.qualifiers === qualifiers) return Level.exact;
  const viewed = qualifiers & Flag.inout ? (qualifiers & ~Flag.inout) | Flag.const : qualifiers;
  return qualifiersConvert(receiver.qualifiers, viewed) ? Level.const : Level.none;
}

/** Most mismatches are never shown, and names are slow to make. */
class Mismatch implements Failure {
  readonly kind = "failure";

  constructor(
    private readonly argument: Operand | undefined,
    private readonly position: number,
    private readonly parameter: ResolvedParameter,
  ) {}

  get reason(): string {
    const { argument, position, parameter } = this;
    const { type, flags } = parameter;
    if (!argument) return `it needs an argument for parameter ${position + 1}`;
    const given = argument.kind === "value" ? typeName(argument.type, "plain") : "a function literal";
    const wanted = `${flags & (Flag.ref | Flag.out) ? "ref " : ""}${isProblem(type) ? "?" : typeName(type, "plain")}`;
    return `argument ${position + 1}, ${given}, cannot be passed as ${wanted}`;
  }
}

/** The type by which an argument meets a parameter that is an array or a pointer, behind any `alias this` or enum. */
function passedAs(argument: Value, parameter: Type): Type {
  const { type } = argument;
  if (!hasElement(parameter) || (type.kind !== "aggregate" && type.kind !== "enum")) return type;
  for (const { meaning } of new Link(argument)) {
    const base = meaning.kind === "value" ? baseTypeOf(meaning.type) : undefined;
    if (base && !isProblem(base) && hasElement(base)) return base;
  }
  return type;
}

function hasInferredSignature(argument: Operand): boolean {
  return argument.kind === "value" && signatureBehind(argument.type)?.inferred === true;
}

const tooMany = failure("it takes fewer arguments");

/** How well an argument fits a template's pattern, given how well it fits the instance's parameter. */
export type Regrade = (parameter: ResolvedParameter, argument: Operand, level: number) => number;

export interface MatchOptions {
  readonly regrade?: Regrade | undefined;
  /** What `inout` stands for on the receiver. */
  readonly inout?: number | undefined;
  /** The arguments are mere stand-ins for their types, as when two overloads are ordered. */
  readonly typesOnly?: boolean;
}

export function matchArguments(list: ParameterList, call: Call, options: MatchOptions = {}): ArgumentMatch | Failure {
  const { parameters, variadic } = list;
  let { inout } = options;
  let doubt = list.uncounted ?? call.uncounted;
  if (doubt) return { kind: "match", level: Level.exact, instanceLevel: Level.exact, doubt, inout, mayBeWorse: false };
  const placed = placeArguments(
    call.arguments,
    parameters.map(({ name }) => name),
  );
  if ("kind" in placed) return placed;
  if (placed.length > parameters.length && !variadic) return tooMany;
  const isSpread = (position: number): boolean => variadic === "typesafe" && position === parameters.length - 1;
  for (const [position, parameter] of parameters.entries()) {
    const argument = placed[position];
    if (!argument && !parameter.optional && !isSpread(position)) return new Mismatch(argument, position, parameter);
    if (argument?.kind === "value" && !isProblem(parameter.type)) {
      inout = mergeInout(
        inout,
        inoutMeaning(parameter.type, passedAs(argument, parameter.type), !(parameter.flags & Flag.ref)),
      );
    }
  }
  let instanceLevel: number = placed.length > parameters.length ? Level.convert : Level.exact;
  let mayBeWorse: boolean | undefined;
  let level = options.regrade ? Level.exact : instanceLevel;
  for (const [position, parameter] of parameters.entries()) {
    const argument = placed[position];
    if (!argument && parameter.optional) continue;
    if (parameter.type.kind === "failure" && parameter.isDependent) return parameter.type;
    if (isProblem(parameter.type)) {
      doubt ??= asUnknown(parameter.type);
      continue;
    }
    const type = substituteInout(parameter.type, inout);
    const isWhole = argument && (!isSpread(position) || placed.length === parameters.length);
    let fit = isWhole ? parameterFit(argument, type, parameter.flags, options.typesOnly ?? false) : Level.none;
    if (isSpread(position)) fit = orElse(fit, () => spreadFit(placed.slice(position), type));
    if (fit === Level.none) return new Mismatch(argument, position, parameter);
    // With the attributes that are inferred, its type may be this very one, or only convert to it.
    const isInferred = isWhole && hasInferredSignature(argument) && signatureBehind(type)?.inferred === false;
    const best = isInferred && doubtOfFit(fit) ? Level.exact : bestLevel(fit);
    mayBeWorse ||= isInferred;
    instanceLevel = Math.min(instanceLevel, best);
    level = Math.min(level, (argument && options.regrade?.(parameter, argument, best)) ?? best);
    doubt ??= doubtOfFit(fit);
  }
  return { kind: "match", level, instanceLevel, doubt, inout, mayBeWorse };
}
