import type { ArithmeticOperator } from "../../syntax/ast/index.js";
import { concatenate, foldArithmetic } from "../compile-time/folding.js";
import { arithmeticType, promoted } from "../conversions/common-type.js";
import { isWithin, rangeOf } from "../conversions/integer-conversions.js";
import { fits } from "../conversions/levels.js";
import { valueFit } from "../conversions/value-conversions.js";
import { baseTypeOf } from "../declarations/enums.js";
import { isArithmetic, isIntegral, type Range, rangeOfType } from "../model/basic-types.js";
import { Flag } from "../model/flags.js";
import { type Meaning, rvalue, type Value, valueOfType } from "../model/meanings.js";
import { dependent, failure, isProblem, unknown } from "../model/problems.js";
import {
  arrayOf,
  type BasicType,
  basic,
  isArrayLike,
  isBasic,
  qualified,
  type Type,
  unqualified,
} from "../model/types.js";

export function spanning(values: readonly bigint[]): Range {
  const sorted = values.toSorted((a, b) => Number(a - b));
  return { min: sorted[0] ?? 0n, max: sorted.at(-1) ?? 0n };
}

/** The compiler tracks the range of a result, which decides whether it converts to a narrower type. */
function resultRange(operator: ArithmeticOperator, left: Range, right: Range): Range | undefined {
  const corners = (combine: (a: bigint, b: bigint) => bigint): Range =>
    spanning([left.min, left.max].flatMap((a) => [combine(a, right.min), combine(a, right.max)]));
  const isNatural = left.min >= 0n && right.min >= 0n;
  switch (operator) {
    case "+":
      return corners((a, b) => a + b);
    case "-":
      return corners((a, b) => a - b);
    case "*":
      return corners((a, b) => a * b);
    case "/":
      return right.min > 0n ? corners((a, b) => a / b) : undefined;
    case "%":
      return right.min > 0n ? { min: left.min < 0n ? 1n - right.max : 0n, max: right.max - 1n } : undefined;
    case "&": {
      const masks = [left, right].filter(({ min }) => min >= 0n).map(({ max }) => max);
      return masks.length ? { min: 0n, max: spanning(masks).min } : undefined;
    }
    case "|":
    case "^":
      return isNatural ? { min: 0n, max: (1n << BigInt((left.max | right.max).toString(2).length)) - 1n } : undefined;
    case "<<":
      return isNatural && right.max < 64n ? corners((a, b) => a << b) : undefined;
    case ">>":
    case ">>>":
      return (isNatural || (operator === ">>" && right.min >= 0n)) && right.max < 64n
        ? corners((a, b) => a >> b)
        : undefined;
    default:
      return undefined;
  }
}

/** An integer operand as the compiler sees it once it has the type of the operation. */
export function widened(operand: Value, type: Type): Value {
  if (unqualified(operand.type).key === unqualified(type).key || !isIntegral(type)) return operand;
  const range = rangeOf(operand);
  return valueOfType(type, {
    range: isWithin(range, rangeOfType(type)) ? range : undefined,
    form: { kind: "cast", operand },
  });
}

function numeric(
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  [first, second]: readonly [BasicType, BasicType],
): Meaning {
  const isShift = operator === "<<" || operator === ">>" || operator === ">>>";
  const isBitwise = operator === "&" || operator === "|" || operator === "^";
  if ((isShift || isBitwise) && !(isIntegral(first) && isIntegral(second)))
    return failure(`${operator} needs integers`);
  const isLogical = isBitwise && first.name === "bool" && second.name === "bool";
  const base = isLogical ? basic("bool") : isShift ? promoted(first) : arithmeticType(first, second);
  if (isProblem(base)) return base;
  const isPromoted = !isLogical && promoted(first) !== first;
  const staysEnum =
    left.type.kind === "enum" && !isPromoted && (isShift || unqualified(left.type).key === unqualified(right.type).key);
  const [leftRange, rightRange, limits] = [rangeOf(left), rangeOf(right), rangeOfType(base)];
  // `>>>` reads a negative number as a large one.
  const isWrapped = operator === ">>>" && leftRange && leftRange.min < 0n;
  const read = isWrapped && limits ? { min: 0n, max: limits.max - limits.min } : leftRange;
  const range = read && rightRange && resultRange(operator, read, rightRange);
  const type = !staysEnum ? base : left.type.key === right.type.key || isShift ? left.type : unqualified(left.type);
  const constant = foldArithmetic(operator, left, right, base);
  const keepsOperands = isBitwise && !staysEnum && typeof constant !== "bigint";
  return valueOfType(type, {
    constant,
    range: isWithin(range, limits) ? range : undefined,
    form: keepsOperands ? { kind: "choice", branches: [widened(left, base), widened(right, base)] } : undefined,
  });
}

function joinedType(left: Value, right: Value, [first, second]: readonly [Type, Type]): Type | Meaning {
  const takes = (array: Type, item: Value): boolean =>
    isArrayLike(array) && fits(valueFit(item, array.element)) === true;
  if (isArrayLike(first) && isArrayLike(second)) {
    if (first.element.key === second.element.key) return arrayOf(first.element);
    const [own, other] = [unqualified(first.element), unqualified(second.element)];
    if (own.key === other.key) {
      const adapts = ({ form }: Value): boolean => form?.kind === "array";
      return arrayOf(adapts(right) ? first.element : adapts(left) ? second.element : own);
    }
  }
  if (isArrayLike(first) && takes(first, right)) return arrayOf(first.element);
  if (isArrayLike(second) && takes(second, left)) return arrayOf(second.element);
  for (const [array, other] of [
    [first, right],
    [second, left],
  ] as const) {
    const fit =
      isArrayLike(array) && !isBasic(array.element, "void")
        ? fits(valueFit(other, arrayOf(qualified(array.element, Flag.const))))
        : false;
    if (fit !== false && isArrayLike(array)) return fit === true ? arrayOf(array.element) : fit;
  }
  if (first.vague || second.vague) return dependent;
  return isArrayLike(first) || isArrayLike(second)
    ? unknown("the operands of ~ could not be joined")
    : failure("~ needs an array");
}

function isType(joined: Type | Meaning): joined is Type {
  return "key" in joined;
}

/** A built-in operator on values that are no aggregates. */
export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value): Meaning {
  const [first, second] = [baseTypeOf(left.type), baseTypeOf(right.type)];
  if (isProblem(first)) return first;
  if (isProblem(second)) return second;
  if (operator === "~") {
    const type = joinedType(left, right, [first, second]);
    if (!isType(type)) return type;
    const constant = concatenate(left, right, type);
    const isLiteral =
      typeof constant === "string" && [left, right].some(({ form }) => form?.kind === "string" && !form.committed);
    return valueOfType(type, { constant, form: isLiteral ? { kind: "string", committed: false } : undefined });
  }
  if (first.kind === "basic" && second.kind === "basic" && isArithmetic(first) && isArithmetic(second)) {
    return numeric(operator, left, right, [first, second]);
  }
  if (first.kind === "vector" || second.kind === "vector")
    return rvalue(unqualified(first.kind === "vector" ? first : second));
  if (operator === "-" && first.kind === "pointer" && second.kind === "pointer") return rvalue(basic("long"));
  if ((operator === "+" || operator === "-") && first.kind === "pointer" && isIntegral(second)) return rvalue(first);
  if (operator === "+" && second.kind === "pointer" && isIntegral(first)) return rvalue(second);
  if (isArrayLike(first) || isArrayLike(second)) return unknown("array operations are not modelled");
  return failure(`${operator} is not defined for its operands`);
}
