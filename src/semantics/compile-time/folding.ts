import type { ArithmeticOperator, ComparisonOperator } from "../../syntax/ast/index.js";
import { arithmeticType } from "../conversions/common-type.js";
import { baseTypeOf } from "../declarations/enums.js";
import { evaluationLimits } from "../limits.js";
import { basicFacts, isIntegral, wrapInteger } from "../model/basic-types.js";
import {
  type Constant,
  isList,
  isMapConstant,
  isPointerConstant,
  isUnknownConstant,
  type Value,
} from "../model/meanings.js";
import { isProblem, type Problem, type Unknown } from "../model/problems.js";
import { isArrayLike, type Type } from "../model/types.js";
import { unitsOfText } from "./code-units.js";
import type { Folded } from "./constants.js";
import { convert, knownList, lengthOfConstant, notConstant, sameConstant } from "./constants.js";

/** Runs `fold` if both values are constants. */
function withConstants(left: Value, right: Value, fold: (first: Constant, second: Constant) => Folded): Folded {
  const [first, second] = [left.constant, right.constant];
  if (first === undefined || second === undefined) return undefined;
  return isUnknownConstant(first) ? first : isUnknownConstant(second) ? second : fold(first, second);
}

function withinLimit(joined: string | readonly Constant[]): Constant | Unknown {
  return joined.length <= evaluationLimits.constantLength ? joined : notConstant;
}

export function concatenate(left: Value, right: Value, type: Type): Folded {
  if (type.kind !== "array") return undefined;
  const depthOf = (each: Type | Problem): number =>
    !isProblem(each) && isArrayLike(each) ? 1 + depthOf(baseTypeOf(each.element)) : 0;
  const part = (value: Value, constant: Constant): Constant | Unknown => {
    const isWhole = value.type.kind === "null" || depthOf(baseTypeOf(value.type)) === depthOf(type);
    return convert(isWhole ? (constant ?? []) : [constant], type);
  };
  return withConstants(left, right, (first, second) => {
    const [head, tail] = [part(left, first), part(right, second)];
    if (typeof head === "string" && typeof tail === "string") return withinLimit(head + tail);
    const [before, after] = [head, tail].map((each) => (typeof each === "string" ? unitsOfText(each) : each));
    if (!isList(before) || !isList(after)) return notConstant;
    const joined = withinLimit([...before, ...after]);
    return isList(joined) ? knownList(joined, type.element) : joined;
  });
}

const integerOperations: Readonly<
  Partial<Record<ArithmeticOperator, (a: bigint, b: bigint, bits: number) => bigint | undefined>>
> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b ? a / b : undefined),
  "%": (a, b) => (b ? a % b : undefined),
  "^^": (a, b) => (b >= 0n && b <= 128n ? a ** b : undefined),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b, bits) => (b >= 0n && b < bits ? a << b : undefined),
  ">>": (a, b, bits) => (b >= 0n && b < bits ? a >> b : undefined),
  ">>>": (a, b, bits) => (b >= 0n && b < bits ? BigInt.asUintN(bits, a) >> b : undefined),
};

export function foldArithmetic(operator: ArithmeticOperator, left: Value, right: Value, to: Type): Folded {
  const type = baseTypeOf(to);
  return withConstants(left, right, (first, second) => {
    // The compiler folds floating-point values at a precision that JavaScript lacks.
    if (type.kind !== "basic" || !isIntegral(type) || typeof first !== "bigint" || typeof second !== "bigint")
      return notConstant;
    const other = operator.includes("<") || operator.includes(">") ? second : wrapInteger(second, type.name);
    const result = integerOperations[operator]?.(wrapInteger(first, type.name), other, basicFacts[type.name].size * 8);
    return result === undefined ? notConstant : wrapInteger(result, type.name);
  });
}

export function foldUnary(operator: string, { constant }: Value, type: Type): Folded {
  if (constant === undefined || isUnknownConstant(constant) || operator === "+") return constant;
  if (typeof constant === "number") return -constant;
  return typeof constant === "bigint" ? convert(operator === "-" ? -constant : ~constant, type) : notConstant;
}

export function foldComparison(operator: ComparisonOperator, left: Value, right: Value): Folded {
  return withConstants(left, right, (first, second) => {
    const [own, other] = [baseTypeOf(left.type), baseTypeOf(right.type)];
    const common = own.kind === "basic" && other.kind === "basic" ? arithmeticType(own, other) : undefined;
    const [a, b] = common && !isProblem(common) ? [convert(first, common), convert(second, common)] : [first, second];
    if (isUnknownConstant(a) || isUnknownConstant(b)) return notConstant;
    const isOpaque = (each: Constant): boolean => isPointerConstant(each) || isMapConstant(each);
    if (isOpaque(a) && isOpaque(b)) return notConstant;
    const isOrdered = typeof a !== "object" && typeof b !== "object";
    const isIdentity = operator === "is" || operator === "!is";
    if (operator === "==" || operator === "!=" || isIdentity) {
      const isEmptyToo = [a, b].every((each) => lengthOfConstant(each) === 0n);
      if (isIdentity && !common && (isEmptyToo ? a !== null || b !== null : a !== null && b !== null))
        return notConstant;
      return BigInt(sameConstant(a, b) === !operator.startsWith("!"));
    }
    if (!isOrdered) return notConstant;
    return BigInt({ "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator]);
  });
}
