import { baseTypeOf } from "../declarations/enums.js";
import { forceConstant } from "../declarations/variables.js";
import { isCharacter, isFloating, isIntegral, wrapInteger } from "../model/basic-types.js";
import {
  type Constant,
  isList,
  isMapConstant,
  isPointerConstant,
  isUnknownConstant,
  type Operand,
  type Value,
} from "../model/meanings.js";
import { constantText } from "../model/names.js";
import { asUnknown, failure, isProblem, type Problem, type Truth, type Unknown, unknown } from "../model/problems.js";
import { isArrayLike, isBasic, type Type } from "../model/types.js";
import { encodedAs, isAscii, textOfUnits, unitsOfText, unknownUnits, utf8Of } from "./code-units.js";
import { mapConstant } from "./maps.js";

/** Undefined when the operands are no constants. */
export type Folded = Constant | Unknown | undefined;

export const notConstant = unknown("a value is not known at compile time");

export function constantOf(value: Value): Constant | Unknown {
  const { constant } = forceConstant(value);
  return constant === undefined ? notConstant : constant;
}

export function listConstant(items: readonly (Constant | Unknown)[], element: Type): Constant | Unknown {
  const known: Constant[] = [];
  for (const item of items) {
    if (isUnknownConstant(item)) return item;
    known.push(item);
  }
  return knownList(known, element);
}

/** Code units that spell no text stay a list. */
export function knownList(items: readonly Constant[], element: Type): Constant {
  const limit = isBasic(element, "char") ? 0x100n : 0x80n;
  const areUnits = isCharacter(element) && items.every((item) => typeof item === "bigint" && item < limit);
  return (areUnits ? textOfUnits(Uint8Array.from(items, Number)) : undefined) ?? items;
}

export function convert(constant: Constant | Unknown, to: Type): Constant | Unknown {
  const type = baseTypeOf(to);
  if (isUnknownConstant(constant)) return constant;
  if (isProblem(type)) return asUnknown(type);
  if (type.kind === "basic") {
    if (typeof constant !== "bigint" && typeof constant !== "number") return notConstant;
    if (isFloating(type)) return Number(constant);
    if (!isIntegral(type) || !Number.isFinite(Number(constant))) return notConstant;
    return wrapInteger(
      typeof constant === "bigint" ? constant : BigInt(type.name === "bool" ? constant !== 0 : Math.trunc(constant)),
      type.name,
    );
  }
  if (type.kind === "map" && isMapConstant(constant))
    return mapConstant(
      constant.entries.map(([key, value]) => [convert(key, type.index), convert(value, type.element)]),
    );
  if (!isArrayLike(type)) return constant;
  if (constant === null) return type.kind === "array" ? null : listConstant([], type.element);
  if (typeof constant === "string") {
    if (isCharacter(type.element)) return encodedAs(constant, type.element);
    return isBasic(type.element, "ubyte") ? unitsOfText(constant) : notConstant;
  }
  return isList(constant)
    ? listConstant(
        constant.map((item) => convert(item, type.element)),
        type.element,
      )
    : notConstant;
}

export function convertConstant(value: Value, to: Type): Constant | Unknown {
  return convert(constantOf(value), to);
}

export function sameConstant(first: Constant, second: Constant): boolean {
  if (isList(first) && typeof second === "string") return sameConstant(second, first);
  if (typeof first === "string" && isList(second))
    return constantText(Array.from(new TextEncoder().encode(first), BigInt)) === constantText(second);
  const text = (constant: Constant): string => (constant === null || constant === "" ? "[]" : constantText(constant));
  return text(first) === text(second);
}

export function truthOf(value: Value): Truth {
  const constant = constantOf(value);
  if (isUnknownConstant(constant)) return constant;
  if (typeof constant === "bigint" || typeof constant === "number") return Number(constant) !== 0;
  if (isPointerConstant(constant) || isMapConstant(constant)) return true;
  // An empty array that was made from others may be null or not.
  return constant !== null && (lengthOfConstant(constant) !== 0n || notConstant);
}

export function integerOf(operand: Operand): number | Problem {
  if (operand.kind !== "value") return isProblem(operand) ? operand : failure("an integer is needed");
  const constant = constantOf(operand);
  if (typeof constant === "bigint") return Number(constant);
  return isUnknownConstant(constant) ? constant : failure("an integer is needed");
}

export function lengthOfConstant(constant: Constant | Unknown): bigint | Unknown {
  if (constant === null) return 0n;
  if (isMapConstant(constant)) return BigInt(constant.entries.length);
  if (typeof constant === "string") {
    const length = isAscii(constant) ? constant.length : utf8Of(constant)?.length;
    return length === undefined ? unknownUnits : BigInt(length);
  }
  return isList(constant) ? BigInt(constant.length) : isUnknownConstant(constant) ? constant : notConstant;
}

export function elementsOfConstant(constant: Folded): readonly Constant[] | Unknown {
  if (constant === null) return [];
  // Beyond ASCII a loop or a range may decode.
  if (typeof constant === "string") return isAscii(constant) ? unitsOfText(constant) : unknownUnits;
  return isList(constant) ? constant : isUnknownConstant(constant) ? constant : notConstant;
}

export function elementOfConstant(constant: Folded, position: number | Problem): Constant | Unknown {
  if (typeof position !== "number") return asUnknown(position);
  if (typeof constant === "string") {
    const unit = isAscii(constant) ? constant.codePointAt(position) : utf8Of(constant)?.[position];
    return unit === undefined ? unknownUnits : BigInt(unit);
  }
  const element = isList(constant) ? constant[position] : undefined;
  return element === undefined ? notConstant : element;
}

export function sliceOfConstant(
  { constant }: Value,
  from: number | Problem,
  to: number | Problem | undefined,
): Constant | Unknown {
  if (typeof from !== "number" || typeof to === "object") return notConstant;
  if (typeof constant === "string") {
    if (isAscii(constant.slice(0, to ?? from))) return constant.slice(from, to);
    const units = utf8Of(constant)?.subarray(from, to);
    return units ? (textOfUnits(units) ?? Array.from(units, BigInt)) : unknownUnits;
  }
  return isList(constant) ? constant.slice(from, to) : constant === null && from === 0 ? null : notConstant;
}
