import { fieldsOf } from "../declarations/aggregates.js";
import { enumMembers } from "../declarations/enums.js";
import { fieldKey } from "../declarations/variables.js";
import { evaluateValue } from "../expressions/evaluate.js";
import { meaningOfSymbol } from "../lookup/symbol-meanings.js";
import { isIntegral } from "../model/basic-types.js";
import { contextIn } from "../model/context.js";
import { type Constant, isUnknownConstant } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import type { AggregateType, Type } from "../model/types.js";
import { type Call, placeArguments } from "../overloads/arguments.js";
import { constantOf, convertConstant, listConstant, notConstant } from "./constants.js";

const invalidCharacters: Readonly<Partial<Record<string, bigint>>> = { char: 0xffn, wchar: 0xffffn, dchar: 0xffffn };
const maxInitialisedLength = 1 << 16;

/** The value of a struct literal. */
export function structConstant({ symbol }: AggregateType, call: Call, depth = 0): Constant | Unknown {
  const fields = fieldsOf(symbol);
  if ("kind" in fields || depth > 8 || symbol.declaration.keyword === "union") return notConstant;
  const placed = placeArguments(
    call.arguments,
    fields.map((field) => field.symbol.name),
  );
  if ("kind" in placed || call.uncounted || fields.some(({ union }) => union !== undefined)) return notConstant;
  const values = new Map<string, Constant>();
  for (const [position, { symbol: field, value }] of fields.entries()) {
    const initializer = field.declaration?.initializer;
    const given =
      placed[position] ?? (initializer && evaluateValue(initializer, contextIn(field.scope, { execute: true })));
    if (given && given.kind !== "value") return notConstant;
    const constant = given ? convertConstant(given, value.type) : initialConstant(value.type, depth + 1);
    if (isUnknownConstant(constant)) return constant;
    values.set(fieldKey(value.symbol ?? field), constant);
  }
  return values.size === fields.length ? { kind: "struct", fields: values } : notConstant;
}

/** The value of `T.init`. */
export function initialConstant(type: Type, depth = 0): Constant | Unknown {
  switch (type.kind) {
    case "basic":
      return isIntegral(type) ? (invalidCharacters[type.name] ?? 0n) : notConstant;
    case "enum": {
      const [first] = enumMembers(type.symbol).values();
      const member = first && meaningOfSymbol(first);
      return member?.kind === "value" ? constantOf(member) : notConstant;
    }
    case "staticArray":
      if (type.length > maxInitialisedLength) return notConstant;
      return listConstant(
        new Array<Constant | Unknown>(type.length).fill(initialConstant(type.element, depth + 1)),
        type.element,
      );
    case "aggregate":
      return type.symbol.isClass ? null : structConstant(type, { arguments: [] }, depth);
    case "vector":
      return notConstant;
    default:
      return null;
  }
}
