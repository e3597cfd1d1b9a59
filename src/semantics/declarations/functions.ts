import type { FunctionDeclaration, Parameter } from "../../syntax/ast/index.js";
import { inferReturn } from "../bodies/return-types.js";
import { query } from "../engine/query.js";
import { mayBeSequence } from "../expressions/call-arguments.js";
import { evaluateType } from "../expressions/evaluate.js";
import { hasPreview } from "../language.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import {
  bindsRvalues,
  Flag,
  flagsOf,
  linkageOf,
  passingFlags,
  promiseFlags,
  qualifierFlags,
  safetyFlags,
} from "../model/flags.js";
import { flatten } from "../model/meanings.js";
import { circular, failure, isProblem, type Problem, type Unknown } from "../model/problems.js";
import { memberOf, realOwner, type Scope } from "../model/scope.js";
import type { FunctionSymbol } from "../model/symbols.js";
import {
  aggregateType,
  type FunctionType,
  functionType,
  isStructType,
  type ParameterType,
  qualified,
  type Type,
  voidType,
} from "../model/types.js";
import { layoutOf } from "./sizes.js";
import { isPlainOldData } from "./type-facts.js";
import { asTypes, needsThis } from "./variables.js";

export interface ResolvedParameter {
  readonly type: Type | Problem;
  readonly flags: number;
  readonly name: string | undefined;
  readonly optional: boolean;
  /** One written parameter of a sequence type gives any number of these. */
  readonly written?: Parameter;
  /** It is one of those. */
  readonly isSpread?: boolean;
  /** Its type depends on template arguments, so a failure there only rules the overload out. */
  readonly isDependent?: boolean;
}

export interface ParameterList {
  readonly parameters: readonly ResolvedParameter[];
  readonly variadic: "untyped" | "typesafe" | undefined;
  /** Some parameter of unknown type may be a sequence, so not even their number is known. */
  readonly uncounted?: Unknown | undefined;
}

export function parameterQualifiers(flags: number): number {
  return (flags & qualifierFlags) | (flags & Flag.in ? Flag.const : 0);
}

/** With `-preview=in`, what is costly to copy is passed by reference. Compilers agree on more than two words. */
function previewFlags(flags: number, type: Type, scope: Scope): number {
  if (flags & Flag.ref) return !(flags & Flag.auto) && hasPreview(scope, "rvaluerefparam") ? bindsRvalues : 0;
  if ((!isStructType(type) && type.kind !== "staticArray") || !hasPreview(scope, "in")) return 0;
  const layout = layoutOf(type);
  const isCostly = isPlainOldData(type) === false || (!("kind" in layout) && layout.size > 16);
  return isCostly ? Flag.ref | bindsRvalues : 0;
}

/** `lvalues` settles `auto ref`, by the position of the argument. */
export function resolveParameters(
  { parameters: written, variadic }: Pick<FunctionDeclaration, "parameters" | "variadic">,
  scope: Scope,
  attributes?: EffectiveAttributes,
  lvalues?: readonly boolean[],
): ParameterList {
  const parameters: ResolvedParameter[] = [];
  let uncounted: Unknown | undefined;
  for (const parameter of written) {
    const types = parameter.type
      ? asTypes(parameter.type, scope, linkageOf(attributes))
      : failure("a parameter has no type");
    if (types.kind === "unknown" && parameter.type && mayBeSequence(parameter.type, types)) uncounted ??= types;
    for (const item of flatten([types])) {
      const inherited = item.kind === "type" ? item.parameter : undefined;
      let flags = flagsOf(parameter.keywords) | (inherited?.flags ?? 0);
      if (flags & Flag.auto && lvalues && !lvalues[parameters.length]) flags &= ~Flag.ref;
      if (flags & (Flag.in | Flag.ref) && item.kind === "type") flags |= previewFlags(flags, item.type, scope);
      const problem = isProblem(item) ? item : failure("a parameter has no type");
      parameters.push({
        type: item.kind === "type" ? qualified(item.type, parameterQualifiers(flags)) : problem,
        flags,
        name: parameter.name ?? inherited?.name,
        optional: parameter.defaultValue !== undefined || (inherited?.optional ?? false),
        written: parameter,
        isSpread: types.kind === "sequence",
        isDependent: scope.owner.kind === "instance",
      });
    }
  }
  return { parameters, variadic, uncounted };
}

