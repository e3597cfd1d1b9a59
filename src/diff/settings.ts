import { symmetricDifference } from "../collections.js";
import type { BuildPair } from "../project/pairing.js";
import type { Build } from "../project/project.js";

/** What decides which file an import means. */
export function modulePathsOf({ settings }: Build): Set<string> {
  const relevant = settings.filter(
    ({ kind, subject }) => kind === "dependency" || (kind === "path" && !subject.endsWith(".d")),
  );
  return new Set(relevant.map(({ kind, subject, value }) => `${kind} ${subject} ${value}`));
}

export function changedIdentifiers({ base, head }: BuildPair): { versions: string[]; debugIdentifiers: string[] } {
  return {
    versions: symmetricDifference(base.environment.versions, head.environment.versions),
    debugIdentifiers: symmetricDifference(base.environment.debugIdentifiers, head.environment.debugIdentifiers),
  };
}
