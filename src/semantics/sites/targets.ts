import type { Declaration } from "../../syntax/ast/index.js";
import type { Hop, Target } from "../bindings.js";
import { overriddenBy } from "../declarations/overrides.js";
import { needsThis } from "../declarations/variables.js";
import { tieToWorld } from "../engine/frames.js";
import { query } from "../engine/query.js";
import { inThisWorld } from "../engine/world.js";
import { indexOf } from "../lookup/declaration-index.js";
import { merged, mergeMap } from "../model/lists.js";
import type { Meaning } from "../model/meanings.js";
import { qualifiedName } from "../model/names.js";
import { memberOf, realOwner } from "../model/scope.js";
import type { AliasSymbol, DSymbol, SymbolGroup, TemplateSymbol } from "../model/symbols.js";
import { membersOfTemplate } from "../templates/instances.js";

function kindOfDeclaration(declaration: Declaration): Target["kind"] {
  switch (declaration.kind) {
    case "function":
      return declaration.role === "constructor" ? "constructor" : "function";
    case "variable":
      return declaration.attributes.keywords.includes("enum") ? "constant" : "variable";
    case "template":
      return "template";
    default:
      return "type";
  }
}

function kindOf(symbol: DSymbol): Target["kind"] {
  if (symbol.kind === "variable") return symbol.role;
  if (symbol.kind !== "alias") return kindOfDeclaration(symbol.declaration);
  if (symbol.role !== "alias") return symbol.role === "parameter" ? "parameter" : "template";
  return symbol.meaning().kind === "value" ? "variable" : "type";
}

function containerOf({ scope, name }: DSymbol): Target["container"] {
  const { owner } = scope;
  if (owner.kind === "instance" && owner.template.name !== name) return "template";
  const real = realOwner(scope);
  return real.kind === "enum" ? "aggregate" : real.kind;
}

function linkerNameOf(symbol: DSymbol): string | undefined {
  if (symbol.kind !== "function" || symbol.scope.owner.kind !== "module") return undefined;
  // An attribute with arguments may be `pragma(mangle)`.
  const isRenamed = Boolean(symbol.declaration.attributes.arguments?.length);
  return /^(C|System|Windows)$/.test(symbol.attributes.linkage ?? "") && !isRenamed ? symbol.name : undefined;
}

/** A package is the same wherever it is imported, so it is placed in no importer. */
function packageTarget({ scope }: AliasSymbol, meaning: Meaning & { readonly kind: "package" }): Target {
  const { program } = scope.module;
  const module =
    meaning.module ?? program.findModule(meaning.name, scope.file) ?? program.findModule("object", scope.file);
  return {
    symbol: meaning.name,
    kind: "module",
    file: (module ?? scope).file,
    offset: 0,
    declaration: undefined,
    container: "module",
    needsObject: false,
    overridden: () => [],
  };
}

export const targetOf: (symbol: DSymbol) => Target = query((symbol: DSymbol): Target => {
  const meaning = symbol.kind === "alias" && symbol.role === "namespace" ? symbol.meaning() : undefined;
  if (symbol.kind === "alias" && meaning?.kind === "package") return packageTarget(symbol, meaning);
  const { scope, offset, declaration } = symbol;
  return {
    symbol: qualifiedName(symbol),
    kind: kindOf(symbol),
    file: scope.file,
    offset,
    declaration: scope.mixin ? undefined : declaration,
    container: containerOf(symbol),
    needsObject: needsThis(symbol),
    linkerName: linkerNameOf(symbol),
    overridden: overriddenTargets(symbol),
  };
});

const none = (): readonly Target[] => [];

function overriddenTargets(symbol: DSymbol): Target["overridden"] {
  if (symbol.kind !== "function" || !memberOf(symbol)?.isClass) return none;
  // They are sought only if someone asks, by when the target must know its world.
  tieToWorld();
  return inThisWorld(() => overriddenBy(symbol).map(targetOf));
}

/** What a template stands for: its members of the same name, or else itself. */
function eponymousTargets(symbol: TemplateSymbol): Target[] {
  const { declaration, scope, name } = symbol;
  const own = targetOf(symbol);
  if (declaration.kind !== "template" || scope.mixin) return [own];
  const entries = indexOf(membersOfTemplate(symbol), scope.file).named.get(name) ?? [];
  const members = entries
    .map((entry) => entry.declaration)
    .filter((member) => member.kind === "function" || member.kind === "aggregate");
  const inner = members.map((member) => ({
    ...own,
    kind: kindOfDeclaration(member),
    offset: member.nameStart,
    declaration: member,
  }));
  return inner.length === entries.length && inner.length ? inner : [...inner, own];
}

export function targetsOf(symbol: DSymbol): Target[] {
  return symbol.kind === "template" ? eponymousTargets(symbol) : [targetOf(symbol)];
}

export function sameTarget(first: Target, second: Target): boolean {
  return first.offset === second.offset && first.file === second.file && first.symbol === second.symbol;
}

export function distinctTargets(all: readonly Target[]): Target[] {
  return all.filter((target, at) => all.findIndex((other) => sameTarget(other, target)) === at);
}

/** A declaration that a name leads to, and the imports and aliases on the way. */
export interface Leaf {
  readonly symbol: DSymbol;
  readonly route: readonly Hop[];
}

function follow(symbol: DSymbol, route: readonly Hop[], seen: readonly DSymbol[]): readonly Leaf[] {
  if (symbol.kind !== "alias" || symbol.role === "parameter") return [{ symbol, route }];
  if (seen.includes(symbol)) return [];
  const further = symbol.hop ? [...route, symbol.hop] : route;
  const named = leavesOf(symbol.names?.() ?? [], further, [...seen, symbol]);
  if (named.length) return named;
  const meaning = symbol.meaning();
  if (meaning.kind === "overloads")
    return merged(meaning.sets).map((overload) => ({ symbol: overload.symbol, route: further }));
  return [{ symbol, route: symbol.role === "alias" ? route : further }];
}

export function leavesOf(
  groups: readonly SymbolGroup[],
  before: readonly Hop[] = [],
  seen: readonly DSymbol[] = [],
): readonly Leaf[] {
  return mergeMap(groups, ({ symbols, route }) =>
    mergeMap(symbols, (symbol) => follow(symbol, [...before, ...route], seen)),
  );
}
