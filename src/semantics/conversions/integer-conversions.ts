import { baseTypeOf } from "../declarations/enums.js";
import { basicFacts, isCharacter, type Range, rangeOfType } from "../model/basic-types.js";
import { isUnknownConstant, type Value } from "../model/meanings.js";
import { isProblem } from "../model/problems.js";
import { type BasicType, isBasic, type Type } from "../model/types.js";
import { type Fit, fitIf, Level } from "./levels.js";

/** The values that an integral expression can have, as far as the compiler sees. */
export function rangeOf({ constant, range, type }: Value): Range | undefined {
  if (typeof constant === "bigint") return { min: constant, max: constant };
  const base = baseTypeOf(type);
  return range ?? (isProblem(base) ? undefined : rangeOfType(base));
}

export function isWithin(inner: Range | undefined, outer: Range | undefined): boolean {
  return inner !== undefined && outer !== undefined && inner.min >= outer.min && inner.max <= outer.max;
}

export function narrowingFit(value: Value, to: Type): Fit {
  const [range, target] = [rangeOf(value), rangeOfType(to)];
  if (!range || !target) return Level.none;
  const base = baseTypeOf(value.type);
  // A character beyond ASCII has another encoding in a narrower character type.
  const max = isBasic(to, "char") && !isProblem(base) && isCharacter(base) ? 0x7fn : target.max;
  if (isWithin(range, { min: target.min, max })) return Level.convert;
  return fitIf(isUnknownConstant(value.constant) && value.constant, Level.convert);
}

/** A constant may be refused although its type converts: it must keep its value, unless it only changes its sign. */
export function losesValue(constant: bigint, { name }: BasicType): boolean {
  const { family, size, range } = basicFacts[name];
  if (range) return (size < 4 || name === "dchar") && !isWithin({ min: constant, max: constant }, range);
  if (family !== "real" || name === "real") return false;
  return BigInt(name === "float" ? Math.fround(Number(constant)) : Number(constant)) !== constant;
}
