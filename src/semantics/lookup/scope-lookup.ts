import type { SearchStep } from "../bindings.js";
import { forwardsOf, Link } from "../expressions/alias-this.js";
import { thisValue } from "../expressions/members.js";
import { hasPreview } from "../language.js";
import { noItems } from "../model/lists.js";
import type { Meaning } from "../model/meanings.js";
import { asUnknown, isProblem, type Unknown } from "../model/problems.js";
import { realOwner, type Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
import {
  doubtOf,
  type Found,
  foundHere,
  foundOf,
  isEmpty,
  isSure,
  mayBeFound,
  mergeFound,
  notFound,
  reachedAlong,
  reachedThrough,
} from "./found.js";
import { findImported } from "./imports.js";
import { findInAggregate, findMember } from "./member-lookup.js";
import { namespaceSymbol } from "./namespaces.js";
import { findDeclared } from "./table-lookup.js";

/** One stop of a search. */
export interface Level {
  readonly phase: SearchStep["phase"];
  readonly found: Found;
  /** The scope searched, or else the receiver whose members were. */
  readonly scope?: Scope;
  /** What the members found belong to: a receiver, or the subject of `with`. */
  readonly holder?: Meaning;
}

/** Returns true to end the search. */
export type LevelVisitor = (level: Level) => boolean;

/** UFCS passes over members, locals and template parameters, but not over what a local import names. */
function servesUfcs(symbol: DSymbol): boolean {
  if (symbol.kind === "alias" && symbol.role === "import") return true;
  if (symbol.kind === "alias" && symbol.role === "parameter") return false;
  return realOwner(symbol.scope).kind === "module";
}

function visitWith(scope: Scope, name: string, visit: LevelVisitor): boolean {
  if (!scope.subject) return false;
  const { hop, meaning } = scope.subject;
  for (const { meaning: holder, previous, route } of new Link(meaning())) {
    // Unlike a dot, `with` does not look behind a pointer that `alias this` gives.
    if (previous && holder.kind === "value" && holder.type.kind === "pointer") break;
    const members = isProblem(holder) ? mayBeFound(asUnknown(holder)) : findMember(holder, name, scope);
    if (visit({ phase: "declarations", scope, found: reachedThrough(reachedAlong(members, route), hop), holder }))
      return true;
  }
  return false;
}

/** With `-preview=fixAliasThis`, what an aggregate forwards to comes before the scopes around it. */
function visitAliasThis(start: Scope, scope: Scope, name: string, visit: LevelVisitor): boolean {
  const object = scope.owner.kind === "aggregate" ? thisValue(start, scope.owner) : undefined;
  for (const { meaning: holder, route } of object ? forwardsOf(object) : []) {
    const members = isProblem(holder) ? mayBeFound(asUnknown(holder)) : findMember(holder, name, start);
    if (!isEmpty(members) && visit({ phase: "alias-this", found: reachedAlong(members, route), holder })) return true;
  }
  return false;
}

function declaredIn(scope: Scope, name: string): Found {
  const { owner, table } = scope;
  const symbol = scope.symbolNamed(name);
  if (symbol) return foundHere([symbol]);
  if (!table) return notFound;
  if (scope.kind === "aggregate" && owner.kind === "aggregate") return findInAggregate(owner, name);
  // Inside a function template its own name means the template with all its overloads, not this one instance.
  if (scope.kind === "template" && table.instantiated?.kind === "function" && table.instantiated.name === name) {
    return notFound;
  }
  return findDeclared(table, name);
}

function importsName({ table }: Scope, name: string): boolean {
  return (
    table?.index.named.get(name)?.some(({ declaration }) => declaration.kind === "import" && declaration.bindings) ??
    false
  );
}

/** In a function a selective import joins no overload set: whatever its block already has of that name wins. */
function isSecondImport(scope: Scope, name: string): boolean {
  if (scope.kind !== "local" || !importsName(scope, name)) return false;
  for (let earlier = scope.parent; earlier?.block === scope.block; earlier = earlier.parent) {
    if (!earlier.doubt && earlier.table?.index.named.has(name)) return true;
  }
  return false;
}

function visitDeclarations(start: Scope, name: string, ufcs: boolean, visit: LevelVisitor, all: boolean): boolean {
  const overruled: Level[] = [];
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (!all && !scope.table && !scope.symbols && !scope.open && !scope.subject) continue;
    if (scope.kind === "with") {
      if (!ufcs && visitWith(scope, name, visit)) return true;
      continue;
    }
    if (isSecondImport(scope, name)) {
      if (all) overruled.unshift({ phase: "declarations", scope, found: declaredIn(scope, name) });
      continue;
    }
    let found = scope.open ? mayBeFound(scope.open) : reachedThrough(declaredIn(scope, name), undefined, scope.doubt);
    if (ufcs && scope.kind !== "module" && !isEmpty(found)) {
      found = foundOf(found.groups.filter(({ symbols }) => symbols.some(servesUfcs)));
    }
    if ((all || !isEmpty(found)) && visit({ phase: "declarations", scope, found })) return true;
    if (
      scope.kind === "aggregate" &&
      !ufcs &&
      hasPreview(scope, "fixaliasthis") &&
      visitAliasThis(start, scope, name, visit)
    )
      return true;
    // A full search lists the imports that lost as hidden, behind the rest of their block.
    if (overruled.length && scope.block === scope && overruled.splice(0).some(visit)) return true;
    if (!scope.parent && scope.module.rootName === name) {
      const own = foundHere([namespaceSymbol(name, name, scope)]);
      if (!ufcs && visit({ phase: "declarations", scope, found: own })) return true;
    }
  }
  return false;
}

