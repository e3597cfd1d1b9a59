import type { Expression, VariableDeclaration } from "../../syntax/ast/index.js";
import { convertConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { lazy, query } from "../engine/query.js";
import { evaluateSymbolic, evaluateValues } from "../expressions/evaluate.js";
import { lambdaValue } from "../expressions/function-literals.js";
import { evaluateInitializer } from "../expressions/initializers.js";
import type { Range } from "../model/basic-types.js";
import { isIntegral, rangeOfType } from "../model/basic-types.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { attributesWithFlags, Flag, qualifierFlags } from "../model/flags.js";
import { type Constant, type Meaning, sequence, type Value } from "../model/meanings.js";
import { failure, isProblem, type Unknown, unknown } from "../model/problems.js";
import { enclosingFunction, memberOf, type Scope } from "../model/scope.js";
import { type DSymbol, nextId, type SymbolBase, symbolBase, type VariableSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { isBasic, isMutable, qualified } from "../model/types.js";
import { instantiatePending } from "../templates/explicit-instances.js";
import { baseTypeOf } from "./enums.js";

/** Whether it is reached through an object: a field or a method that is not static. */
export function needsThis(symbol: DSymbol): boolean {
  if (
    symbol.kind === "variable" ? symbol.role === "constant" : symbol.kind !== "function" && symbol.kind !== "template"
  ) {
    return false;
  }
  return !(symbol.attributes.flags & (Flag.static | Flag.__gshared)) && memberOf(symbol) !== undefined;
}

/** What a struct's constant keeps a field under. */
export function fieldKey({ name, position }: VariableSymbol): string {
  return position === undefined ? name : `${name}[${position}]`;
}

/** It can be assigned, but has no address. */
export function isBitField(symbol: DSymbol | undefined): boolean {
  return symbol?.kind === "variable" && symbol.declaration?.bitWidth !== undefined;
}

/** Each element of a sequence of variables is a symbol of its own, as an alias parameter can tell. */
function elementVariable(source: Meaning, qualifiers: number, whole: VariableSymbol, position: number): Meaning {
  const symbol: VariableSymbol = { ...whole, id: nextId(), position, meaning: () => element, constant: undefined };
  const element = variableOf(source, qualifiers, symbol);
  return element;
}

/** A variable of the type that a type or an initializer gives. A sequence of types gives a sequence of variables. */
function variableOf(source: Meaning, qualifiers: number, symbol: VariableSymbol): Meaning {
  const meaning = source.kind === "lambda" ? lambdaValue(source) : source;
  if (isProblem(meaning)) return meaning;
  if (meaning.kind === "sequence")
    return sequence(meaning.items.map((item, at) => elementVariable(item, qualifiers, symbol, at)));
  if (meaning.kind !== "type" && meaning.kind !== "value") return failure(`${symbol.name} has no type`);
  if (isBasic(meaning.type, "void") && !(symbol.attributes.flags & Flag.lazy))
    return failure(`${symbol.name} cannot be void`);
  return {
    kind: "value",
    type: qualified(meaning.type, qualifiers),
    lvalue: symbol.role !== "constant" && !isBitField(symbol),
    symbol,
  };
}

export function variableSymbol(base: SymbolBase, declaration: VariableDeclaration): VariableSymbol {
  const { scope, attributes } = base;
  const { type, initializer } = declaration;
  const isManifest = Boolean(attributes.flags & Flag.enum);
  const compileTimeValue = lazy((): Meaning => {
    if (!initializer) return noValue;
    const declared = type && symbol.meaning();
    const context = { scope, execute: true };
    return declared?.kind === "value"
      ? evaluateInitializer(initializer, declared.type, context)
      : evaluateValues(initializer, context);
  });
  const resolve = (): Meaning => {
    const qualifiers = attributes.flags & qualifierFlags;
    if (type) return variableOf(asTypes(type, scope, attributes), qualifiers, symbol);
    if (!initializer) return failure(`${base.name} has no type`);
    const source = isManifest ? compileTimeValue() : evaluateValues(initializer, { scope });
    if (isManifest && (source.kind === "sequence" || source.kind === "lambda")) return source;
    const variable = variableOf(source, qualifiers, symbol);
    // An integer is folded, and nothing is left of how it was written.
    const keepsForm = isManifest && variable.kind === "value" && source.kind === "value" && !isIntegral(source.type);
    return keepsForm ? { ...variable, form: source.form } : variable;
  };
  const constant = (): Constant | Unknown | undefined => {
    const variable = symbol.meaning();
    if (variable.kind !== "value") return undefined;
    if (!isManifest && (isMutable(variable.type) || !initializer || (needsThis(symbol) && !isManifest)))
      return undefined;
    if (!initializer) return initialConstant(variable.type);
    // The compiler folds a local's initializer if it can, but runs no function for it.
    const isLocal = !isManifest && !(attributes.flags & Flag.static) && enclosingFunction(scope);
    const source = isLocal ? evaluateValues(initializer, { scope }) : compileTimeValue();
    if (source.kind !== "value") return isLocal ? undefined : isProblem(source) ? unknown(source.reason) : noValue;
    return source.constant === undefined && isLocal ? undefined : convertConstant(source, variable.type);
  };
  const role = isManifest ? "constant" : "variable";
  const symbol: VariableSymbol = {
    ...base,
    kind: "variable",
    role,
    declaration,
    meaning: lazy(resolve),
    constant: lazy(constant),
  };
  return symbol;
}

const noValue = unknown("a constant's value is not known");

export function asTypes(type: Expression, scope: Scope, attributes?: EffectiveAttributes): Meaning {
  const meaning = instantiatePending(evaluateSymbolic(type, { scope, attributes }));
  return meaning.kind === "value" ? failure("a value is used as a type") : meaning;
}

/** A parameter, a loop variable or another local whose type comes from elsewhere. */
export function localSymbol(
  name: { readonly name: string; readonly offset: number; readonly flags: number },
  role: VariableSymbol["role"],
  scope: Scope,
  source: () => Meaning,
): VariableSymbol {
  const qualifiers = (name.flags & qualifierFlags) | (name.flags & Flag.in ? Flag.const : 0);
  const symbol: VariableSymbol = {
    ...symbolBase(name.name, scope, name.offset, attributesWithFlags(name.flags), undefined),
    kind: "variable",
    role,
    declaration: undefined,
    meaning: lazy(() => {
      const variable = variableOf(source(), qualifiers, symbol);
      return name.flags & Flag.lazy && variable.kind === "value" ? { ...variable, lvalue: false } : variable;
    }),
  };
  return symbol;
}

/** Only integers need their value to choose an overload, so the rest waits for `forceConstant`. */
export function withInitialValue(symbol: VariableSymbol): Meaning {
  return symbol.constant ? initialised(symbol) : symbol.meaning();
}

const initialised = query(addInitialValue);

function addInitialValue(symbol: VariableSymbol): Meaning {
  const meaning = symbol.meaning();
  if (meaning.kind !== "value" || !symbol.constant || meaning.constant !== undefined) return meaning;
  if (symbol.role !== "constant" && isMutable(meaning.type)) return meaning;
  const base = baseTypeOf(meaning.type);
  const isLiteral = meaning.form?.kind === "string" || (symbol.role === "constant" && base.kind === "array");
  if (isProblem(base) || (!isIntegral(base) && !isLiteral)) return meaning;
  const constant = symbol.constant();
  if (constant === undefined && isIntegral(base)) return { ...meaning, range: initialRange(symbol, base) };
  const isText = symbol.role === "constant" && typeof constant === "string" && meaning.type.kind === "array";
  return { ...meaning, constant, form: isText ? (meaning.form ?? { kind: "string", committed: true }) : meaning.form };
}

/** A local that cannot change keeps the range of its initializer, and so may convert to a narrower type. */
function initialRange(symbol: VariableSymbol, type: Type): Range | undefined {
  const initializer = needsThis(symbol) ? undefined : symbol.declaration?.initializer;
  const source = initializer && evaluateValues(initializer, { scope: symbol.scope });
  const range = source?.kind === "value" ? rangeOf(source) : undefined;
  return isWithin(range, rangeOfType(type)) ? range : undefined;
}

export function forceConstant(value: Value): Value {
  const { symbol } = value;
  return value.constant === undefined && symbol?.constant ? { ...value, constant: symbol.constant() } : value;
}
