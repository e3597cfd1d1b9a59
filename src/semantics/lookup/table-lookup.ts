import type { TemplateMixinDeclaration } from "../../syntax/ast/index.js";
import type { Hop } from "../bindings.js";
import { lazyOr, query } from "../engine/query.js";
import { noAttributes } from "../model/flags.js";
import { asUnknown, isProblem, type Unknown } from "../model/problems.js";
import { Scope } from "../model/scope.js";
import type { Module } from "../model/symbols.js";
import { mixedInInstance } from "../templates/template-mixins.js";
import { type Found, isSure, mayBeFound, mergeFound, notFound, reachedThrough } from "./found.js";
import { type ActiveEntry, MemberTable } from "./member-table.js";

function createModuleTable(module: Module): MemberTable {
  const scope = new Scope("module", module, undefined);
  scope.table = new MemberTable(scope, module.file.syntax().declarations, noAttributes);
  return scope.table;
}

export const tableOfModule: (module: Module) => MemberTable = query(createModuleTable);

export interface MixedIn {
  readonly table: MemberTable;
  readonly hop: Hop;
  readonly doubt: Unknown | undefined;
}

interface Mixins {
  readonly all: readonly MixedIn[];
  /** Why there may be more. */
  readonly open: Unknown | undefined;
}

/** As in the compiler, the condition and the arguments of a mixin see only the mixins before it. */
const mixinsOf = query((table: MemberTable): (() => Mixins) => {
  let soFar: MixedIn[] = [];
  let failed: Unknown | undefined;
  const add = ({ entry, table: holder, doubt }: ActiveEntry<TemplateMixinDeclaration>): void => {
    const instance = mixedInInstance(entry, holder);
    if (!instance) return;
    if (isProblem(instance)) failed ??= asUnknown(instance);
    else soFar.push({ table: instance.table(), hop: hopAt("mixin", holder.scope, entry.declaration), doubt });
  };
  const list = (): Mixins => {
    [soFar, failed] = [[], undefined];
    const open = table.collect((index) => index.templateMixins, add);
    return { all: soFar, open: failed ?? open };
  };
  return lazyOr(list, () => ({ all: soFar, open: failed }));
});

function mayHaveMixins({ index }: MemberTable): boolean {
  return index.templateMixins.length > 0 || index.generators.length > 0;
}

/** Visits the instances of the template mixins in a scope. Returns why there may be more. */
export function forEachMixin(table: MemberTable, visit: (mixin: MixedIn) => void): Unknown | undefined {
  if (!mayHaveMixins(table)) return undefined;
  const { all, open } = mixinsOf(table)();
  for (const mixin of all) visit(mixin);
  return open;
}

export function hopAt(kind: Hop["kind"], scope: Scope, span: Hop["span"]): Hop {
  return {
    kind,
    file: scope.file,
    span: scope.mixin ? { start: scope.placeOf(span.start), end: scope.placeOf(span.end) } : span,
  };
}

/** What a scope's template mixins declare. They count only when the scope itself lacks the name. */
export function findInMixins(table: MemberTable, name: string): Found {
  if (!mayHaveMixins(table)) return notFound;
  let found = notFound;
  const open = forEachMixin(table, (mixin) => {
    found = mergeFound(found, reachedThrough(findDeclared(mixin.table, name), mixin.hop, mixin.doubt));
  });
  return open ? mergeFound(found, mayBeFound(open)) : found;
}

/** The first phase of lookup, in one scope: what it declares or mixes in. */
export function findDeclared(table: MemberTable, name: string): Found {
  const own = table.own(name);
  if (own.groups.length > 0) return isSure(own) ? own : mergeFound(own, findInMixins(table, name));
  const mixedIn = findInMixins(table, name);
  return own.open ? { ...mixedIn, open: own.open } : mixedIn;
}
