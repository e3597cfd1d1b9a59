import type { Hop } from "../bindings.js";
import { query } from "../engine/query.js";
import { evaluateSymbolic } from "../expressions/evaluate.js";
import { findExported } from "../lookup/imports.js";
import { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { forEachMixin, hopAt } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import { Flag, noAttributes, qualifierFlags, safetyFlags } from "../model/flags.js";
import { flatten, type Value } from "../model/meanings.js";
import {
  asUnknown,
  circular,
  dependent,
  isProblem,
  missingModule,
  type Problem,
  some,
  type Truth,
  type Unknown,
  unknown,
} from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { AggregateSymbol, VariableSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { aggregateType, mayCoincide } from "../model/types.js";
import { needsThis } from "./variables.js";

/** `immutable struct S` makes every `S` immutable. */
export function typeQualifiersOf({ attributes: { flags }, isClass }: AggregateSymbol): number {
  return (flags & qualifierFlags) | (isClass && flags & Flag.synchronized ? Flag.shared : 0);
}

function createTable(symbol: AggregateSymbol): MemberTable {
  const scope = symbol.scope.nest("aggregate", { owner: symbol });
  const { body } = symbol.declaration;
  const flags = typeQualifiersOf(symbol) | (symbol.attributes.flags & safetyFlags);
  const inherited = { ...noAttributes, flags, linkage: symbol.attributes.linkage };
  scope.table = new MemberTable(scope, body ? scope.file.members(body) : [], inherited);
  return scope.table;
}

export const tableOfAggregate: (symbol: AggregateSymbol) => MemberTable = query(createTable);

/** A type that the language relies on, such as `Object` or `TypeInfo`. */
export function runtimeType(name: string, scope: Scope): Type | Problem {
  const object = scope.module.program.findModule("object", scope.file);
  const meaning = object ? meaningOfFound(findExported(object, name, scope), name) : missingModule("object");
  return meaning.kind === "type" ? meaning.type : unknown(`object.${name} is not a type`);
}

export interface Bases {
  /** The base class first, then the interfaces. */
  readonly bases: readonly { readonly symbol: AggregateSymbol; readonly hop: Hop | undefined }[];
  readonly open: Unknown | undefined;
}

function resolveBases(symbol: AggregateSymbol): Bases {
  const { scope, declaration } = symbol;
  const bases: Bases["bases"][number][] = [];
  let open: Unknown | undefined;
  for (const written of declaration.bases) {
    for (const meaning of flatten([evaluateSymbolic(written, contextIn(scope))])) {
      if (meaning.kind === "type" && meaning.type.kind === "aggregate") {
        bases.push({ symbol: meaning.type.symbol, hop: hopAt("base-class", scope, written) });
      } else open ??= isProblem(meaning) ? asUnknown(meaning) : unknown(`a base of ${symbol.name} is not a class`);
    }
  }
  const hasBaseClass = bases[0]?.symbol.declaration.keyword === "class";
  if (declaration.keyword === "class" && !hasBaseClass && !open && symbol.attributes.linkage !== "C++") {
    const root = runtimeType("Object", scope);
    if (root.kind !== "aggregate") open = missingModule("object");
    else if (root.symbol !== symbol) bases.unshift({ symbol: root.symbol, hop: undefined });
  }
  return { bases, open };
}

export const basesOf: (symbol: AggregateSymbol) => Bases = query(resolveBases, {
  onCycle: () => ({
    bases: [],
    open: undefined,
  }),
});

export function baseClassOf(symbol: AggregateSymbol): AggregateSymbol | Unknown | undefined {
  const { bases, open } = basesOf(symbol);
  const first = bases[0]?.symbol;
  return first?.declaration.keyword === "class" ? first : open;
}

export function derivesFrom(derived: AggregateSymbol, base: AggregateSymbol, depth = 0): Truth {
  if (derived === base) return true;
  if (mayCoincide(aggregateType(derived), aggregateType(base))) return dependent;
  if (depth > 64) return circular;
  const { bases, open } = basesOf(derived);
  const found = some(bases, ({ symbol }) => derivesFrom(symbol, base, depth + 1));
  return found === false ? (open ?? false) : found;
}

export interface Field {
  readonly symbol: VariableSymbol;
  readonly value: Value;
  /** Fields that share a number overlap. */
  readonly union: number | undefined;
  /** It is in an anonymous struct, and so does not overlap its neighbours there. */
  readonly isGrouped: boolean;
}

function collectFields(table: MemberTable, fields: Field[]): Unknown | undefined {
  let problem: Unknown | undefined;
  const open = table.inOrder(
    (entry, holder) => {
      const { declaration, guard, union, isGrouped } = entry;
      if (declaration.kind === "unparsed") problem ??= unknown("a member did not parse");
      if (declaration.kind !== "variable" || declaration.template) return;
      if (holder.attributesOf(entry).flags & (Flag.static | Flag.enum | Flag.__gshared)) return;
      const holds = holder.holds(guard);
      if (holds !== true) problem ??= holds || undefined;
      const [symbol] = holds === true ? holder.symbolsOf({ entry, doubt: undefined }, declaration.name) : [];
      if (symbol?.kind !== "variable" || !needsThis(symbol)) return;
      for (const value of flatten([symbol.meaning()])) {
        if (value.kind === "value") fields.push({ symbol, value, union, isGrouped });
        else problem ??= isProblem(value) ? asUnknown(value) : circular;
      }
    },
    (index) => index.all.some((entry) => entry.declaration.kind === "variable"),
  );
  const mixedIn = forEachMixin(table, (mixin) => {
    problem ??= collectFields(mixin.table, fields);
  });
  return problem ?? open ?? mixedIn;
}

/** The aggregate's own fields, in order. */
export const fieldsOf: (symbol: AggregateSymbol) => readonly Field[] | Unknown = query(
  (symbol: AggregateSymbol): readonly Field[] | Unknown => {
    const fields: Field[] = [];
    return collectFields(tableOfAggregate(symbol), fields) ?? fields;
  },
  { onCycle: () => circular },
);

/** A class, then all of its base classes and interfaces, nearest first. */
export function ancestorsOf(symbol: AggregateSymbol): AggregateSymbol[] {
  const ancestors = new Set([symbol]);
  for (const each of ancestors) for (const base of basesOf(each).bases) ancestors.add(base.symbol);
  return [...ancestors];
}
