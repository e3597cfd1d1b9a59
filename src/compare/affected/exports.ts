import { outlineOf, visibilityOf } from "../../diff/outline.js";
import type { ImportDeclaration } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { importsEverything, namesDeclaredBy } from "./declared-names.js";

/** The modules that an import in a file can mean, in any configuration of either side. */
export type FindModules = (name: string, importer: SourceFile) => readonly SourceFile[];

/** One declaration of a name. A selective import only passes on another module's. */
interface Offer {
  readonly file: SourceFile;
  readonly from: string | undefined;
}

export interface Exports {
  readonly names: ReadonlyMap<string, readonly Offer[]>;
  /** False when a mixin or a missing module may bring more. */
  readonly isComplete: boolean;
}

export function mayExport({ names, isComplete }: Exports, name: string): boolean {
  return !isComplete || names.has(name);
}

function passesOn({ bindings }: ImportDeclaration, name: string): boolean {
  return bindings?.some((binding) => binding.name === name && !binding.rename) ?? false;
}

export function listExports(modules: readonly SourceFile[], findModules: FindModules): Exports {
  const names = new Map<string, Offer[]>();
  const files = new Set(modules);
  let isComplete = files.size > 0;
  for (const file of files) {
    for (const entry of outlineOf(file)) {
      const { declaration } = entry;
      // Reading a named declaration's attributes would parse it, and a private name too many does no harm.
      if (entry.name === "" && visibilityOf(entry) === "private") continue;
      if (declaration.kind === "stringMixin" || declaration.kind === "templateMixin") isComplete = false;
      for (const name of namesDeclaredBy(declaration)) {
        const from = declaration.kind === "import" && passesOn(declaration, name) ? declaration.module : undefined;
        names.set(name, [...(names.get(name) ?? []), { file, from }]);
      }
      if (declaration.kind === "import" && importsEverything(entry)) {
        const next = findModules(declaration.module, file);
        isComplete &&= next.length > 0;
        for (const module of next) files.add(module);
      }
    }
  }
  return { names, isComplete };
}
