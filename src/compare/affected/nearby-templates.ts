import { groupBy } from "../../collections.js";
import { isTemplate, membersOf, type OutlineEntry, outlineOf } from "../../diff/outline.js";
import { wordsIn } from "../../diff/text.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Corpus } from "./corpus.js";

type Overloads = ReadonlyMap<string, readonly OutlineEntry[]>;

const known = new WeakMap<Corpus, Map<SourceFile, Overloads>>();

/** By name, what a file, its aggregates and its imports declare in the tree. */
function declarationsNear(file: SourceFile, corpus: Corpus): Overloads {
  const byFile = known.get(corpus) ?? new Map<SourceFile, Overloads>();
  known.set(corpus, byFile);
  let found = byFile.get(file);
  if (!found) {
    const entries = corpus.filesSeenBy(file).flatMap((neighbour) => outlineOf(neighbour));
    const members = outlineOf(file).flatMap((entry) =>
      entry.declaration.kind === "aggregate" ? membersOf(entry) : [],
    );
    found = groupBy([...entries, ...members], (entry) => entry.name);
    byFile.set(file, found);
  }
  return found;
}

/** The templates of the tree that some code of a file spells. */
export function templatesNamedIn(code: string, file: SourceFile, corpus: Corpus): OutlineEntry[] {
  const near = declarationsNear(file, corpus);
  return [...wordsIn(code)].flatMap((word) => near.get(word) ?? []).filter(isTemplate);
}

/** Those of some words among whose overloads a constraint chooses. */
export function constrainedOverloadsNear(file: SourceFile, words: Iterable<string>, corpus: Corpus): Set<string> {
  const isConstrained = ({ declaration }: OutlineEntry): boolean =>
    "template" in declaration && declaration.template?.constraint !== undefined;
  const near = declarationsNear(file, corpus);
  return new Set(
    [...words].filter((word) => {
      const overloads = near.get(word) ?? [];
      return overloads.length > 1 && overloads.some(isConstrained);
    }),
  );
}
