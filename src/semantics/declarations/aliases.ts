import type { AliasDeclaration, Expression, ImportDeclaration } from "../../syntax/ast/index.js";
import { lazy, lazyOr } from "../engine/query.js";
import { evaluateSymbolic } from "../expressions/evaluate.js";
import { groupsNamedBy } from "../expressions/references.js";
import { asArgument } from "../expressions/template-arguments.js";
import type { DeclarationIndex } from "../lookup/declaration-index.js";
import type { Found } from "../lookup/found.js";
import { findExported } from "../lookup/imports.js";
import type { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { hopAt } from "../lookup/table-lookup.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { noAttributes } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import { asUnknown, circular, missingModule } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { type AliasSymbol, nextId, type SymbolBase } from "../model/symbols.js";

/** A name for a meaning that is already known, such as a template argument. */
export function boundSymbol(name: string, scope: Scope, offset: number, meaning: Meaning): AliasSymbol {
  // Spelled out, because spreading `symbolBase` here shows in profiles.
  return {
    id: nextId(),
    name,
    scope,
    offset: scope.placeOf(offset),
    attributes: noAttributes,
    doubt: undefined,
    kind: "alias",
    role: "parameter",
    declaration: undefined,
    meaning: () => meaning,
  };
}

function targetOf(target: Expression, scope: Scope, attributes?: EffectiveAttributes): Meaning {
  const meaning = evaluateSymbolic(target, {
    scope,
    attributes,
    execute: target.kind !== "name" && target.kind !== "member",
  });
  return asArgument(meaning);
}

export function aliasSymbol(base: SymbolBase, declaration: AliasDeclaration, table: MemberTable): AliasSymbol {
  const { scope, name } = base;
  let current: Meaning = circular;
  const isAssigned = (index: DeclarationIndex): boolean =>
    index.aliasAssignments.some((entry) => entry.declaration.name === name);
  const resolve = (): Meaning => {
    const initial = targetOf(declaration.target, scope, base.attributes);
    if (scope.kind !== "template" || (!isAssigned(table.index) && !table.index.generators.length)) return initial;
    // Each assignment sees the target that the one before it left.
    current = initial;
    const open = table.inOrder(({ declaration: each, guard }, holder) => {
      if (each.kind !== "aliasAssignment" || each.name !== name) return;
      const holds = holder.holds(guard);
      if (holds !== false) current = holds === true ? targetOf(each.target, holder.scope) : holds;
    }, isAssigned);
    return open ?? current;
  };
  return {
    ...base,
    kind: "alias",
    role: "alias",
    declaration,
    meaning: lazyOr(resolve, () => current),
    hop: hopAt("alias", scope, declaration),
    names: () => groupsNamedBy(declaration.target, scope),
  };
}

/** What an import declares under one name: its package, its new name, or names picked from it. */
export function importSymbols(written: SymbolBase, declaration: ImportDeclaration): AliasSymbol[] {
  const { scope, name, attributes } = written;
  const base = { ...written, attributes: { ...attributes, visibility: attributes.visibility ?? "private" } };
  const moduleName = declaration.module;
  const { program } = scope.module;
  const picked = declaration.bindings?.filter((binding) => (binding.rename ?? binding.name) === name) ?? [];
  if (!picked.length) {
    const meaning = (): Meaning => {
      if (!declaration.rename) return { kind: "package", name, from: scope };
      const module = program.findModule(moduleName, scope.file);
      return module ? { kind: "package", name: moduleName, from: scope, module } : missingModule(moduleName);
    };
    const hop = hopAt("import", scope, declaration);
    return [{ ...base, kind: "alias", role: "namespace", declaration, meaning, hop }];
  }
  return picked.map((binding) => {
    const find = (): Found => {
      const module = program.findModule(moduleName, scope.file);
      return module ? findExported(module, binding.name, scope) : { groups: [], open: missingModule(moduleName) };
    };
    const meaning = lazy((): Meaning => {
      const target = meaningOfFound(find(), binding.name);
      return target.kind === "failure" ? asUnknown(target) : target;
    });
    const hop = hopAt("selective-import", scope, binding);
    return { ...base, kind: "alias", role: "import", declaration, meaning, hop, names: () => find().groups };
  });
}
