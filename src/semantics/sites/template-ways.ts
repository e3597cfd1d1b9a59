import type { Declaration } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { basesOf, fieldsOf, tableOfAggregate } from "../declarations/aggregates.js";
import { returnOf } from "../declarations/functions.js";
import { findDeclared } from "../lookup/table-lookup.js";
import { isProblem } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { AggregateSymbol, DSymbol } from "../model/symbols.js";
import { methodsOf } from "../operations/methods.js";
import { Carriers } from "./carriers.js";

type IsWanted = (template: { readonly declaration: Declaration; readonly scope: Scope }) => boolean;

/** The methods through which generic code gets at an aggregate's elements. */
const accessors = [...methodsOf.foreach, ...methodsOf.unary];

function mayBeTemplate(declaration: Declaration): boolean {
  const { kind } = declaration;
  return (
    kind === "templateMixin" ||
    kind === "stringMixin" ||
    ("template" in declaration && declaration.template !== undefined)
  );
}

function hasTemplate(symbol: AggregateSymbol, isWanted: IsWanted): boolean {
  const { index, scope } = tableOfAggregate(symbol);
  return index.all.some(({ declaration }) => mayBeTemplate(declaration) && isWanted({ declaration, scope }));
}

/** Picks the instances whose arguments lead to a template of ours: as an alias, or as a member of a type or of its parts. */
export function waysToTemplates(isWanted: IsWanted, isOwn: (file: SourceFile) => boolean): Carriers {
  const known = new Map<AggregateSymbol, boolean>();
  const hasWayTo = (symbol: AggregateSymbol): boolean => {
    if (hasTemplate(symbol, isWanted)) return true;
    const table = tableOfAggregate(symbol);
    const fields = fieldsOf(symbol);
    const methods = accessors.flatMap((name) => findDeclared(table, name).groups.flatMap(({ symbols }) => symbols));
    const parts = [
      ...("kind" in fields ? [] : fields.map(({ value }) => value.type)),
      ...methods.flatMap((method) => (method.kind === "function" ? [returnOf(method).type] : [])),
    ];
    return (
      basesOf(symbol).bases.some((base) => leads(base.symbol)) || parts.some((it) => !isProblem(it) && ways.inType(it))
    );
  };
  const leads = (symbol: DSymbol): boolean => {
    if (symbol.kind !== "aggregate") return symbol.kind === "template" && isOwn(symbol.scope.file);
    // A library's range has called the literal that it was made with, unless a template among its members does.
    if (!isOwn(symbol.scope.file))
      return types.enclose(symbol.scope) || (hasTemplate(symbol, () => true) && ways.enclose(symbol.scope));
    if (!known.has(symbol)) known.set(symbol, false).set(symbol, hasWayTo(symbol));
    return known.get(symbol) ?? false;
  };
  const types: Carriers = new Carriers(
    (symbol) => symbol.kind === "aggregate" && isOwn(symbol.scope.file) && leads(symbol),
  );
  const ways: Carriers = new Carriers(leads, false);
  return ways;
}
