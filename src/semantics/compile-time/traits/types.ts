import { ancestorsOf, baseClassOf, tableOfAggregate } from "../../declarations/aggregates.js";
import { baseTypeOf } from "../../declarations/enums.js";
import {
  hasCopyConstructor,
  hasMoveConstructor,
  hasSpecialMember,
  isCopyable,
  isPlainOldData,
} from "../../declarations/type-facts.js";
import { isArithmetic, isFloating, isIntegral, isUnsigned } from "../../model/basic-types.js";
import { Flag } from "../../model/flags.js";
import {
  type Constant,
  isList,
  isStructConstant,
  isUnknownConstant,
  rvalue,
  sizeValue,
  truthValue,
} from "../../model/meanings.js";
import { asUnknown, every, failure, isProblem, type Truth, unknown } from "../../model/problems.js";
import { aggregateType, arrayOf, basic, type Type } from "../../model/types.js";
import { initialConstant } from "../initial-values.js";
import type { Trait } from "./index.js";

function forEveryType(test: (type: Type) => Truth): Trait {
  return (operands) =>
    truthValue(
      operands.length > 0 &&
        every(operands, (operand) => {
          if (operand.kind !== "type" && operand.kind !== "value") return false;
          const base = baseTypeOf(operand.type);
          return isProblem(base) ? asUnknown(base) : test(base.kind === "vector" ? base.array.element : base);
        }),
    );
}

function isZero(constant: Constant): boolean {
  if (isStructConstant(constant)) return [...constant.fields.values()].every(isZero);
  return isList(constant) ? constant.every(isZero) : !constant;
}

const isZeroInit: Trait = ([operand]) => {
  if (operand?.kind !== "type") return failure("a type is needed");

  const constant = initialConstant(operand.type);
  return truthValue(!isFloating(operand.type) && (isUnknownConstant(constant) ? constant : isZero(constant)));
};

const hasClassFlag = (type: Type, flag: number): boolean =>
  type.kind === "aggregate" && type.symbol.isClass && Boolean(type.symbol.attributes.flags & flag);

/** Whether an inherited abstract method is implemented is not looked into. */
function isAbstractClass(type: Type): Truth {
  if (type.kind !== "aggregate" || !type.symbol.isClass) return false;
  const table = tableOfAggregate(type.symbol);
  if (
    hasClassFlag(type, Flag.abstract) ||
    table.index.all.some(
      (entry) => table.attributesOf(entry).flags & Flag.abstract && entry.declaration.kind === "function",
    )
  )
    return true;
  const base = baseClassOf(type.symbol);
  const inherits = base?.kind === "aggregate" ? isAbstractClass(aggregateType(base)) : base;
  return Boolean(inherits) && unknown("a class may inherit abstract methods");
}

const tests: Readonly<Record<string, (type: Type) => Truth>> = {
  isArithmetic,
  isFloating,
  isIntegral,
  isUnsigned,
  isScalar: (type) => isArithmetic(type) || type.kind === "pointer",
  isStaticArray: (type) => type.kind === "staticArray",
  isAssociativeArray: (type) => type.kind === "map",
  isFinalClass: (type) => hasClassFlag(type, Flag.final),
  isAbstractClass,
  isCopyable,
  hasCopyConstructor,
  hasMoveConstructor,
  isCOMClass: (type) => type.kind === "aggregate" && ancestorsOf(type.symbol).some(({ name }) => name === "IUnknown"),
  hasPostblit: (type) => hasSpecialMember(type, "postblit"),
  isPOD: isPlainOldData,
};

/** The traits that ask about types. */
export const typeTraits: ReadonlyMap<string, Trait> = new Map([
  ["isZeroInit", isZeroInit],
  ["classInstanceAlignment", () => sizeValue(unknown("the layout of a class is not known"))],
  ["initSymbol", () => rvalue(arrayOf(basic("void", Flag.const)))],
  ["classInstanceSize", () => sizeValue(unknown("the layout of a class is not known"))],
  ...Object.entries(tests).map(([name, test]) => [name, forEveryType(test)] as const),
]);
