import { fieldsOf } from "../declarations/aggregates.js";
import { baseTypeOf } from "../declarations/enums.js";
import { hasCopyConstructor } from "../declarations/type-facts.js";
import { query } from "../engine/query.js";
import { findInType } from "../lookup/member-lookup.js";
import type { Truth, Unknown } from "../model/problems.js";
import { asUnknown, isProblem } from "../model/problems.js";
import type { AggregateSymbol } from "../model/symbols.js";
import type { AggregateType, Type } from "../model/types.js";
import { qualified } from "../model/types.js";

type Part = Type | Unknown | undefined;

/** Finds the first struct, in a type or its fields, that declares what a generated member would call. */
function partFinder(declares: (type: AggregateType) => Truth, looksIntoSlices: boolean): (type: Type) => Part {
  const inStruct = query(
    (symbol: AggregateSymbol): Part => {
      const fields = symbol.declaration.keyword === "union" ? [] : fieldsOf(symbol);
      if ("kind" in fields) return fields;
      for (const { value, union } of fields) {
        const part = union === undefined ? find(value.type) : undefined;
        if (part) return part;
      }
      return undefined;
    },
    { onCycle: () => undefined },
  );
  function find(whole: Type): Part {
    const type = baseTypeOf(whole);
    if (isProblem(type)) return asUnknown(type);
    if (type.kind === "staticArray" || (type.kind === "array" && looksIntoSlices)) return find(type.element);
    if (type.kind !== "aggregate" || type.symbol.isClass) return undefined;
    const own = declares(type);
    if (own) return own === true ? type : own;
    const part = inStruct(type.symbol);
    return !part || part.kind === "unknown" ? part : qualified(part, type.qualifiers);
  }
  return find;
}

function declaring(name: string): (type: Type) => Truth {
  return (type) => {
    const { groups, open } = findInType(type, name, undefined);
    return groups.length > 0 || (open ?? false);
  };
}

const declaresPostblit = declaring("__postblit");

export const comparedPart = partFinder(declaring("opEquals"), true);
export const orderedPart = partFinder(declaring("opCmp"), true);
export const assignedPart = partFinder(declaring("opAssign"), false);
export const copiedPart = partFinder((type) => hasCopyConstructor(type) || declaresPostblit(type), false);
