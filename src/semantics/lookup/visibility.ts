import { derivesFrom } from "../declarations/aggregates.js";
import type { EffectiveAttributes } from "../model/flags.js";
import { enclosingAggregate, memberOf, type Scope } from "../model/scope.js";
import type { DSymbol, Module, SymbolGroup } from "../model/symbols.js";
import type { Found } from "./found.js";

function packageOf({ name, file }: Module): string {
  return /(^|\/)package\.di?$/.test(file.path) ? name : name.slice(0, Math.max(0, name.lastIndexOf(".")));
}

export function isInPackage(attributes: EffectiveAttributes, declaredIn: Module, viewer: Module): boolean {
  const name = attributes.packageName ?? packageOf(declaredIn);
  return name !== "" && (viewer.name === name || viewer.name.startsWith(`${name}.`));
}

function hasProtectedAccess(symbol: DSymbol, viewer: Scope): boolean {
  const declaredIn = memberOf(symbol);
  if (!declaredIn) return false;
  for (let inside = enclosingAggregate(viewer); inside; inside = enclosingAggregate(inside.scope)) {
    if (derivesFrom(inside, declaredIn) !== false) return true;
  }
  return false;
}

function isVisible(symbol: DSymbol, viewer: Scope): boolean {
  const { attributes, scope } = symbol;
  if (scope.module === viewer.module) return true;
  switch (attributes.visibility) {
    case "private":
      return false;
    case "package":
      return isInPackage(attributes, scope.module, viewer.module);
    case "protected":
      return hasProtectedAccess(symbol, viewer);
    default:
      return true;
  }
}

/** `protected` ranks above `package`, so it speaks for both even to the package. */
function isShielded(symbols: readonly DSymbol[], hides: (symbol: DSymbol) => boolean): boolean {
  const widest = symbols.filter(
    ({ attributes }) => attributes.visibility !== "package" && attributes.visibility !== "private",
  );
  return widest.length > 0 && widest.every((symbol) => symbol.attributes.visibility === "protected" && hides(symbol));
}

/** A name is as visible as the most visible of its overloads. A private import is no overload to others. */
export function visibleFrom(found: Found, viewer: Scope): Found {
  const hides = (symbol: DSymbol): boolean => !isVisible(symbol, viewer);
  if (!found.groups.some((group) => group.symbols.some(hides))) return found;
  const groups: SymbolGroup[] = [];
  const invisible = [...(found.invisible ?? [])];
  for (const group of found.groups) {
    const symbols = group.symbols.filter((symbol) => !isNamespace(symbol) || !hides(symbol));
    if (!symbols.every(hides) && !isShielded(symbols, hides))
      groups.push(symbols.length === group.symbols.length ? group : { ...group, symbols });
    else if (symbols.some((symbol) => symbol.kind !== "alias" || symbol.role === "alias")) invisible.push(group);
  }
  return { groups, open: found.open, invisible: invisible.length ? invisible : undefined };
}

export function isNamespace(symbol: DSymbol): boolean {
  return symbol.kind === "alias" && symbol.role === "namespace";
}
