import type { Constant, MapConstant, Operand, Value } from "../model/meanings.js";
import { isMapConstant, isUnknownConstant, valueOfType } from "../model/meanings.js";
import { constantText } from "../model/names.js";
import type { Truth, Unknown } from "../model/problems.js";
import type { MapType } from "../model/types.js";
import { isStructType } from "../model/types.js";
import type { Folded } from "./constants.js";
import { constantOf, convertConstant, notConstant, sameConstant } from "./constants.js";
import { initialConstant } from "./initial-values.js";

type Entries = MapConstant["entries"];

export function entriesOf(constant: Folded): Entries | Unknown {
  if (constant === null) return [];
  return isMapConstant(constant) ? constant.entries : isUnknownConstant(constant) ? constant : notConstant;
}

function withEntry(entries: Entries, key: Constant, value: Constant): Entries {
  const at = entries.findIndex(([other]) => sameConstant(other, key));
  return at < 0 ? [...entries, [key, value]] : entries.with(at, [key, value]);
}

export function mapConstant(given: readonly (readonly [Constant | Unknown, Constant | Unknown])[]): Constant | Unknown {
  const entries = new Map<string, readonly [Constant, Constant]>();
  for (const [key, value] of given) {
    if (isUnknownConstant(key)) return key;
    if (isUnknownConstant(value)) return value;
    entries.set(constantText(key), [key, value]);
  }
  return entries.size ? { kind: "map", entries: [...entries.values()] } : null;
}

/** The element of a key, and whether the array has it. One that it lacks is made by assigning to it. */
export function elementOfMap(
  map: Value,
  type: MapType,
  index: Operand,
): { readonly element: Value; readonly exists: Truth } {
  const entries = entriesOf(constantOf(map));
  // A struct may have its own idea of equality.
  const key = index.kind === "value" && !isStructType(type.index) ? convertConstant(index, type.index) : notConstant;
  if ("kind" in entries || isUnknownConstant(key)) {
    const doubt = "kind" in entries ? entries : notConstant;
    return { element: valueOfType(type.element, { lvalue: true, constant: doubt }), exists: doubt };
  }
  const entry = entries.find(([other]) => sameConstant(other, key));
  const whole = map.ownsElements ? map.store : undefined;
  const store = whole && ((next: Constant): void => whole({ kind: "map", entries: withEntry(entries, key, next) }));
  const constant = entry ? entry[1] : whole ? initialConstant(type.element) : notConstant;
  return { element: valueOfType(type.element, { lvalue: true, constant, store }), exists: entry !== undefined };
}
