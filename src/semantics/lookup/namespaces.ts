import { noAttributes } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { type AliasSymbol, symbolBase } from "../model/symbols.js";

/** The symbol for one part of a package or module name that no declaration spells. */
export function namespaceSymbol(name: string, fullName: string, from: Scope): AliasSymbol {
  const meaning: Meaning = { kind: "package", name: fullName, from };
  const base = symbolBase(name, from, 0, noAttributes, undefined);
  return { kind: "alias", role: "namespace", declaration: undefined, meaning: () => meaning, ...base };
}
