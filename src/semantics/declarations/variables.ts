import type { Expression, VariableDeclaration } from "../../syntax/ast/index.js";
import { convertConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import type { Answers } from "../engine/answers.js";
import { answerCircular, query } from "../engine/query.js";
import { evaluateSymbolic, evaluateValues } from "../expressions/evaluate.js";
import { lambdaValue } from "../expressions/function-literals.js";
import { evaluateInitializer } from "../expressions/initializers.js";
import type { Range } from "../model/basic-types.js";
import { isIntegral, rangeOfType } from "../model/basic-types.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { attributesWithFlags, Flag, qualifierFlags } from "../model/flags.js";
import { type Constant, type Meaning, namedValue, sequence, type Value, valueWith } from "../model/meanings.js";
import { failure, isProblem, type Unknown, unknown } from "../model/problems.js";
import { enclosingFunction, memberOf, type Scope } from "../model/scope.js";
import { type DSymbol, nextId, type SymbolBase, type VariableSymbol } from "../model/symbols.js";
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
  const { name, scope, offset, attributes, doubt, role, declaration } = whole;
  const base = { id: nextId(), name, scope, offset, attributes, doubt, answers: undefined };
  const symbol: VariableSymbol = { kind: "variable", role, declaration, position, meaning: () => element, ...base };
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
  return namedValue(qualified(meaning.type, qualifiers), symbol.role !== "constant" && !isBitField(symbol), symbol);
}

const compileTimeValue: (symbol: DeclaredVariable) => Meaning = query(
  (symbol: DeclaredVariable): Meaning => {
    const { type, initializer } = symbol.declaration;
    if (!initializer) return noValue;
    const declared = type && symbol.meaning();
    const context = contextIn(symbol.scope, { execute: true });
    return declared?.kind === "value"
      ? evaluateInitializer(initializer, declared.type, context)
      : evaluateValues(initializer, context);
  },
  { onCycle: answerCircular },
);

function resolveVariable(symbol: DeclaredVariable): Meaning {
  const { scope, attributes, declaration, role } = symbol;
  const { type, initializer } = declaration;
  const qualifiers = attributes.flags & qualifierFlags;
  if (type) return variableOf(asTypes(type, scope, attributes), qualifiers, symbol);
  if (!initializer) return failure(`${symbol.name} has no type`);
  const isManifest = role === "constant";
  const source = isManifest ? compileTimeValue(symbol) : evaluateValues(initializer, contextIn(scope));
  if (isManifest && (source.kind === "sequence" || source.kind === "lambda")) return source;
  const variable = variableOf(source, qualifiers, symbol);
  // An integer is folded, and nothing is left of how it was written.
  const keepsForm = isManifest && variable.kind === "value" && source.kind === "value" && !isIntegral(source.type);
  return keepsForm ? valueWith(variable, { form: source.form }) : variable;
}

function foldInitializer(symbol: DeclaredVariable): Constant | Unknown | undefined {
  const { scope, attributes, declaration, role } = symbol;
  const { initializer } = declaration;
  const isManifest = role === "constant";
  const variable = symbol.meaning();
  if (variable.kind !== "value") return undefined;
  if (!isManifest && (isMutable(variable.type) || !initializer || needsThis(symbol))) return undefined;
  if (!initializer) return initialConstant(variable.type);
  // The compiler folds a local's initializer if it can, but runs no function for it.
  const isLocal = !isManifest && !(attributes.flags & Flag.static) && enclosingFunction(scope);
  const source = isLocal ? evaluateValues(initializer, contextIn(scope)) : compileTimeValue(symbol);
  if (source.kind !== "value") return isLocal ? undefined : isProblem(source) ? unknown(source.reason) : noValue;
  return source.constant === undefined && isLocal ? undefined : convertConstant(source, variable.type);
}

const meaningOfVariable = query(resolveVariable, { onCycle: answerCircular });
const constantOfVariable = query(foldInitializer, { onCycle: answerCircular });

export class DeclaredVariable implements VariableSymbol {
  readonly kind = "variable";
  readonly role: "constant" | "variable";
  readonly id: number;
  readonly name: string;
  readonly scope: Scope;
  readonly offset: number;
  readonly attributes: EffectiveAttributes;
  readonly doubt: Unknown | undefined;
  answers: Answers = undefined;

  constructor(
    base: SymbolBase,
    readonly declaration: VariableDeclaration,
  ) {
    this.role = base.attributes.flags & Flag.enum ? "constant" : "variable";
    this.id = base.id;
    this.name = base.name;
    this.scope = base.scope;
    this.offset = base.offset;
    this.attributes = base.attributes;
    this.doubt = base.doubt;
  }

  meaning(): Meaning {
    return meaningOfVariable(this);
  }

  constant(): Constant | Unknown | undefined {
    return constantOfVariable(this);
  }
}

const noValue = unknown("a constant's value is not known");

export function asTypes(type: Expression, scope: Scope, attributes?: EffectiveAttributes): Meaning {
  const meaning = instantiatePending(evaluateSymbolic(type, contextIn(scope, { attributes })));
  return meaning.kind === "value" ? failure("a value is used as a type") : meaning;
}

interface Local extends VariableSymbol {
  readonly source: Meaning | (() => Meaning);
}

const meaningOfLocal = query(
  (symbol: Local): Meaning => {
    const { source, attributes } = symbol;
    const qualifiers = (attributes.flags & qualifierFlags) | (attributes.flags & Flag.in ? Flag.const : 0);
    const variable = variableOf(typeof source === "function" ? source() : source, qualifiers, symbol);
    return attributes.flags & Flag.lazy && variable.kind === "value"
      ? valueWith(variable, { lvalue: false })
      : variable;
  },
  { onCycle: answerCircular },
);

function localMeaning(this: Local): Meaning {
  return meaningOfLocal(this);
}

/** A parameter, a loop variable or another local whose type comes from elsewhere. */
export function localSymbol(
  { name, offset, flags }: { readonly name: string; readonly offset: number; readonly flags: number },
  role: VariableSymbol["role"],
  scope: Scope,
  source: Local["source"],
): Local {
  return {
    kind: "variable",
    id: nextId(),
    name,
    scope,
    offset: scope.placeOf(offset),
    attributes: attributesWithFlags(flags),
    doubt: undefined,
    answers: undefined,
    role,
    declaration: undefined,
    source,
    meaning: localMeaning,
  };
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
  if (constant === undefined && isIntegral(base)) return valueWith(meaning, { range: initialRange(symbol, base) });
  const isText = symbol.role === "constant" && typeof constant === "string" && meaning.type.kind === "array";
  return valueWith(meaning, {
    constant,
    form: isText ? (meaning.form ?? { kind: "string", committed: true }) : meaning.form,
  });
}

/** A local that cannot change keeps the range of its initializer, and so may convert to a narrower type. */
function initialRange(symbol: VariableSymbol, type: Type): Range | undefined {
  const initializer = needsThis(symbol) ? undefined : symbol.declaration?.initializer;
  const source = initializer && evaluateValues(initializer, contextIn(symbol.scope));
  const range = source?.kind === "value" ? rangeOf(source) : undefined;
  return isWithin(range, rangeOfType(type)) ? range : undefined;
}

export function forceConstant(value: Value): Value {
  const { symbol } = value;
  return value.constant === undefined && symbol?.constant ? valueWith(value, { constant: symbol.constant() }) : value;
}
