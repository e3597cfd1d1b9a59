import type { AliasDeclaration, Expression, ImportDeclaration } from "../../syntax/ast/index.js";
import type { Hop } from "../bindings.js";
import type { Answers } from "../engine/answers.js";
import { lazy, query } from "../engine/query.js";
import { evaluateSymbolic } from "../expressions/evaluate.js";
import { groupsNamedBy } from "../expressions/references.js";
import { asArgument } from "../expressions/template-arguments.js";
import type { DeclarationIndex } from "../lookup/declaration-index.js";
import type { Found } from "../lookup/found.js";
import { mayBeFound } from "../lookup/found.js";
import { findExported } from "../lookup/imports.js";
import type { MemberTable } from "../lookup/member-table.js";
import { meaningOfFound } from "../lookup/symbol-meanings.js";
import { hopAt } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { noAttributes } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import { asUnknown, circular, missingModule, type Unknown } from "../model/problems.js";
import type { Scope } from "../model/scope.js";
import { type AliasSymbol, nextId, type SymbolBase, type SymbolGroup } from "../model/symbols.js";

function boundMeaning(this: { readonly bound: Meaning }): Meaning {
  return this.bound;
}

/** A name for a meaning that is already known, such as a template argument. */
export function boundSymbol(
  name: string,
  scope: Scope,
  offset: number,
  bound: Meaning,
): AliasSymbol & { readonly bound: Meaning } {
  return {
    kind: "alias",
    id: nextId(),
    name,
    scope,
    offset: scope.placeOf(offset),
    attributes: noAttributes,
    doubt: undefined,
    answers: undefined,
    role: "parameter",
    declaration: undefined,
    bound,
    meaning: boundMeaning,
  };
}

function targetOf(target: Expression, scope: Scope, attributes?: EffectiveAttributes): Meaning {
  const meaning = evaluateSymbolic(
    target,
    contextIn(scope, { attributes, execute: target.kind !== "name" && target.kind !== "member" }),
  );
  return asArgument(meaning);
}

function resolveAlias(symbol: DeclaredAlias): Meaning {
  const { scope, name, declaration, attributes, table } = symbol;
  const initial = targetOf(declaration.target, scope, attributes);
  const isAssigned = (index: DeclarationIndex): boolean =>
    index.aliasAssignments.some((entry) => entry.declaration.name === name);
  if (scope.kind !== "template" || (!isAssigned(table.index) && !table.index.generators.length)) return initial;
  // Each assignment sees the target that the one before it left.
  symbol.current = initial;
  const open = table.inOrder(({ declaration: each, guard }, holder) => {
    if (each.kind !== "aliasAssignment" || each.name !== name) return;
    const holds = holder.holds(guard);
    if (holds !== false) symbol.current = holds === true ? targetOf(each.target, holder.scope) : holds;
  }, isAssigned);
  return open ?? symbol.current;
}

const meaningOfAlias = query(resolveAlias, { onCycle: ({ current }) => current });

export class DeclaredAlias implements AliasSymbol {
  readonly kind = "alias";
  readonly role = "alias";
  readonly id: number;
  readonly name: string;
  readonly scope: Scope;
  readonly offset: number;
  readonly attributes: EffectiveAttributes;
  readonly doubt: Unknown | undefined;
  answers: Answers = undefined;
  /** What it stands for while its assignments are gone through. */
  current: Meaning = circular;

  constructor(
    base: SymbolBase,
    readonly declaration: AliasDeclaration,
    readonly table: MemberTable,
  ) {
    this.id = base.id;
    this.name = base.name;
    this.scope = base.scope;
    this.offset = base.offset;
    this.attributes = base.attributes;
    this.doubt = base.doubt;
  }

  get hop(): Hop {
    return hopAt("alias", this.scope, this.declaration);
  }

  meaning(): Meaning {
    return meaningOfAlias(this);
  }

  names(): readonly SymbolGroup[] {
    return groupsNamedBy(this.declaration.target, this.scope);
  }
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
    return [{ kind: "alias", role: "namespace", declaration, meaning, hop, ...base }];
  }
  return picked.map((binding) => {
    const find = (): Found => {
      const module = program.findModule(moduleName, scope.file);
      return module ? findExported(module, binding.name, scope) : mayBeFound(missingModule(moduleName));
    };
    const meaning = lazy((): Meaning => {
      const target = meaningOfFound(find(), binding.name);
      return target.kind === "failure" ? asUnknown(target) : target;
    });
    const hop = hopAt("selective-import", scope, binding);
    return { kind: "alias", role: "import", declaration, meaning, hop, names: () => find().groups, ...base };
  });
}
