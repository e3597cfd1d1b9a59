import { integerOf } from "../compile-time/constants.js";
import { query } from "../engine/query.js";
import { evaluateValue } from "../expressions/evaluate.js";
import { basicFacts } from "../model/basic-types.js";
import { contextIn } from "../model/context.js";
import { asUnknown, circular, isProblem, type Unknown, unknown } from "../model/problems.js";
import type { AggregateSymbol } from "../model/symbols.js";
import { aggregateType, type Type } from "../model/types.js";
import { type Field, fieldsOf } from "./aggregates.js";
import { baseTypeOf } from "./enums.js";
import { isNested } from "./type-facts.js";

export interface Layout {
  readonly size: number;
  readonly alignment: number;
}

const pointerLayout: Layout = { size: 8, alignment: 8 };

const roundUp = (size: number, alignment: number): number => Math.ceil(size / alignment) * alignment;

function hasPlainLayout({ declaration, scope }: AggregateSymbol, fields: readonly Field[]): boolean {
  const isPlain = ({ symbol, union, isGrouped }: Field): boolean =>
    !symbol.attributes.isAligned &&
    !symbol.declaration?.bitWidth &&
    !(isGrouped && (union !== undefined || declaration.keyword === "union"));
  // The embedded index, which has no text, does not keep `align`.
  return scope.file.text() !== undefined && fields.every(isPlain);
}

/** The number in an `align` on the aggregate itself, which leaves its fields where they were. */
function writtenAlignment({ declaration: { attributes }, scope }: AggregateSymbol): number | undefined {
  const [written, other] = attributes.isAligned ? (attributes.arguments ?? []) : [];
  const value = written && !other ? integerOf(evaluateValue(written, contextIn(scope, { execute: true }))) : undefined;
  return typeof value === "number" ? value : undefined;
}

const structLayout = query(
  (symbol: AggregateSymbol): Layout | Unknown => {
    const fields = fieldsOf(symbol);
    if ("kind" in fields) return fields;
    const forced = symbol.attributes.isAligned ? writtenAlignment(symbol) : undefined;
    if (!hasPlainLayout(symbol, fields) || (symbol.attributes.isAligned && !forced))
      return unknown(`the layout of ${symbol.name} is not known`);
    let size = 0;
    let alignment = 1;
    let overlap: { readonly union: number; readonly start: number } | undefined;
    for (const field of fields) {
      const layout = layoutOf(field.value.type);
      if ("kind" in layout) return layout;
      const union = symbol.declaration.keyword === "union" ? 0 : field.union;
      if (union !== undefined && overlap?.union !== union) overlap = { union, start: size };
      const start = roundUp(union === undefined ? size : (overlap?.start ?? 0), layout.alignment);
      size = Math.max(size, start + layout.size);
      alignment = Math.max(alignment, layout.alignment);
    }
    alignment = forced ?? alignment;
    if (isNested(aggregateType(symbol))) return { size: roundUp(size, 8) + 8, alignment: Math.max(alignment, 8) };
    return { size: Math.max(1, roundUp(size, alignment)), alignment };
  },
  { onCycle: () => circular },
);

/** For a 64-bit target. */
export function layoutOf(type: Type): Layout | Unknown {
  const base = baseTypeOf(type);
  if (isProblem(base)) return asUnknown(base);
  switch (base.kind) {
    case "basic": {
      const { size, family } = basicFacts[base.name];
      return { size, alignment: family === "complex" ? size / 2 : size };
    }
    case "array":
    case "delegate":
      return { size: 16, alignment: 8 };
    case "staticArray": {
      const element = layoutOf(base.element);
      return "kind" in element ? element : { size: element.size * base.length, alignment: element.alignment };
    }
    case "aggregate":
      return base.symbol.isClass ? pointerLayout : structLayout(base.symbol);
    case "vector": {
      const array = layoutOf(base.array);
      return "kind" in array ? array : { size: array.size, alignment: array.size };
    }
    case "noreturn":
      return { size: 0, alignment: 1 };
    default:
      return pointerLayout;
  }
}