function visitImports(start: Scope, name: string, visit: LevelVisitor, all: boolean): void {
  let found = notFound;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (scope.table) found = mergeFound(reachedThrough(findImported(scope.table, name), undefined, scope.doubt), found);
    if (scope.block !== scope) continue;
    if ((all || !isEmpty(found)) && visit({ phase: "imports", scope, found })) return;
    found = notFound;
  }
}

/** D's two phases: the declarations of every enclosing scope, and only then their imports. */
export function visitLevels(scope: Scope, name: string, ufcs: boolean, visit: LevelVisitor, all = false): void {
  if (!visitDeclarations(scope, name, ufcs, visit, all)) visitImports(scope, name, visit, all);
}

export interface Lookup {
  /** The first level that has the name, or may have it. */
  level: Level | undefined;
  /** An earlier place that we could not search may have the name. */
  open: Unknown | undefined;
  /** Why the level found may lack the name after all. */
  doubt: Unknown | undefined;
  /** Later levels that would then take over. */
  alternatives: readonly Level[];
}

export function emptyLookup(): Lookup {
  return { level: undefined, open: undefined, doubt: undefined, alternatives: noItems() };
}

/** Adds a level to a lookup, and says whether that settles it. */
export function absorb(lookup: Lookup, level: Level): boolean {
  const { found } = level;
  if (!found.groups.length) {
    if (!lookup.level) lookup.open ??= found.open;
    return false;
  }
  if (lookup.level) lookup.alternatives = [...lookup.alternatives, level];
  else {
    lookup.level = level;
    lookup.doubt = doubtOf(found);
    // A second import with the name could only make the call ambiguous, but a nearer member would win.
    if (level.phase !== "imports") lookup.open ??= found.open;
  }
  return isSure(found);
}

export function lookUp(scope: Scope, name: string, ufcs = false): Lookup {
  const lookup = emptyLookup();
  visitLevels(scope, name, ufcs, (level) => absorb(lookup, level));
  return lookup;
}

/** A local or a parameter that nothing on the way could hide. Most names are one, and need no search. */
export function nearbySymbol(start: Scope, name: string): DSymbol | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (scope.open || scope.doubt || scope.subject) return undefined;
    const symbol = scope.symbolNamed(name);
    if (symbol) return symbol;
    if (scope.table?.mayDeclare(name) || (scope.owner.kind === "aggregate" && scope.owner.isClass)) return undefined;
  }
  return undefined;
}
