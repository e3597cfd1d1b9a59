import type { BuildPair } from "../project/pairing.js";
import type { Build, Project } from "../project/project.js";
import type { Comparison } from "./comparison.js";

export function symmetricDifference<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): T[] {
  return [...[...a].filter((item) => !b.has(item)), ...[...b].filter((item) => !a.has(item))];
}

/** What decides which file an import means. A dependency that is not loaded decides nothing. */
export function modulePathsOf({ settings }: Build, project: Project): Set<string> {
  const isLoaded = (prefix: string): boolean => project.dependencies.some((it) => it.pathPrefix === prefix);
  const relevant = settings.filter(({ kind, subject }) =>
    kind === "dependency" ? isLoaded(subject) || !subject.startsWith("<") : kind === "path" || kind === "exclusion",
  );
  return new Set(relevant.map(({ kind, subject, value }) => `${kind} ${subject} ${value}`));
}

export function changedIdentifiers({ base, head }: BuildPair): { versions: string[]; debugIdentifiers: string[] } {
  return {
    versions: symmetricDifference(base.environment.versions, head.environment.versions),
    debugIdentifiers: symmetricDifference(base.environment.debugIdentifiers, head.environment.debugIdentifiers),
  };
}

/** Whether a recipe or a dependency changed in a way that any name could notice. */
export function surroundingsDiffer({ base, head, corpus }: Comparison, pair: BuildPair): boolean {
  if (symmetricDifference(modulePathsOf(pair.base, base), modulePathsOf(pair.head, head)).length > 0) return true;
  const { versions, debugIdentifiers } = changedIdentifiers(pair);
  if (debugIdentifiers.length > 0) return true;
  return versions.some((id) => head.dependencies.length > 0 || corpus.files().some((file) => corpus.spells(file, id)));
}