export const parametersOf: (symbol: FunctionSymbol) => ParameterList = query(
  (symbol: FunctionSymbol) => resolveParameters(symbol.declaration, symbol.scope, symbol.attributes, symbol.lvalues),
  { onCycle: () => ({ parameters: [], variadic: undefined, uncounted: circular }) },
);

/** In an instance of a template with a `this` parameter, a method takes the qualifiers of that argument. */
function deducedQualifiers({ scope: { owner }, name }: FunctionSymbol): number {
  if (owner.kind !== "instance" || owner.template.name !== name) return 0;
  const receiver = owner.arguments[owner.template.header.parameters.findIndex(({ kind }) => kind === "this")];
  return receiver?.kind === "type" ? receiver.type.qualifiers : 0;
}

/** The qualifiers of `this`, which count only on a method. */
export function thisQualifiersOf(symbol: FunctionSymbol): number {
  const qualifiers = (symbol.attributes.flags & qualifierFlags) | deducedQualifiers(symbol);
  if (!qualifiers || !needsThis(symbol)) return 0;
  return qualifiers & Flag.immutable ? Flag.immutable : qualifiers;
}

export interface Returned {
  readonly type: Type | Problem;
  readonly byReference: boolean;
}

function resolveReturn(symbol: FunctionSymbol): Returned {
  const { declaration, scope, attributes } = symbol;
  const isRef = Boolean(attributes.flags & Flag.ref);
  const isAutoRef = isRef && Boolean(attributes.flags & Flag.auto);
  const aggregate = declaration.role === "constructor" ? memberOf(symbol) : undefined;
  if (aggregate) return { type: aggregateType(aggregate, thisQualifiersOf(symbol)), byReference: false };
  if (declaration.role !== "function" && declaration.role !== "literal") return { type: voidType, byReference: false };
  if (declaration.returnType) {
    const type = evaluateType(declaration.returnType, contextIn(scope, { attributes: linkageOf(attributes) }));
    return { type, byReference: isAutoRef ? inferReturn(symbol).byReference : isRef };
  }
  const inferred = inferReturn(symbol);
  return { type: inferred.type, byReference: isAutoRef ? inferred.byReference : isRef };
}

export const returnOf: (symbol: FunctionSymbol) => Returned = query(resolveReturn, {
  onCycle: () => ({
    type: circular,
    byReference: false,
  }),
});

/** Whether the compiler infers its attributes from its body. */
export function hasInferredAttributes({ declaration, scope }: FunctionSymbol): boolean {
  if (!declaration.body) return false;
  if (!declaration.returnType && declaration.role !== "constructor") return true;
  for (let inner: Scope | undefined = scope; inner; inner = inner.parent) {
    if (inner.owner.kind === "instance") return true;
  }
  return realOwner(scope).kind === "function";
}

export function parameterTypes(
  { parameters, uncounted }: ParameterList,
  isInferred = false,
): readonly ParameterType[] | Problem {
  const types: ParameterType[] = [];
  for (const { type, flags, name, optional } of parameters) {
    if (isProblem(type)) return type;
    const mayBeScope = isInferred || Boolean(flags & Flag.in);
    types.push({ type, flags: flags & (passingFlags | Flag.scope | Flag.return), name, optional, mayBeScope });
  }
  return uncounted ?? types;
}

export const signatureFlags = promiseFlags | safetyFlags | Flag["@property"];

export function typeOfFunction(symbol: FunctionSymbol): FunctionType | Problem {
  const list = parametersOf(symbol);
  const inferred = hasInferredAttributes(symbol);
  const parameters = parameterTypes(list, inferred);
  if ("kind" in parameters) return parameters;
  const { type, byReference } = returnOf(symbol);
  if (isProblem(type)) return type;
  return functionType({
    returns: type,
    parameters,
    variadic: list.variadic,
    flags: (symbol.attributes.flags & signatureFlags) | thisQualifiersOf(symbol) | (byReference ? Flag.ref : 0),
    inferred,
    linkage: symbol.attributes.linkage ?? "D",
  });
}
