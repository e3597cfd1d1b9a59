import type { AddressChoice } from "../operations/addresses.js";
import type { Range } from "./basic-types.js";
import { Flag } from "./flags.js";
import { mergeMap } from "./lists.js";
import type { Problem, Truth, Unknown } from "./problems.js";
import type { Scope } from "./scope.js";
import type { FunctionSymbol, Instance, Module, TemplateSymbol, VariableSymbol } from "./symbols.js";
import { boolType, type ParameterType, sizeType, stringType, type Type } from "./types.js";

/** A compile-time value. Integers, characters and booleans are `bigint`; an array of characters is a `string`. */
export type Constant =
  bigint | number | string | null | readonly Constant[] | StructConstant | MapConstant | PointerConstant;

export interface StructConstant {
  readonly kind: "struct";
  readonly fields: ReadonlyMap<string, Constant>;
}

/** An associative array that is not empty, in the order of insertion. */
export interface MapConstant {
  readonly kind: "map";
  readonly entries: readonly (readonly [key: Constant, value: Constant])[];
}

/** The address of a variable or an element, while a function runs. */
export interface PointerConstant {
  readonly kind: "pointer";
  readonly id: number;
  readonly read: () => Meaning;
}

/** What conversions need to know of an expression beyond its type. */
export type ValueForm =
  | { readonly kind: "string"; readonly committed: boolean; readonly hexBytes?: number | "unknown" }
  | { readonly kind: "array"; readonly elements: readonly Operand[]; readonly keys?: readonly Operand[] }
  /** An integer that was cast or promoted still converts to whatever it did before. */
  | { readonly kind: "cast"; readonly operand: Value }
  | {
      readonly kind: "struct";
      readonly fields: readonly { readonly name?: string | undefined; readonly value: Operand }[];
    }
  /** `?:` and the bitwise operators convert to whatever both operands do. */
  | { readonly kind: "choice"; readonly branches: readonly Value[] }
  | { readonly kind: "slice"; readonly length: number }
  /** The address of an overloaded function, which is that of whichever overload is expected. */
  | { readonly kind: "overloaded"; readonly choice: AddressChoice }
  /** `__rvalue(a)`. */
  | { readonly kind: "moved" }
  /** Nothing else refers to it, so it can take any qualifier. `maybe` depends on inferred purity. */
  | { readonly kind: "unique"; readonly maybe?: boolean };

export interface Value {
  readonly kind: "value";
  readonly type: Type;
  readonly lvalue: boolean;
  /** Unknown when the compiler could fold it and we could not. */
  readonly constant: Constant | Unknown | undefined;
  readonly range: Range | undefined;
  readonly form: ValueForm | undefined;
  /** The variable or constant that it names. */
  readonly symbol: VariableSymbol | undefined;
  /** It is a field that was reached through an object. */
  readonly hasObject: boolean | undefined;
  /** Nothing else refers to its elements, so they can be assigned at compile time too. */
  readonly ownsElements: boolean | undefined;
  /** The function that it is the address of. */
  readonly callee: FunctionSymbol | undefined;
  /** Assigns to it, while a function runs at compile time. */
  readonly store: ((constant: Constant) => void) | undefined;
}

export interface TypeMeaning {
  readonly kind: "type";
  readonly type: Type;
  /** In a function's parameter sequence, how it is passed. */
  readonly parameter?: ParameterType;
}

export interface Overload {
  readonly symbol: FunctionSymbol | TemplateSymbol;
  /** Written arguments that wait for a call to deduce the rest. */
  readonly templateArguments: readonly Meaning[] | undefined;
  readonly doubt: Unknown | undefined;
}

/** Functions and templates of one name. Sets from different imports do not compete: only one may match. */
export interface Overloads {
  readonly kind: "overloads";
  readonly name: string;
  readonly sets: readonly (readonly Overload[])[];
  /** There may be more. */
  readonly open: Unknown | undefined;
  readonly receiver: Value | undefined;
}

/** A function literal; a template when a parameter has no type. */
export interface Lambda {
  readonly kind: "lambda";
  readonly symbol: FunctionSymbol | TemplateSymbol;
  readonly keyword: "function" | "delegate" | undefined;
  /** Its type has the attributes that the compiler infers. */
  readonly infers?: boolean;
}

export interface Sequence {
  readonly kind: "sequence";
  readonly items: readonly Meaning[];
}

/** A package or module name, as seen from a scope. */
export interface PackageMeaning {
  readonly kind: "package";
  readonly name: string;
  readonly from: Scope;
  readonly module?: Module | undefined;
}

/** A template instance or a named mixin, whose members are reached with a dot. */
export interface InstanceMeaning {
  readonly kind: "instance";
  readonly instance: Instance;
  readonly receiver?: Value | undefined;
}

