import { getOrAdd, groupBy } from "../collections.js";
import type { Environment } from "../semantics/environment.js";
import { isCPath } from "../syntax/c/paths.js";
import type { SourceFile } from "../syntax/source-file.js";
import { nameOf } from "../trees/paths.js";
import type { Contribution } from "./contribution.js";
import { importFact } from "./import-fact.js";
import { findOnPaths, type ImportPath } from "./modules.js";
import type { Unit } from "./project.js";
import type { Volume } from "./volume.js";
import type { Workspace } from "./workspace.js";

/** The compiler tries a header before a source, but is given that source too, and then it is the module. */
const endings = [".i", ".c", ".h"];

/** The C file that an import means: one that a recipe compiles, else one on an import path. */
export function findCModule(
  name: string,
  contributions: readonly Contribution[],
  importPaths: readonly ImportPath[],
): SourceFile | undefined {
  const compiled = contributions.flatMap(({ volume, cSources }) => cSources.map((path) => volume.file(path)));
  const isNamed = (file: SourceFile): boolean => (file.declaredModuleName() ?? nameOf(file.path).slice(0, -2)) === name;
  return compiled.find(isNamed) ?? findOnPaths(importPaths, name, endings);
}

/** The files of the tree that a module may include, at any depth. They go by name, as include paths are not known. */
function includedBy(module: SourceFile, byName: ReadonlyMap<string, readonly string[]>, volume: Volume): string[] {
  const reached = new Set([module]);
  for (const file of reached) {
    for (const [, written = ""] of file.text()?.matchAll(/^[ \t]*#[ \t]*include\w*[ \t]*["<]([^">\n]+)/gm) ?? []) {
      for (const path of byName.get(nameOf(written)) ?? []) reached.add(volume.file(path));
    }
  }
  return [...reached].slice(1).map(({ path }) => path);
}

/**
 * Adds to each build's sources the C files of the tree that they import, so that a change to one is compared.
 * A change to a file that one includes cannot be, and is listed. Without `changed`, every such file is.
 */
export function withImportedC(
  units: readonly Unit[],
  workspace: Workspace,
  changed?: readonly string[],
): readonly Unit[] {
  const { home, pool, problems } = workspace;
  const cPaths = [...home.volume.entries.keys()].filter((path) => isCPath(path) && home.volume.isFile(path));
  if (cPaths.length === 0) return units;
  const importsOf = pool.reader(importFact);
  const modules = new Set<SourceFile>();
  // Builds that have the same sources keep sharing one list.
  const lists = new Map<readonly SourceFile[], Map<string, readonly SourceFile[]>>();

  function sourcesOf({ sources, findModule }: Environment): readonly SourceFile[] {
    const imports = importsOf(sources);
    const found = sources.flatMap(
      (file) => imports.get(file)?.modules.flatMap((name) => findModule(name, file) ?? []) ?? [],
    );
    const imported = [...new Set(found)].filter(({ path, origin }) => origin === "tree" && isCPath(path));
    for (const file of imported) modules.add(file);
    const known = getOrAdd(lists, sources, () => new Map([["", sources]]));
    return getOrAdd(known, imported.map(({ path }) => path).join("\0"), () => [...sources, ...imported]);
  }

  const extended = units.map((unit) => ({
    ...unit,
    builds: unit.builds.map((build) => ({
      ...build,
      environment: { ...build.environment, sources: sourcesOf(build.environment) },
    })),
  }));
  const byName = groupBy(cPaths, nameOf);
  for (const module of changed?.some(isCPath) === false ? [] : modules) {
    for (const path of includedBy(module, byName, home.volume)) {
      if (changed?.includes(path) === false) continue;
      problems.add(path, `the imported ${module.path} may include it, which needs the C preprocessor`);
    }
  }
  return extended;
}
