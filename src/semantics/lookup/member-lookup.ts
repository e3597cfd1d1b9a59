import { basesOf, tableOfAggregate } from "../declarations/aggregates.js";
import { enumMembers } from "../declarations/enums.js";
import type { Meaning, PackageMeaning } from "../model/meanings.js";
import { missingModule } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { AggregateSymbol, EnumSymbol } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { type Found, foundHere, isSure, mayBeFound, mergeFound, notFound, reachedThrough } from "./found.js";
import { findExported, findReexported, importsModule, importsPackage } from "./imports.js";
import { namespaceSymbol } from "./namespaces.js";
import { findDeclared, findInMixins } from "./table-lookup.js";
import { isNamespace, visibleFrom } from "./visibility.js";

/** The first base that has the name hides the later ones. */
function findInherited(aggregate: AggregateSymbol, name: string, seen: Set<AggregateSymbol>): Found {
  const { bases, open } = basesOf(aggregate);
  let found: Found = open ? mayBeFound(open) : notFound;
  for (const base of bases) {
    const inherited = visibleFrom(findInAggregate(base.symbol, name, seen), tableOfAggregate(aggregate).scope);
    found = mergeFound(found, reachedThrough(inherited, base.hop));
    if (isSure(found)) break;
  }
  return found;
}

/** A member, own or inherited. An aggregate's name hides all of its bases' overloads. */
export function findInAggregate(aggregate: AggregateSymbol, name: string, seen?: Set<AggregateSymbol>): Found {
  if (seen?.has(aggregate)) return notFound;
  const own = findDeclared(tableOfAggregate(aggregate), name);
  if (!aggregate.isClass || name === "this" || isSure(own)) return own;
  return mergeFound(own, findInherited(aggregate, name, (seen ?? new Set()).add(aggregate)));
}

/** What an aggregate's own member of this name hides: mixed-in and inherited ones, nearest first. */
export function hiddenMembers(aggregate: AggregateSymbol, name: string, seen = new Set<AggregateSymbol>()): Found[] {
  if (seen.has(aggregate) || name === "this") return [];
  seen.add(aggregate);
  const inherited = basesOf(aggregate).bases.flatMap(({ symbol, hop }) =>
    [findDeclared(tableOfAggregate(symbol), name), ...hiddenMembers(symbol, name, seen)].map((found) =>
      reachedThrough(found, hop),
    ),
  );
  return [findInMixins(tableOfAggregate(aggregate), name), ...inherited];
}

function findInEnum(symbol: EnumSymbol, name: string): Found {
  const member = enumMembers(symbol).get(name);
  return member ? foundHere([member]) : notFound;
}

/** A submodule that is imported wins over a member of the package's own module. */
function findInPackage(holder: PackageMeaning, name: string, viewer: Scope): Found {
  const { from } = holder;
  const { program } = from.module;
  const fullName = `${holder.name}.${name}`;
  const submodule = (): Found => foundHere([namespaceSymbol(name, fullName, from)]);
  const module = holder.module ?? program.findModule(holder.name, from.file);
  const exists = (): boolean => program.findModule(fullName, from.file) !== undefined;
  const isImported = (): boolean => importsPackage(viewer, fullName) || importsPackage(from, fullName);
  if (!module) {
    if (isImported() || exists()) return submodule();
    const isNamed = importsModule(viewer, holder.name) || importsModule(from, holder.name);
    return isNamed ? mayBeFound(missingModule(holder.name)) : notFound;
  }
  const found = findExported(module, name, viewer);
  if (holder.module) return found;
  const isPackage = found.groups.some(({ symbols }) => symbols.some(isNamespace));
  if (found.groups.length) return (isPackage || exists()) && isImported() ? submodule() : found;
  return exists() || isImported() ? submodule() : found;
}

/** An import inside an aggregate declares names there, but they are no members. */
function withoutImports(found: Found): Found {
  const groups = found.groups.filter(
    ({ symbols }) => !symbols.every((symbol) => isNamespace(symbol) && symbol.declaration?.kind === "import"),
  );
  return groups.length === found.groups.length ? found : { ...found, groups };
}

export function findInType(type: Type, name: string, viewer: Scope | undefined): Found {
  if (type.kind === "enum") return findInEnum(type.symbol, name);
  if (type.kind !== "aggregate") return notFound;
  const found = withoutImports(findInAggregate(type.symbol, name));
  if (!viewer) return found;
  if (found.groups.length) return visibleFrom(found, viewer);
  return mergeFound(found, findReexported(tableOfAggregate(type.symbol), name, viewer));
}

/** The declared members of whatever stands before a dot. With no viewer, visibility is ignored. */
export function findMember(holder: Meaning, name: string, viewer: Scope | undefined): Found {
  switch (holder.kind) {
    case "value":
    case "type": {
      const { type } = holder;
      const pointed = type.kind === "pointer" && type.element.kind === "aggregate" ? type.element : type;
      return findInType(pointed, name, viewer);
    }
    case "package":
      return findInPackage(holder, name, viewer ?? holder.from);
    case "instance": {
      const found = findDeclared(holder.instance.table(), name);
      return viewer ? visibleFrom(found, viewer) : found;
    }
    default:
      return notFound;
  }
}
