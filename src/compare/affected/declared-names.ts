import type { OutlineEntry } from "../../diff/outline.js";
import type { Declaration } from "../../syntax/ast/index.js";

export function namesDeclaredBy(declaration: Declaration): string[] {
  switch (declaration.kind) {
    case "import": {
      const bound = declaration.bindings?.map((binding) => binding.rename ?? binding.name);
      if (declaration.rename) return [declaration.rename, ...(bound ?? [])];
      return bound ?? declaration.module.split(".", 1);
    }
    case "enum":
      return declaration.name ? [declaration.name] : declaration.members.map((member) => member.name);
    case "unparsed":
      return [...declaration.identifiers];
    case "specification":
      return [declaration.identifier];
    case "aliasThis":
      return [];
    default:
      return "name" in declaration && declaration.name ? [declaration.name] : [];
  }
}

/** Whether an import lets its module's names be used unqualified. */
export function importsEverything({ declaration, guards }: OutlineEntry): boolean {
  if (declaration.kind !== "import" || declaration.bindings || declaration.rename) return false;
  return ![declaration, ...guards.map((guard) => guard.declaration)].some((it) =>
    it.attributes.keywords.includes("static"),
  );
}

/** Whether a member takes sites that do not spell it, as constructors and operators do. */
export function isImplicitMember(name: string): boolean {
  return /^(this|op[A-Z]\w*)$/.test(name);
}

export function takesUnspelledSites({ name, declaration }: OutlineEntry): boolean {
  return isImplicitMember(name) || /Mixin$|^aliasThis$/.test(declaration.kind);
}
