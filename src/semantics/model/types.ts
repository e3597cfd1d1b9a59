import { getOrAdd } from "../../collections.js";
import type { BasicTypeName } from "../../syntax/ast/index.js";
import { Flag, passingFlags } from "./flags.js";
import { dependent, type Truth } from "./problems.js";
import type { AggregateSymbol, EnumSymbol } from "./symbols.js";

interface TypeBase {
  /** Equal exactly for equal types. */
  readonly key: string;
  readonly qualifiers: number;
  /** It comes from a template instance with unknown arguments, so it may equal a type with another key. */
  readonly vague: boolean;
}

export interface BasicType extends TypeBase {
  readonly kind: "basic";
  readonly name: BasicTypeName;
}

export interface PointerType extends TypeBase {
  readonly kind: "pointer";
  readonly element: Type;
}

export interface ArrayType extends TypeBase {
  readonly kind: "array";
  readonly element: Type;
}

export interface StaticArrayType extends TypeBase {
  readonly kind: "staticArray";
  readonly element: Type;
  readonly length: number;
}

/** An associative array. */
export interface MapType extends TypeBase {
  readonly kind: "map";
  readonly element: Type;
  readonly index: Type;
}

export interface ParameterType {
  readonly type: Type;
  readonly flags: number;
  readonly name: string | undefined;
  readonly optional: boolean;
  /** The compiler may make it `scope`, by inference or for `in`. It is then taken to. */
  readonly mayBeScope?: boolean;
}

export interface FunctionShape {
  readonly returns: Type;
  readonly parameters: readonly ParameterType[];
  readonly variadic: "untyped" | "typesafe" | undefined;
  /** Its attributes, `ref`, and the qualifiers of `this`. */
  readonly flags: number;
  /** It may keep promises, such as `pure`, that `flags` does not list. */
  readonly inferred: boolean;
  readonly linkage: string;
}

export interface FunctionType extends TypeBase, FunctionShape {
  readonly kind: "function";
}

export interface DelegateType extends TypeBase {
  readonly kind: "delegate";
  readonly signature: FunctionType;
}

export interface AggregateType extends TypeBase {
  readonly kind: "aggregate";
  readonly symbol: AggregateSymbol;
}

export interface EnumType extends TypeBase {
  readonly kind: "enum";
  readonly symbol: EnumSymbol;
}

/** `__vector(T[n])`. */
export interface VectorType extends TypeBase {
  readonly kind: "vector";
  readonly name: string;
  readonly array: StaticArrayType;
}

/** A `placeholder` stands for any type while two templates are ordered. */
export interface AtomicType extends TypeBase {
  readonly kind: "null" | "noreturn" | "placeholder";
  readonly name: string;
}

export type Type =
  | BasicType
  | PointerType
  | ArrayType
  | StaticArrayType
  | MapType
  | FunctionType
  | DelegateType
  | AggregateType
  | EnumType
  | VectorType
  | AtomicType;

const qualifierKeys = Array.from({ length: 16 }, (_, qualifiers) => (qualifiers ? `%${qualifiers.toString(16)}` : ""));
const keyOf = (qualifiers: number, rest: string): string => `${qualifierKeys[qualifiers]}${rest}`;
const basicTypes = new Map<BasicTypeName, BasicType[]>();

export function basic(name: BasicTypeName, qualifiers = 0): BasicType {
  const types = getOrAdd(basicTypes, name, (): BasicType[] => []);
  types[qualifiers] ??= { kind: "basic", key: keyOf(qualifiers, name), qualifiers, vague: false, name };
  return types[qualifiers];
}

export function atomic(kind: AtomicType["kind"], name: string, qualifiers = 0): AtomicType {
  return { kind, key: keyOf(qualifiers, name), qualifiers, vague: false, name };
}

export function pointerTo(element: Type, qualifiers = 0): PointerType {
  return { kind: "pointer", key: keyOf(qualifiers, `*${element.key}`), qualifiers, vague: element.vague, element };
}

export function arrayOf(element: Type, qualifiers = 0): ArrayType {
  return { kind: "array", key: keyOf(qualifiers, `[]${element.key}`), qualifiers, vague: element.vague, element };
}

/** A static array has the qualifiers of its elements. */
export function staticArrayOf(element: Type, length: number): StaticArrayType {
  const { qualifiers, vague } = element;
  return { kind: "staticArray", key: `[${length}]${element.key}`, qualifiers, vague, element, length };
}

export function vectorOf(element: BasicType, length: number, qualifiers = 0): VectorType {
  const name = `__vector(${element.name}[${length}])`;
  const array = staticArrayOf(basic(element.name, qualifiers), length);
  return { kind: "vector", key: keyOf(qualifiers, name), qualifiers, vague: false, name, array };
}

export function mapOf(element: Type, index: Type, qualifiers = 0): MapType {
  const key = keyOf(qualifiers, `[${index.key}]${element.key}`);
  return { kind: "map", key, qualifiers, vague: element.vague || index.vague, element, index };
}

/** Whether a function promises to keep no reference that it gets through this parameter. */
export function isScoped({ type, flags }: ParameterType): boolean {
  return Boolean(flags & Flag.scope) && type.kind !== "basic";
}

function keyOfParameter(parameter: ParameterType): string {
  const { type, flags } = parameter;
  return `${(flags & passingFlags) | (isScoped(parameter) ? Flag.scope : 0)}${type.key}`;
}

