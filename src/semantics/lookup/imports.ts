import type { ImportDeclaration } from "../../syntax/ast/index.js";
import type { Hop } from "../bindings.js";
import type { Fact } from "../engine/input.js";
import { query, queryByName } from "../engine/query.js";
import { type EffectiveAttributes, Flag } from "../model/flags.js";
import { missingModule, type Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import type { Module } from "../model/symbols.js";
import { attributesOfEntry, type DeclarationIndex, type Entry } from "./declaration-index.js";
import { type Found, isSameFound, isSure, mayBeFound, mergeFound, notFound, reachedThrough } from "./found.js";
import type { MemberTable } from "./member-table.js";
import { findDeclared, forEachMixin, hopAt, tableOfModule } from "./table-lookup.js";
import { isInPackage, isNamespace, visibleFrom } from "./visibility.js";

interface Import {
  readonly declaration: ImportDeclaration;
  readonly attributes: EffectiveAttributes;
  readonly scope: Scope;
  readonly hop: Hop;
  readonly doubt: Unknown | undefined;
  readonly module: Fact<Module | undefined>;
}

type ImportFilter = (entry: Entry<ImportDeclaration>) => boolean;

const isExported: ImportFilter = (entry) => (attributesOfEntry(entry).visibility ?? "private") !== "private";

/** Selective, renamed and static imports declare names instead of opening the module to lookup. */
const opensModule: ImportFilter = (entry) =>
  !entry.declaration.bindings && !entry.declaration.rename && !(attributesOfEntry(entry).flags & Flag.static);

function importLister(filter: ImportFilter, withMixins = false): (table: MemberTable) => readonly Import[] {
  const pick = (index: DeclarationIndex): Entry<ImportDeclaration>[] => index.imports.filter(filter);
  const list: (table: MemberTable) => readonly Import[] = query((table: MemberTable) => {
    const imports: Import[] = [];
    table.collect(pick, ({ entry, table: holder, doubt }) => {
      const { declaration } = entry;
      const { scope } = holder;
      const hop = hopAt("import", scope, declaration);
      const module = scope.module.program.importOf(declaration.module, scope.file);
      imports.push({ declaration, attributes: holder.attributesOf(entry), scope, hop, doubt, module });
    });
    if (withMixins) forEachMixin(table, (mixin) => imports.push(...list(mixin.table)));
    return imports;
  });
  return list;
}

const openImports = importLister(opensModule);
const openExports = importLister((entry) => opensModule(entry) && isExported(entry));
/** An import in a template mixin opens its module only there, but names it for the host too. */
const namedImports = importLister(({ declaration }) => !declaration.bindings && !declaration.rename, true);

function reaches({ attributes, scope }: Import, viewer: Scope): boolean {
  if (scope.module === viewer.module) return true;
  if (attributes.visibility === "package") return isInPackage(attributes, scope.module, viewer.module);
  return attributes.visibility === "public" || attributes.visibility === "export";
}

function moduleOfImport({ module, declaration }: Import): Module | Unknown {
  return module.read() ?? missingModule(declaration.module);
}

function findThrough(imports: readonly Import[], name: string, viewer: Scope, seen: Set<Module>): Found {
  let found = notFound;
  for (const imported of imports) {
    if (!reaches(imported, viewer)) continue;
    const module = moduleOfImport(imported);
    if (module.kind === "unknown") found = mergeFound(found, mayBeFound(module));
    else {
      // A doubtful route must not stop a sure one to the same module.
      const exported = findExported(module, name, viewer, imported.doubt ? new Set(seen) : seen);
      found = mergeFound(found, reachedThrough(exported, imported.hop, imported.doubt));
    }
  }
  return found;
}

/** What a module offers under a name: its own declaration, or else what its public imports offer. */
export function findExported(module: Module, name: string, viewer: Scope, seen = new Set<Module>()): Found {
  if (seen.has(module)) return notFound;
  seen.add(module);
  const table = tableOfModule(module);
  const declared = findDeclared(table, name);
  const own = visibleFrom(declared, viewer);
  // A declaration ends the search even if the viewer cannot see it. The name of an imported package does not.
  const hidesImports = isSure(declared) && !declared.groups.some(({ symbols }) => symbols.some(isNamespace));
  return isSure(own) || hidesImports ? own : mergeFound(own, findThrough(openExports(table), name, viewer, seen));
}

/** What the public imports inside an aggregate add to its members. */
export function findReexported(table: MemberTable, name: string, viewer: Scope): Found {
  return table.index.imports.length ? findThrough(openExports(table), name, viewer, new Set()) : notFound;
}

function searchImports(table: MemberTable, name: string): Found {
  const { scope } = table;
  const isModule = scope.kind === "module";
  const seen = new Set<Module>(isModule ? [scope.module] : []);
  const found = findThrough(openImports(table), name, scope, seen);
  if (!isModule) return found;
  const object = scope.module.program.findModule("object", scope.file);
  const implicit = object ? findExported(object, name, scope, seen) : mayBeFound(missingModule("object"));
  return mergeFound(found, implicit);
}

// Most lookups only pass through a module that differs between two worlds, and find the same in both.
const importedNames = queryByName(searchImports, { equals: isSameFound });

/** The second phase of lookup, in one scope. Every module imports `object`. */
export function findImported(table: MemberTable, name: string): Found {
  const { scope, index } = table;
  const hasImports = scope.kind === "module" || index.imports.length > 0 || index.generators.length > 0;
  return hasImports ? importedNames(table, name) : notFound;
}

export function importsModule(viewer: Scope, name: string): boolean {
  return importsAny(viewer, (module) => module === name);
}

export function importsPackage(viewer: Scope, name: string): boolean {
  return importsAny(viewer, (module) => module === name || module.startsWith(`${name}.`));
}

/** Whether an import that a scope can see, or a public import behind one, names such a module. */
function importsAny(viewer: Scope, within: (module: string) => boolean): boolean {
  const seen = new Set<Module>();
  const search = (table: MemberTable): boolean => {
    const imports = namedImports(table).filter((imported) => reaches(imported, viewer));
    if (imports.some(({ declaration }) => within(declaration.module))) return true;
    return imports.some((imported) => {
      const module = moduleOfImport(imported);
      if (module.kind === "unknown" || seen.has(module)) return false;
      seen.add(module);
      return search(tableOfModule(module));
    });
  };
  for (let scope: Scope | undefined = viewer; scope; scope = scope.parent) {
    if (scope.table && search(scope.table)) return true;
  }
  return within(viewer.module.name);
}
