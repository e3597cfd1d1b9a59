import { membersOf, type OutlineEntry } from "../../diff/outline.js";
import type { Corpus } from "./corpus.js";
import { importsEverything, namesDeclaredBy, takesUnspelledSites } from "./declared-names.js";
import { templatesNamedIn } from "./nearby-templates.js";

interface Brought {
  readonly names: readonly string[];
  /** False when there may be more, or one of them takes sites without being spelled. */
  readonly isComplete: boolean;
}

/** `isPackageKnown` spares the `a` of `import a.b`, which is spelled all over. */
export function namesImportedBy(entry: OutlineEntry, corpus: Corpus, isPackageKnown: boolean): Brought {
  const { declaration, file } = entry;
  const module = declaration.kind === "import" ? declaration.module : "";
  const exported = importsEverything(entry) ? corpus.exportsOf(module, file) : undefined;
  const names = [...namesDeclaredBy(declaration), ...(exported?.names.keys() ?? [])];
  return {
    names: names.filter((name) => !isPackageKnown || !module.startsWith(`${name}.`)),
    isComplete: exported?.isComplete ?? true,
  };
}

export function namesMixedInBy(mixin: OutlineEntry, corpus: Corpus): Brought {
  const target = mixin.declaration.kind === "templateMixin" ? mixin.declaration.target : undefined;
  const templates = target && "name" in target ? templatesNamedIn(target.name ?? "", mixin.file, corpus) : [];
  const members = templates.flatMap(membersOf);
  return {
    names: [mixin, ...members].flatMap((entry) => namesDeclaredBy(entry.declaration)),
    isComplete: templates.length > 0 && !members.some(takesUnspelledSites),
  };
}