export function functionType(shape: FunctionShape): FunctionType {
  const { returns, parameters, variadic, flags, inferred, linkage } = shape;
  const list = parameters.map(keyOfParameter).join();
  const key = `(${list};${variadic ?? ""}${flags & ~Flag["@system"]}${linkage})${returns.key}`;
  const vague = returns.vague || parameters.some(({ type }) => type.vague);
  return { kind: "function", key, qualifiers: 0, vague, returns, parameters, variadic, flags, inferred, linkage };
}

export function delegateOf(signature: FunctionType, qualifiers = 0): DelegateType {
  const key = keyOf(qualifiers, `&${signature.key}`);
  return { kind: "delegate", key, qualifiers, vague: signature.vague, signature };
}

export function aggregateType(symbol: AggregateSymbol, qualifiers = 0): AggregateType {
  const { types, id, scope } = symbol;
  types[qualifiers] ??= { kind: "aggregate", key: keyOf(qualifiers, `#${id}`), qualifiers, vague: scope.vague, symbol };
  return types[qualifiers];
}

export function enumType(symbol: EnumSymbol, qualifiers = 0): EnumType {
  return { kind: "enum", key: keyOf(qualifiers, `#${symbol.id}`), qualifiers, vague: symbol.scope.vague, symbol };
}

export const voidType = basic("void");
export const boolType = basic("bool");
export const intType = basic("int");
export const sizeType = basic("ulong");
export const stringType = arrayOf(basic("char", Flag.immutable));
export const nullType = atomic("null", "typeof(null)");
export const noreturnType = atomic("noreturn", "noreturn");

/** The same type with other qualifiers at its head; what it refers to is left alone. */
export function withHead(type: Type, qualifiers: number): Type {
  if (type.qualifiers === qualifiers) return type;
  switch (type.kind) {
    case "basic":
      return basic(type.name, qualifiers);
    case "pointer":
      return pointerTo(type.element, qualifiers);
    case "array":
      return arrayOf(type.element, qualifiers);
    case "staticArray":
      return staticArrayOf(withHead(type.element, qualifiers), type.length);
    case "map":
      return mapOf(type.element, type.index, qualifiers);
    case "function":
      return type;
    case "delegate":
      return delegateOf(type.signature, qualifiers);
    case "aggregate":
      return aggregateType(type.symbol, qualifiers);
    case "enum":
      return enumType(type.symbol, qualifiers);
    case "vector":
      return {
        ...type,
        key: keyOf(qualifiers, type.name),
        qualifiers,
        array: staticArrayOf(withHead(type.array.element, qualifiers), type.array.length),
      };
    default:
      return atomic(type.kind, type.name, qualifiers);
  }
}

export function unqualified(type: Type): Type {
  return withHead(type, 0);
}

export type ContainerType = PointerType | ArrayType | StaticArrayType | MapType;

export function hasElement(type: Type): type is ContainerType {
  return type.kind === "pointer" || type.kind === "array" || type.kind === "staticArray" || type.kind === "map";
}

export function withElement(type: ContainerType, element: Type, qualifiers: number): Type {
  if (type.kind === "pointer") return pointerTo(element, qualifiers);
  if (type.kind === "array") return arrayOf(element, qualifiers);
  return type.kind === "map" ? mapOf(element, type.index, qualifiers) : staticArrayOf(element, type.length);
}

function mergeQualifiers(first: number, second: number): number {
  return (first | second) & Flag.immutable ? Flag.immutable : first | second;
}

/** Adds qualifiers, which in D reach everything that the type refers to. */
export function qualified(type: Type, qualifiers: number): Type {
  const merged = mergeQualifiers(type.qualifiers, qualifiers);
  if (merged === type.qualifiers) return type;
  return hasElement(type) ? withElement(type, qualified(type.element, qualifiers), merged) : withHead(type, merged);
}

/** Whether two vague types could turn out equal: whatever the arguments, each comes from its own declaration. */
export function mayCoincide(first: Type, second: Type): boolean {
  if (first.key === second.key) return true;
  if ((!first.vague && !second.vague) || first.kind !== second.kind || first.qualifiers !== second.qualifiers)
    return false;
  if ("symbol" in first && "symbol" in second) return first.symbol.declaration === second.symbol.declaration;
  return hasElement(first) && hasElement(second) ? mayCoincide(first.element, second.element) : true;
}

export function sameType(first: Type, second: Type): Truth {
  return first.key === second.key || (mayCoincide(first, second) && dependent);
}

export function isBasic(type: Type, name: BasicTypeName): boolean {
  return type.kind === "basic" && type.name === name;
}

/** A class or an interface. */
export function isClassType(type: Type): boolean {
  return type.kind === "aggregate" && type.symbol.isClass;
}

export function isStructType(type: Type): boolean {
  return type.kind === "aggregate" && !type.symbol.isClass;
}

export function isArrayLike(type: Type): type is ArrayType | StaticArrayType {
  return type.kind === "array" || type.kind === "staticArray";
}

/** The signature behind a function, a function pointer or a delegate. */
export function signatureBehind(type: Type): FunctionType | undefined {
  if (type.kind === "function") return type;
  if (type.kind === "delegate") return type.signature;
  return type.kind === "pointer" && type.element.kind === "function" ? type.element : undefined;
}

export function isMutable(type: Type): boolean {
  return !(type.qualifiers & (Flag.const | Flag.immutable | Flag.inout));
}
