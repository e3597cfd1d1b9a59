import type { BuildPair } from "../project/pairing.js";
import type { Build } from "../project/project.js";
import { symmetricDifference } from "./collections.js";
import type { Comparison } from "./comparison.js";

/** What decides which file an import means. */
export function modulePathsOf({ settings }: Build): Set<string> {
  const relevant = settings.filter(({ kind }) => kind !== "version" && kind !== "debug");
  return new Set(relevant.map(({ kind, subject, value }) => `${kind} ${subject} ${value}`));
}

export function changedIdentifiers({ base, head }: BuildPair): { versions: string[]; debugIdentifiers: string[] } {
  return {
    versions: symmetricDifference(base.environment.versions, head.environment.versions),
    debugIdentifiers: symmetricDifference(base.environment.debugIdentifiers, head.environment.debugIdentifiers),
  };
}

/** Whether a recipe or a dependency changed in a way that any name could notice. */
export function surroundingsDiffer({ head, corpus }: Comparison, pair: BuildPair): boolean {
  if (symmetricDifference(modulePathsOf(pair.base), modulePathsOf(pair.head)).length > 0) return true;
  const { versions, debugIdentifiers } = changedIdentifiers(pair);
  if (debugIdentifiers.length > 0) return true;
  return versions.some((id) => head.dependencies.length > 0 || corpus.filesSpelling(id).length > 0);
}