export type Meaning = Value | TypeMeaning | Overloads | Lambda | Sequence | PackageMeaning | InstanceMeaning | Problem;

/** What can be passed to a function. */
export type Operand = Value | Lambda | Problem;

/** All values have one shape, which keeps reading them fast. */
function createValue(type: Type, lvalue: boolean, constant: Value["constant"], symbol: Value["symbol"]): Value {
  return {
    kind: "value",
    type,
    lvalue,
    constant,
    range: undefined,
    form: undefined,
    symbol,
    hasObject: undefined,
    ownsElements: undefined,
    callee: undefined,
    store: undefined,
  };
}

export function rvalue(type: Type, constant?: Constant | Unknown): Value {
  return createValue(type, false, constant, undefined);
}

export function lvalue(type: Type): Value {
  return createValue(type, true, undefined, undefined);
}

export function namedValue(type: Type, isLvalue: boolean, symbol: VariableSymbol | undefined): Value {
  return createValue(type, isLvalue, undefined, symbol);
}

/** An rvalue, unless the details say otherwise. */
export function valueOfType(type: Type, details: Partial<Value>): Value {
  return Object.assign(rvalue(type), details);
}

export function valueWith(value: Value, changes: Partial<Value>): Value {
  const copy: Value = {
    kind: "value",
    type: value.type,
    lvalue: value.lvalue,
    constant: value.constant,
    range: value.range,
    form: value.form,
    symbol: value.symbol,
    hasObject: value.hasObject,
    ownsElements: value.ownsElements,
    callee: value.callee,
    store: value.store,
  };
  return Object.assign(copy, changes);
}

export function typeMeaning(type: Type | Problem): TypeMeaning | Problem {
  return type.kind === "unknown" || type.kind === "failure" ? type : { kind: "type", type };
}

export function sequence(items: readonly Meaning[]): Sequence {
  return { kind: "sequence", items };
}

export function truthValue(truth: Truth): Value {
  return rvalue(boolType, typeof truth === "boolean" ? BigInt(truth) : truth);
}

export function sizeValue(size: number | Unknown): Value {
  return rvalue(sizeType, typeof size === "number" ? BigInt(size) : size);
}

const stringLiteral: ValueForm = { kind: "string", committed: false };

export function stringValue(text: string | Unknown): Value {
  return valueOfType(stringType, { constant: text, form: stringLiteral });
}

/** The argument that a parameter would be if it were passed on. */
export function valueOfParameter(type: Type, flags: number): Value {
  return flags & (Flag.ref | Flag.out) ? lvalue(type) : rvalue(type);
}

export function overloadOf(symbol: FunctionSymbol | TemplateSymbol): Overload {
  return { symbol, templateArguments: undefined, doubt: symbol.doubt };
}

export function overloadsIn(name: string, sets: Overloads["sets"], open?: Unknown, receiver?: Value): Overloads {
  return { kind: "overloads", name, sets, open, receiver };
}

export function withReceiver({ name, sets, open }: Overloads, receiver: Value | undefined): Overloads {
  return overloadsIn(name, sets, open, receiver);
}

export function overloadsOf(symbol: FunctionSymbol | TemplateSymbol): Overloads {
  return overloadsIn(symbol.name, [[overloadOf(symbol)]]);
}

export function isList(constant: Constant | Unknown | undefined): constant is readonly Constant[] {
  return Array.isArray(constant);
}

export function isUnknownConstant(constant: Constant | Unknown | undefined): constant is Unknown {
  return typeof constant === "object" && constant !== null && !isList(constant) && constant.kind === "unknown";
}

export function isStructConstant(constant: Constant | Unknown | undefined): constant is StructConstant {
  return typeof constant === "object" && constant !== null && !isList(constant) && constant.kind === "struct";
}

export function isMapConstant(constant: Constant | Unknown | undefined): constant is MapConstant {
  return typeof constant === "object" && constant !== null && !isList(constant) && constant.kind === "map";
}

export function isPointerConstant(constant: Constant | Unknown | undefined): constant is PointerConstant {
  return typeof constant === "object" && constant !== null && !isList(constant) && constant.kind === "pointer";
}

export function knownConstant(meaning: Meaning): Constant | undefined {
  return meaning.kind === "value" && !isUnknownConstant(meaning.constant) ? meaning.constant : undefined;
}

export function flatten(meanings: readonly Meaning[]): readonly Meaning[] {
  if (!meanings.some((meaning) => meaning.kind === "sequence")) return meanings;
  return mergeMap(meanings, (meaning) => (meaning.kind === "sequence" ? flatten(meaning.items) : [meaning]));
}
