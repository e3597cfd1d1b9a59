import type { Declaration } from "../../syntax/ast/index.js";
import type { Entry } from "../lookup/declaration-index.js";
import { attributesOfEntry } from "../lookup/declaration-index.js";
import type { MemberTable } from "../lookup/member-table.js";
import { qualifierFlags } from "../model/flags.js";
import type { Meaning } from "../model/meanings.js";
import { circular, isProblem, type Unknown } from "../model/problems.js";
import { aggregateSymbol, type DSymbol, functionSymbol, symbolBase, templateSymbol } from "../model/symbols.js";
import { mixedInInstance } from "../templates/template-mixins.js";
import { DeclaredAlias, importSymbols } from "./aliases.js";
import { anonymousEnumMember } from "./enums.js";
import { DeclaredVariable } from "./variables.js";

function nameOffset(declaration: Declaration): number {
  return "nameStart" in declaration ? declaration.nameStart : declaration.start;
}

/** The symbols that one declaration gives a name. */
export function declareEntry(entry: Entry, name: string, table: MemberTable, doubt: Unknown | undefined): DSymbol[] {
  const { declaration } = entry;
  const base = symbolBase(name, table.scope, nameOffset(declaration), table.attributesOf(entry), doubt);
  if ("template" in declaration && declaration.template && declaration !== table.instantiated) {
    return [templateSymbol(base, declaration, declaration.template)];
  }
  switch (declaration.kind) {
    case "import":
      return importSymbols(base, declaration);
    case "variable":
      return [new DeclaredVariable(base, declaration)];
    case "function": {
      const { owner } = table.scope;
      const lvalues = owner.kind === "instance" && declaration === table.instantiated ? owner.lvalues : undefined;
      return [functionSymbol(base, declaration, lvalues)];
    }
    case "aggregate": {
      // A `shared struct` qualifies its fields and methods, but not the types declared in it.
      const inherited = table.scope.kind === "aggregate" ? qualifierFlags & ~attributesOfEntry(entry).flags : 0;
      const attributes = { ...base.attributes, flags: base.attributes.flags & ~inherited };
      return [aggregateSymbol({ ...base, attributes }, declaration)];
    }
    case "enum":
      return declaration.name
        ? [{ kind: "enum", declaration, ...base }]
        : anonymousEnumMember(base, declaration, table);
    case "alias":
      return [new DeclaredAlias(base, declaration, table)];
    case "templateMixin": {
      const meaning = (): Meaning => {
        const instance = mixedInInstance({ ...entry, declaration }, table) ?? circular;
        return isProblem(instance) ? instance : { kind: "instance", instance };
      };
      return [{ kind: "alias", role: "namespace", declaration, meaning, ...base }];
    }
    case "group": {
      // The members of a C++ namespace are also members of the module, so the module can stand for it.
      const { module } = table.scope;
      const meaning = (): Meaning => ({ kind: "package", name, from: table.scope, module });
      return [{ kind: "alias", role: "namespace", declaration, meaning, ...base }];
    }
    default:
      return [];
  }
}
