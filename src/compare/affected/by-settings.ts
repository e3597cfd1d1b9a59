import { symmetricDifference } from "../../collections.js";
import { type DeclarationChange, declarationChanges, isCompileTimeValue } from "../../diff/changes.js";
import { visibilityOf } from "../../diff/outline.js";
import { changedIdentifiers, modulePathsOf } from "../../diff/settings.js";
import { SourceDiff } from "../../diff/source-diff.js";
import type { BuildPair } from "../../project/pairing.js";
import type { Build } from "../../project/project.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Comparison } from "../comparison.js";
import { namesDeclaredBy, takesUnspelledSites } from "./declared-names.js";
import { importFacts } from "./import-facts.js";
import { affectedByIdentifiers } from "./index.js";
import type { Interest } from "./interest.js";

const importLists = new WeakMap<SourceFile, readonly string[]>();

function importsOf(file: SourceFile): readonly string[] {
  const imports = importLists.get(file) ?? importFacts.of(file).imports;
  importLists.set(file, imports);
  return imports;
}

/** By name, the modules that a build's sources import, however indirectly, but for the standard library's. */
function modulesUsedBy({ environment }: Build): Map<string, SourceFile> {
  const modules = new Map<string, SourceFile>();
  const files = new Set(environment.sources);
  for (const file of files) {
    for (const name of importsOf(file)) {
      const module = environment.findModule(name, file);
      if (!module || module.origin === "stdlib") continue;
      modules.set(name, module);
      files.add(module);
    }
  }
  return modules;
}

/** Whether it can take only the sites that spell its names. */
function isSpelledOut({ base, head }: DeclarationChange): boolean {
  return [base, head].every((entry) => {
    if (!entry) return true;
    const { declaration } = entry;
    if (declaration.kind === "import") return visibilityOf(entry) === "private";
    const isEdited = base && head && (declaration.kind === "aggregate" || isCompileTimeValue(entry));
    return !isEdited && !takesUnspelledSites(entry);
  });
}

/** The names that other versions of the imported modules declare differently; undefined when any name may notice. */
function namesInReplaced(base: Map<string, SourceFile>, head: Map<string, SourceFile>, own: SourceDiff) {
  const replaced = [...head].flatMap(([name, now]) => {
    const old = base.get(name);
    return old && own.inHead(old) !== now && old.text() !== now.text() ? [{ old, now }] : [];
  });
  const diff = new SourceDiff(new Set(replaced.map(({ old }) => old)), new Set(replaced.map(({ now }) => now)));
  const changes = declarationChanges(diff, () => undefined);
  if (!changes.every(isSpelledOut)) return undefined;
  const entries = changes.flatMap((change) => [change.base ?? [], change.head ?? []].flat());
  return new Set(
    entries.flatMap(({ declaration }) => (declaration.kind === "import" ? [] : namesDeclaredBy(declaration))),
  );
}

/** The sites that a changed recipe or dependency can affect in one build. */
export function affectedBySettings(comparison: Comparison, pair: BuildPair): readonly Interest[] {
  const { base, head, corpus, diff } = comparison;
  const identifiers = Object.values(changedIdentifiers(pair)).flat();
  const havePathsChanged = symmetricDifference(modulePathsOf(pair.base), modulePathsOf(pair.head)).length > 0;
  if (identifiers.length === 0 && !havePathsChanged) return [];

  const { environment } = pair.head;
  base.prefetch(pair.base.environment.sources);
  head.prefetch(environment.sources);
  const modules = modulesUsedBy(pair.head);
  const isTestedOutside = [...modules.values()].some(
    (file) => file.origin !== "tree" && identifiers.some((id) => corpus.spells(file, id)),
  );
  const names = havePathsChanged ? namesInReplaced(modulesUsedBy(pair.base), modules, diff) : new Set<string>();
  if (isTestedOutside || !names) return environment.sources.map((file) => ({ file }));
  const replaced = names.size > 0 ? environment.sources.map((file) => ({ file, names })) : [];
  const used = [...new Set([...environment.sources, ...modules.values()])];
  return [...replaced, ...affectedByIdentifiers(identifiers, used, diff, corpus)];
}
