import type { BasicTypeName } from "../../syntax/ast/index.js";
import { lengthOfConstant } from "../compile-time/constants.js";
import { initialConstant } from "../compile-time/initial-values.js";
import { ancestorsOf, fieldsOf, runtimeType } from "../declarations/aggregates.js";
import { enumMembers } from "../declarations/enums.js";
import { layoutOf } from "../declarations/sizes.js";
import { isNested } from "../declarations/type-facts.js";
import { forceConstant } from "../declarations/variables.js";
import { storeLength } from "../interpreter/array-stores.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import { isFloating, rangeOfType } from "../model/basic-types.js";
import { Flag } from "../model/flags.js";
import {
  knownConstant,
  lvalue,
  type Meaning,
  rvalue,
  sequence,
  sizeValue,
  stringValue,
  typeMeaning,
  type Value,
  valueWith,
} from "../model/meanings.js";
import { dependent, isProblem, unknown } from "../model/problems.js";
import { memberOf } from "../model/scope.js";
import type { AggregateSymbol } from "../model/symbols.js";
import {
  type AggregateType,
  aggregateType,
  type BasicType,
  basic,
  boolType,
  delegateOf,
  type EnumType,
  functionType,
  intType,
  isMutable,
  isStructType,
  type MapType,
  pointerTo,
  qualified,
  sizeType,
  type Type,
  voidType,
} from "../model/types.js";
import { throughObject } from "./members.js";
import { spellingOf } from "./spelling.js";

const notFolded = unknown("the value of a built-in property is not known");
const floatingValues = new Set(["nan", "infinity", "max", "min_normal", "epsilon", "re", "im"]);
const floatingCounts = ["mant_dig", "dig", "max_exp", "min_exp", "max_10_exp", "min_10_exp"];
/** In that order, with `real` as on x86. */
const countsByType: Readonly<Partial<Record<BasicTypeName, readonly bigint[]>>> = {
  float: [24n, 6n, 128n, -125n, 38n, -37n],
  double: [53n, 15n, 1024n, -1021n, 308n, -307n],
  real: [64n, 18n, 16384n, -16381n, 4932n, -4931n],
};
const realParts: Readonly<Partial<Record<BasicTypeName, BasicTypeName>>> = {
  cfloat: "float",
  cdouble: "double",
  creal: "real",
};

function numericProperty(type: BasicType, name: string): Meaning | undefined {
  const range = rangeOfType(type);
  if (range) return name === "min" || name === "max" ? rvalue(type, range[name]) : undefined;
  if (!isFloating(type)) return undefined;
  if (floatingCounts.includes(name))
    return rvalue(intType, countsByType[type.name]?.[floatingCounts.indexOf(name)] ?? notFolded);
  if (!floatingValues.has(name)) return undefined;

  return rvalue(name === "re" || name === "im" ? basic(realParts[type.name] ?? type.name) : type, notFolded);
}

function enumExtreme(type: EnumType, name: "min" | "max"): Value {
  const values = [...enumMembers(type.symbol).values()].map((member) => knownConstant(meaningOfSymbol(member)));
  const integers = values.filter((value) => typeof value === "bigint");
  if (!integers.length || integers.length < values.length) return rvalue(type, notFolded);
  return rvalue(
    type,
    integers.reduce((best, value) => (value < best === (name === "min") ? value : best)),
  );
}

/** `a.Base.f()` reaches the member of a base class. */
function ancestorNamed(symbol: AggregateSymbol, name: string): AggregateSymbol | undefined {
  return ancestorsOf(symbol).find((ancestor) => ancestor.name === name);
}

