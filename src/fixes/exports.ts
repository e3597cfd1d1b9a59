import { outlineOf, visibilityOf } from "../diff/outline.js";
import type { Environment } from "../semantics/environment.js";
import type { Declaration } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";

function namesOf(declaration: Declaration): readonly string[] {
  if (declaration.kind === "unparsed") return declaration.identifiers;
  if (declaration.kind === "enum" && declaration.name === "") return declaration.members.map(({ name }) => name);
  if (declaration.kind !== "import") return "name" in declaration ? [declaration.name] : [];
  return [declaration.rename ?? [], declaration.bindings?.map((it) => it.rename ?? it.name) ?? []].flat();
}

/** The names that an import may bring under any condition; undefined if a mixin or a missing module may bring more. */
export function exportedNames(environment: Environment, module: string, importer: SourceFile): Set<string> | undefined {
  const names = new Set<string>();
  const files = new Set([environment.findModule(module, importer)]);
  for (const file of files) {
    if (!file) return undefined;
    for (const entry of outlineOf(file)) {
      const { declaration } = entry;
      // Reading a named declaration's attributes would parse it, and a private name too many does no harm.
      if (entry.name === "" && visibilityOf(entry) === "private") continue;
      if (declaration.kind === "stringMixin" || declaration.kind === "templateMixin") return undefined;
      for (const name of namesOf(declaration)) names.add(name);
      if (declaration.kind === "import" && !declaration.bindings)
        files.add(environment.findModule(declaration.module, file));
    }
  }
  return names;
}
