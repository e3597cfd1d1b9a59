import type { BasicTypeName } from "../../syntax/ast/index.js";
import type { Type } from "./types.js";

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

interface BasicFacts {
  readonly size: number;
  readonly family: "void" | "integer" | "real" | "imaginary" | "complex";
  readonly range?: Range;
}

const signed = (size: number): BasicFacts => {
  const max = (1n << BigInt(size * 8 - 1)) - 1n;
  return { size, family: "integer", range: { min: -max - 1n, max } };
};

const unsigned = (size: number, max = (1n << BigInt(size * 8)) - 1n): BasicFacts => ({
  size,
  family: "integer",
  range: { min: 0n, max },
});

/** For a 64-bit target. */
export const basicFacts: Readonly<Record<BasicTypeName, BasicFacts>> = {
  void: { size: 1, family: "void" },
  bool: unsigned(1, 1n),
  byte: signed(1),
  ubyte: unsigned(1),
  short: signed(2),
  ushort: unsigned(2),
  int: signed(4),
  uint: unsigned(4),
  long: signed(8),
  ulong: unsigned(8),
  cent: signed(16),
  ucent: unsigned(16),
  char: unsigned(1),
  wchar: unsigned(2),
  dchar: unsigned(4, 0x10ffffn),
  float: { size: 4, family: "real" },
  double: { size: 8, family: "real" },
  real: { size: 16, family: "real" },
  ifloat: { size: 4, family: "imaginary" },
  idouble: { size: 8, family: "imaginary" },
  ireal: { size: 16, family: "imaginary" },
  cfloat: { size: 8, family: "complex" },
  cdouble: { size: 16, family: "complex" },
  creal: { size: 32, family: "complex" },
};

/** The values of an integer, character or boolean type. */
export function rangeOfType(type: Type): Range | undefined {
  return type.kind === "basic" ? basicFacts[type.name].range : undefined;
}

export function isIntegral(type: Type): boolean {
  return rangeOfType(type) !== undefined;
}

export function isUnsigned(type: Type): boolean {
  return rangeOfType(type)?.min === 0n;
}

export function isArithmetic(type: Type): boolean {
  return type.kind === "basic" && type.name !== "void";
}

export function isFloating(type: Type): boolean {
  return isArithmetic(type) && !isIntegral(type);
}

export function isCharacter(type: Type): boolean {
  return type.kind === "basic" && (type.name === "char" || type.name === "wchar" || type.name === "dchar");
}

/** The value that `cast` to an integral type leaves. */
export function wrapInteger(value: bigint, name: BasicTypeName): bigint {
  if (name === "bool") return value === 0n ? 0n : 1n;
  const { size, range } = basicFacts[name];
  return range?.min === 0n ? BigInt.asUintN(size * 8, value) : BigInt.asIntN(size * 8, value);
}