function aggregateProperty(type: AggregateType, object: Value | undefined, name: string): Meaning | undefined {
  const { symbol } = type;
  if (name === "tupleof") {
    const fields = fieldsOf(symbol);
    if ("kind" in fields) return fields;
    const context = !symbol.isClass && isNested(type) ? [lvalue(pointerTo(voidType))] : [];
    return throughObject(sequence([...fields.map(({ value }) => value), ...context]), object ?? lvalue(type));
  }
  if (/^__(x?dtor|x?postblit|fieldDtor|fieldPostblit|vptr|monitor)$/.test(name))
    return unknown(`${name} is not modelled`);
  if (!symbol.isClass) return undefined;
  if (name === "classinfo") {
    const info = runtimeType("TypeInfo_Class", symbol.scope);
    return isProblem(info) ? info : lvalue(info);
  }
  const base = ancestorNamed(symbol, name);
  if (base) return object ? rvalue(aggregateType(base, type.qualifiers)) : typeMeaning(aggregateType(base));
  const outer = name === "outer" ? memberOf(symbol) : undefined;
  return outer && lvalue(aggregateType(outer, type.qualifiers));
}

function removeFrom({ index }: MapType): Value {
  const parameters = [{ type: qualified(index, Flag.const), flags: 0, name: undefined, optional: false }];
  return rvalue(
    delegateOf(
      functionType({ returns: boolType, parameters, variadic: undefined, flags: 0, inferred: true, linkage: "D" }),
    ),
  );
}

function lengthOf(object: Value | undefined, element: Type): Value {
  const constant =
    object && (object.symbol?.role === "constant" || !isMutable(object.type))
      ? forceConstant(object).constant
      : object?.constant;
  const length = rvalue(sizeType, constant === undefined ? undefined : lengthOfConstant(constant));
  return object?.store ? valueWith(length, { store: (next) => storeLength(object, element, Number(next)) }) : length;
}

function ownProperty(type: Type, object: Value | undefined, name: string): Meaning | undefined {
  switch (type.kind) {
    case "basic":
      return numericProperty(type, name);
    case "enum":
      return name === "min" || name === "max" ? enumExtreme(type, name) : undefined;
    case "array":
    case "staticArray":
      if (name === "length")
        return type.kind === "array" ? object && lengthOf(object, type.element) : sizeValue(type.length);
      return name === "ptr" && object ? rvalue(pointerTo(type.element)) : undefined;
    case "map":
      if (name === "length") return rvalue(sizeType, object && lengthOf(object, type.element).constant);
      return name === "remove" ? removeFrom(type) : undefined;
    case "vector":
      return name === "array" ? lvalue(type.array) : ownProperty(type.array, object && lvalue(type.array), name);
    case "delegate":
      if (name === "ptr") return lvalue(pointerTo(voidType));
      return name === "funcptr" ? lvalue(pointerTo(type.signature)) : undefined;
    case "aggregate":
      return aggregateProperty(type, object, name);

    default:
      return undefined;
  }
}

/** A property that the language gives, such as `length` or `init`. */
export function builtinProperty(holder: Meaning, name: string): Meaning | undefined {
  if (name === "stringof") return stringValue(spellingOf(holder));
  if (name === "mangleof") return stringValue(notFolded);
  if (isProblem(holder))
    return name === "sizeof" || name === "alignof" ? sizeValue(dependent) : name === "init" ? holder : undefined;
  if (holder.kind === "sequence") {
    if (name === "init") return sequence(holder.items.map((item) => builtinProperty(item, name) ?? item));
    const uncounted = holder.items.find((item) => item.kind === "unknown" && item.mayBeSequence);
    return name === "length" ? sizeValue(uncounted?.kind === "unknown" ? uncounted : holder.items.length) : undefined;
  }
  if (holder.kind !== "type" && holder.kind !== "value") return undefined;
  const { type } = holder;
  if (name === "init") return rvalue(type, isStructType(type) ? notFolded : initialConstant(type));
  if (name === "offsetof") return sizeValue(notFolded);
  if (name === "sizeof" || name === "alignof") {
    const layout = layoutOf(type);
    return sizeValue("kind" in layout ? layout : name === "sizeof" ? layout.size : layout.alignment);
  }
  return ownProperty(type, holder.kind === "value" ? holder : undefined, name);
}
