import type { BasicTypeName } from "../../syntax/ast/index.js";
import { baseClassOf } from "../declarations/aggregates.js";
import { baseTypeOf } from "../declarations/enums.js";
import { Link } from "../expressions/alias-this.js";
import { basicFacts, isArithmetic, isCharacter, isIntegral, isUnsigned } from "../model/basic-types.js";
import { rvalue, type Value } from "../model/meanings.js";
import { asUnknown, failure, isProblem, type Problem, unknown } from "../model/problems.js";
import type { AggregateSymbol } from "../model/symbols.js";
import {
  type AggregateType,
  aggregateType,
  arrayOf,
  type BasicType,
  basic,
  hasElement,
  isArrayLike,
  mayCoincide,
  pointerTo,
  qualified,
  type Type,
  unqualified,
  withHead,
} from "../model/types.js";
import { fits } from "./levels.js";
import { commonQualifiers } from "./qualifiers.js";
import { typeFit } from "./type-conversions.js";
import { valueFit } from "./value-conversions.js";

/** Small integers and characters widen before any arithmetic. */
export function promoted(type: BasicType): BasicType {
  if (type.name === "dchar") return basic("uint");
  return isIntegral(type) && basicFacts[type.name].size < 4 ? basic("int") : type;
}

const floatingOrder: readonly BasicTypeName[] = ["real", "double", "float"];

export function arithmeticType(left: BasicType, right: BasicType): Type | Problem {
  const [first, second] = [promoted(left), promoted(right)];
  if (first.key === second.key) return first;
  if (first.name === second.name) return basic(first.name);
  if (isIntegral(first) && isIntegral(second)) {
    const difference = basicFacts[first.name].size - basicFacts[second.name].size;
    return basic((difference > 0 || (difference === 0 && isUnsigned(first)) ? first : second).name);
  }
  const isReal = (type: BasicType): boolean => isIntegral(type) || floatingOrder.includes(type.name);
  const widest = floatingOrder.find((name) => name === first.name || name === second.name);
  return widest && isReal(first) && isReal(second) ? basic(widest) : unknown("complex arithmetic is not modelled");
}

const incompatible = failure("the operands have no common type");

function commonClass(first: AggregateType, second: AggregateType): Type | Problem {
  const qualifiers = commonQualifiers(first.qualifiers, second.qualifiers);
  const other = withHead(second, qualifiers);
  let base: AggregateSymbol | Problem | undefined = first.symbol;
  for (let depth = 0; base?.kind === "aggregate" && depth < 64; depth++) {
    const candidate = aggregateType(base, qualifiers);
    const converts = fits(typeFit(other, candidate));
    if (converts !== false) return converts === true ? candidate : converts;
    base = baseClassOf(base);
  }
  return base && isProblem(base) ? base : incompatible;
}

function commonReference(first: Type, second: Type): Type | undefined {
  if (!hasElement(first) || !hasElement(second)) return undefined;
  const qualifiers = commonQualifiers(first.element.qualifiers, second.element.qualifiers);
  for (const { element } of [first, second]) {
    const common = qualified(unqualified(element), qualifiers);
    const candidate = isArrayLike(first) ? arrayOf(common) : pointerTo(common);
    if (fits(typeFit(first, candidate)) === true && fits(typeFit(second, candidate)) === true) return candidate;
  }
  return undefined;
}

/** The type of `c ? first : second`, and of an array literal that holds both. */
export function commonType(first: Value, second: Value): Type | Problem {
  const own = commonDirectType(first, second);
  if (own.kind !== "failure") return own;
  for (const { meaning: left } of new Link(first)) {
    for (const { meaning: right } of new Link(second)) {
      if (isProblem(left)) return asUnknown(left);
      if (isProblem(right)) return asUnknown(right);
      if (left.kind !== "value" || right.kind !== "value" || (left === first && right === second)) continue;
      const common = commonDirectType(left, right);
      if (common.kind !== "failure") return common;
    }
  }
  return incompatible;
}

function commonDirectType(first: Value, second: Value): Type | Problem {
  const [left, right] = [first.type, second.type];
  if (left.key === right.key || right.kind === "noreturn") return left;
  if (left.kind === "noreturn") return right;
  if (mayCoincide(left, right)) return left.vague ? right : left;
  if (unqualified(left).key === unqualified(right).key && left.kind !== "aggregate") return unqualified(left);
  const [leftBase, rightBase] = [baseTypeOf(left), baseTypeOf(right)];
  if (isProblem(leftBase)) return leftBase;
  if (isProblem(rightBase)) return rightBase;
  if (leftBase.kind === "basic" && rightBase.kind === "basic") {
    if (!isArithmetic(leftBase) || !isArithmetic(rightBase)) return basic("void");
    if (leftBase.name === rightBase.name) return basic(leftBase.name);
    return isCharacter(leftBase) && isCharacter(rightBase) ? basic("dchar") : arithmeticType(leftBase, rightBase);
  }
  const [toLeft, toRight] = [fits(valueFit(second, leftBase)), fits(valueFit(first, rightBase))];
  const prefersRight = toRight === true && (toLeft !== true || (first.form !== undefined && !second.form));
  if (prefersRight) return rightBase;
  if (toLeft !== false) return toLeft === true ? leftBase : toLeft;
  if (typeof toRight !== "boolean") return toRight;
  if (leftBase.kind === "aggregate" && rightBase.kind === "aggregate") {
    const common =
      (leftBase.symbol.isClass && rightBase.symbol.isClass) || leftBase.symbol === rightBase.symbol
        ? commonClass(leftBase, rightBase)
        : incompatible;
    if (common.kind !== "failure") return common;
  }
  return commonReference(leftBase, rightBase) ?? incompatible;
}

/** Returns of different types agree on the first that the others convert to, before any common type is sought. */
export function commonReturnType(earlier: Value, later: Value): Type | Problem {
  const areScalars = [earlier, later].every(({ type }) => isArithmetic(type));
  if (areScalars && fits(typeFit(later.type, earlier.type)) === true) return earlier.type;
  return areScalars && fits(typeFit(earlier.type, later.type)) === true ? later.type : commonType(earlier, later);
}

/** In `foreach (i; a .. b)`, bounds of different types are promoted as in a sum. */
export function commonBoundType(first: Value, last: Value): Type | Problem {
  const [from, to] = [first.type, last.type];
  const differ = from.kind === "basic" && to.kind === "basic" && from.name !== to.name;
  return differ ? arithmeticType(from, to) : commonType(first, last);
}

export function commonTypeOfAll(values: readonly Value[]): Type | Problem {
  let common: Value | undefined;
  for (const value of values) {
    if (common?.type.key === value.type.key) common = rvalue(value.type);
    else {
      const type = common ? commonType(common, value) : value.type;
      if (isProblem(type)) return type;
      common = common ? rvalue(type) : value;
    }
  }
  return common?.type ?? basic("void");
}
