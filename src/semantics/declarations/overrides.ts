import { declaredNames } from "../../syntax/summary/declared-names.js";
import { qualifiersConvert } from "../conversions/qualifiers.js";
import { query } from "../engine/query.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { findDeclared } from "../lookup/table-lookup.js";
import { Flag, passingFlags } from "../model/flags.js";
import { merged } from "../model/lists.js";
import { isProblem } from "../model/problems.js";
import { memberOf } from "../model/scope.js";
import type { AggregateSymbol, FunctionSymbol } from "../model/symbols.js";
import { unqualified } from "../model/types.js";
import { overlap } from "../overloads/ranking.js";
import { ancestorsOf, tableOfAggregate } from "./aggregates.js";
import { parametersOf, thisQualifiersOf } from "./functions.js";
import { needsThis } from "./variables.js";

function isOverridable(symbol: FunctionSymbol): boolean {
  const { visibility } = symbol.attributes;
  return (
    symbol.declaration.role === "function" &&
    !symbol.declaration.template &&
    needsThis(symbol) &&
    visibility !== "private" &&
    visibility !== "package"
  );
}

function hasSameSignature(method: FunctionSymbol, base: FunctionSymbol): boolean {
  const [own, other] = [parametersOf(method), parametersOf(base)];
  if (own.parameters.length !== other.parameters.length || own.variadic !== other.variadic) return false;
  const isSame = own.parameters.every(({ type, flags }, at) => {
    const theirs = other.parameters[at];
    if (!theirs || isProblem(type) || isProblem(theirs.type) || (flags ^ theirs.flags) & passingFlags) return false;
    return unqualified(type).key === unqualified(theirs.type).key;
  });
  return isSame && qualifiersConvert(thisQualifiersOf(base), thisQualifiersOf(method));
}

function methodsNamed(aggregate: AggregateSymbol, name: string): FunctionSymbol[] {
  const symbols = findDeclared(tableOfAggregate(aggregate), name).groups.flatMap((group) => group.symbols);
  return symbols.filter((symbol) => symbol.kind === "function").filter((symbol) => !symbol.doubt);
}

function findOverridden(method: FunctionSymbol): FunctionSymbol[] {
  const aggregate = memberOf(method);
  if (!aggregate?.isClass || !isOverridable(method)) return [];
  const inherited = ancestorsOf(aggregate)
    .slice(1)
    .flatMap((base) => methodsNamed(base, method.name));
  return inherited.filter((base) => isOverridable(base) && hasSameSignature(method, base));
}

/**
 * The methods of base classes and interfaces that a method overrides, nearest first. A visitor has hundreds of methods of
 * one name, and each use of that name asks about all of them.
 */
export const overriddenBy: (method: FunctionSymbol) => FunctionSymbol[] = query(findOverridden, { onCycle: () => [] });

function declaredNamesIn(aggregate: AggregateSymbol, wants: (name: string) => boolean): string[] {
  const { all } = tableOfAggregate(aggregate).index;
  return [...new Set(all.flatMap(({ declaration }) => declaredNames(declaration)))].filter(wants);
}

/** A class's methods that override one of a base class without saying so. An interface's need no `override`. */
export function undeclaredOverridesIn(
  aggregate: AggregateSymbol,
  wants: (name: string) => boolean,
): [FunctionSymbol, FunctionSymbol][] {
  if (aggregate.declaration.keyword !== "class") return [];
  return declaredNamesIn(aggregate, wants).flatMap((name) => {
    const methods = methodsNamed(aggregate, name);
    const taken = new Set(methods.filter(({ attributes }) => attributes.flags & Flag.override).flatMap(overriddenBy));
    return methods.flatMap((method): [FunctionSymbol, FunctionSymbol][] => {
      const base = overriddenBy(method).find(
        (each) => memberOf(each)?.declaration.keyword === "class" && !taken.has(each),
      );
      return base && !(method.attributes.flags & Flag.override) ? [[method, base]] : [];
    });
  });
}

function isVirtualMethod(method: FunctionSymbol): boolean {
  return isOverridable(method) && !(method.attributes.flags & Flag.final);
}

/** A class's methods that hide a virtual one of a base class whose calls they could take. The compiler rejects these. */
export function hidingMethodsIn(
  aggregate: AggregateSymbol,
  wants: (name: string) => boolean,
): [FunctionSymbol, FunctionSymbol][] {
  if (aggregate.declaration.keyword !== "class") return [];
  const classes = ancestorsOf(aggregate)
    .slice(1)
    .filter(({ declaration }) => declaration.keyword === "class");
  return declaredNamesIn(aggregate, wants).flatMap((name) => {
    const visible = meaningOfFound(findDeclared(tableOfAggregate(aggregate), name), name);
    if (visible.kind !== "overloads" || visible.open) return [];
    const reachable = merged(visible.sets).flatMap(({ symbol }) => (symbol.kind === "function" ? [symbol] : []));
    const inherited = classes.flatMap((base) => methodsNamed(base, name)).filter(isVirtualMethod);
    const replaced = new Set([...reachable, ...[...reachable, ...inherited].flatMap(overriddenBy)]);
    const hidden = inherited.filter((base) => !replaced.has(base) && base.declaration.body);
    const isInTable = (method: FunctionSymbol): boolean =>
      isOverridable(method) &&
      (overriddenBy(method).length > 0 || !((method.attributes.flags | aggregate.attributes.flags) & Flag.final));
    return methodsNamed(aggregate, name).flatMap((method): [FunctionSymbol, FunctionSymbol][] => {
      const base = isInTable(method) ? hidden.find((each) => overlap(each, method)) : undefined;
      return base ? [[method, base]] : [];
    });
  });
}
