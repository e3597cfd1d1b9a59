import type { FunctionRole } from "../../syntax/ast/index.js";
import { query } from "../engine/query.js";
import type { Entry } from "../lookup/declaration-index.js";
import { findInType } from "../lookup/member-lookup.js";
import type { MemberTable } from "../lookup/member-table.js";
import { forEachMixin } from "../lookup/table-lookup.js";
import { Flag } from "../model/flags.js";
import { mergeMap } from "../model/lists.js";
import { asUnknown, both, circular, isProblem, not, some, type Truth } from "../model/problems.js";
import { enclosingFunction, memberOf } from "../model/scope.js";
import type { AggregateSymbol, DSymbol } from "../model/symbols.js";
import { aggregateType, isMutable, isStructType, type Type } from "../model/types.js";
import type { Field } from "./aggregates.js";
import { fieldsOf, tableOfAggregate } from "./aggregates.js";
import { baseTypeOf } from "./enums.js";
import { parametersOf } from "./functions.js";

/** Of fields that overlap, the compiler looks only at the first. */
function leadingFields(symbol: AggregateSymbol, fields: readonly Field[]): readonly Field[] {
  if (symbol.declaration.keyword === "union") return fields.slice(0, 1);
  return fields.filter(({ union }, at) => union === undefined || fields[at - 1]?.union !== union);
}

/** Whether a test holds for a type or for any type stored inside it by value.  */
function anyPart(type: Type, test: (part: Type) => Truth, depth = 0): Truth {
  const base = baseTypeOf(type);
  if (isProblem(base)) return asUnknown(base);
  if (depth > 32) return circular;
  if (base.kind === "staticArray") return anyPart(base.element, test, depth + 1);
  const own = test(base);
  if (own === true || base.kind !== "aggregate" || base.symbol.isClass) return own;
  const fields = fieldsOf(base.symbol);
  if ("kind" in fields) return fields;
  return some(leadingFields(base.symbol, fields), ({ value }) => anyPart(value.type, test, depth + 1)) || own;
}

/** Whether a copy would share data that its type lets it change. Without such data, qualifiers can be dropped. */
export function hasMutableReferences(type: Type): Truth {
  return anyPart(type, (part) => {
    if (part.kind === "pointer" || part.kind === "array") {
      return part.element.kind !== "function" && !(part.element.qualifiers & Flag.immutable);
    }
    if (part.kind === "map" || part.kind === "delegate") return part.kind === "map";
    return part.kind === "aggregate" && part.symbol.isClass && !(part.qualifiers & Flag.immutable);
  });
}

/** Whether a copy of a `const` one still reaches data that the mutable type could change. */
export function hasWritableReferences(type: Type): Truth {
  return anyPart(type, (part) => {
    if (part.kind === "pointer" || part.kind === "array" || part.kind === "map") {
      return part.element.kind !== "function" && isMutable(part.element);
    }
    return part.kind === "aggregate" && part.symbol.isClass && isMutable(part);
  });
}

/** Whether a postblit or destructor with these attributes is declared there. */
export function declaresSpecialMember(table: MemberTable, role: FunctionRole, flags = 0): Truth {
  const answers: Truth[] = [];
  table.collect(
    (index) => index.all.filter(({ declaration }) => declaration.kind === "function" && declaration.role === role),
    ({ entry, table: holder, doubt }) => {
      answers.push((holder.attributesOf(entry).flags & flags) === flags && (doubt ?? true));
    },
  );
  forEachMixin(table, (mixin) => {
    answers.push(both(declaresSpecialMember(mixin.table, role, flags), mixin.doubt ?? true));
  });
  return some(answers, (answer) => answer);
}

export function hasSpecialMember(type: Type, role: FunctionRole, flags = 0): Truth {
  return anyPart(
    type,
    (part) =>
      part.kind === "aggregate" &&
      !part.symbol.isClass &&
      declaresSpecialMember(tableOfAggregate(part.symbol), role, flags),
  );
}

const copyableStruct = query(
  (symbol: AggregateSymbol): Truth => {
    const table = tableOfAggregate(symbol);
    if (declaresSpecialMember(table, "postblit"))
      return not(declaresSpecialMember(table, "postblit", Flag["@disable"]));
    const copiers = ownTypeConstructors(aggregateType(symbol), true);
    if (copiers.length) return copiers.some(({ attributes }) => !(attributes.flags & Flag["@disable"]));
    const fields = fieldsOf(symbol);
    return "kind" in fields ? true : not(some(fields, ({ value }) => not(isCopyable(value.type))));
  },
  { onCycle: () => true },
);

export function isCopyable(type: Type): Truth {
  if (type.kind === "staticArray") return isCopyable(type.element);
  return type.kind !== "aggregate" || type.symbol.isClass || copyableStruct(type.symbol);
}

export function hasConstantPart(type: Type): Truth {
  return anyPart(type, (part) => !isMutable(part));
}

/** Whether it has a hidden pointer to the function or the object around it. A struct needs one only for its methods. */
export function isNested(type: Type): boolean {
  if (type.kind !== "aggregate" || type.symbol.attributes.flags & Flag.static) return false;
  const { symbol } = type;
  if (!enclosingFunction(symbol.scope)) return symbol.isClass && Boolean(memberOf(symbol)?.isClass);
  const table = tableOfAggregate(symbol);
  const isMethod = (entry: Entry): boolean =>
    entry.declaration.kind === "function" &&
    entry.declaration.role !== "unittest" &&
    !(table.attributesOf(entry).flags & Flag.static);
  return symbol.isClass || table.index.all.some(isMethod);
}

/** The constructors that take just the struct itself, by reference or by value. */
function ownTypeConstructors(type: Type, byReference: boolean): readonly DSymbol[] {
  if (type.kind !== "aggregate" || type.symbol.isClass) return [];
  return mergeMap(findInType(type, "this", undefined).groups, ({ symbols }) => symbols).filter((symbol) => {
    const [first, second] = symbol.kind === "function" ? parametersOf(symbol).parameters : [];
    if (!first || Boolean(first.flags & Flag.ref) !== byReference || (second && !second.optional)) return false;
    return first.type.kind === "aggregate" && first.type.symbol === type.symbol;
  });
}

export function hasCopyConstructor(type: Type): Truth {
  return some(ownTypeConstructors(type, true), ({ doubt }) => doubt ?? true);
}

export function hasMoveConstructor(type: Type): Truth {
  return some(ownTypeConstructors(type, false), ({ doubt }) => doubt ?? true);
}

export function isPlainOldData(type: Type): Truth {
  const isManaged = anyPart(
    type,
    (part) => hasCopyConstructor(part) || hasMoveConstructor(part) || (isStructType(part) && isNested(part)),
  );
  return not(
    some([isManaged, hasSpecialMember(type, "postblit"), hasSpecialMember(type, "destructor")], (truth) => truth),
  );
}
