import type { SourceFile } from "../../syntax/source-file.js";
import { outlineOf, visibilityOf } from "../outline.js";
import { importsEverything, namesDeclaredBy } from "./declared-names.js";

/** The modules that an import in a file can mean, in any configuration of either side. */
export type FindModules = (name: string, importer: SourceFile) => readonly SourceFile[];

export interface Exports {
  readonly names: ReadonlySet<string>;
  /** False when a mixin or a missing module may bring more. */
  readonly isComplete: boolean;
}

export function mayExport({ names, isComplete }: Exports, name: string): boolean {
  return !isComplete || names.has(name);
}

export function listExports(module: string, importer: SourceFile, findModules: FindModules): Exports {
  const names = new Set<string>();
  const files = new Set(findModules(module, importer));
  let isComplete = files.size > 0;
  for (const file of files) {
    for (const entry of outlineOf(file)) {
      const { declaration } = entry;
      // Reading a named declaration's attributes would parse it, and a private name too many does no harm.
      if (entry.name === "" && visibilityOf(entry) === "private") continue;
      if (declaration.kind === "stringMixin" || declaration.kind === "templateMixin") isComplete = false;
      for (const name of namesDeclaredBy(declaration)) names.add(name);
      if (declaration.kind === "import" && importsEverything(entry)) {
        for (const next of findModules(declaration.module, file)) files.add(next);
      }
    }
  }
  return { names, isComplete };
}
