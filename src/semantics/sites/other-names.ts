import { getOrAdd } from "../../collections.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { firstStatement } from "../../syntax/tokens.js";
import type { Selection } from "../bindings.js";
import { query } from "../engine/query.js";
import { isImplicitName } from "./filter.js";

const longestStatement = 2000;
// These read a statement's tokens, joined by spaces.
const oldAlias = /^alias (?:\. )?(?:\S+ \. )*(?<known>\S+) (?<other>\S+)$/g;
const renaming = / (?<other>\S+) = (?:\. )?(?:\S+ \. )*(?<known>\S+ !|\S+(?= ,|$))/g;

/**
 * What a file's aliases and renamed imports call each name, or under `NAME !` its instances. One in a comment or a
 * string only widens a search.
 */
const namesGiven = query((file: SourceFile): ReadonlyMap<string, readonly string[]> => {
  const text = file.text() ?? "";
  const given = new Map<string, string[]>();
  for (const { index: start } of text.matchAll(/\b(?:alias|import)\b/g)) {
    const tokens = firstStatement(text, { start, end: Math.min(text.length, start + longestStatement) });
    const statement = tokens.map((token) => token.text).join(" ");
    for (const { groups } of [...statement.matchAll(oldAlias), ...statement.matchAll(renaming)]) {
      if (groups?.known && groups.other) getOrAdd(given, groups.known, (): string[] => []).push(groups.other);
    }
  }
  return given;
});

interface Sought {
  readonly name: string;
  /** Those that can spell the name. */
  readonly files: readonly SourceFile[];
  /** It is what another template's instances stand for, so an alias with arguments names it too. */
  readonly isEponymous: boolean;
}

/** Where a template may be used under another name, through any chain of aliases and imports. */
export function otherNames(
  { name, files, isEponymous }: Sought,
  usersOf: (file: SourceFile) => readonly SourceFile[],
): Selection[] {
  const found = new Map<SourceFile, Set<string>>();
  const follow = (known: string, file: SourceFile): void => {
    if (!file.text()?.includes(known)) return;
    const spellings = isEponymous ? [known, `${known} !`] : [known];
    for (const other of spellings.flatMap((spelling) => namesGiven(file).get(spelling) ?? [])) {
      if (other === name || isImplicitName(other)) continue;
      for (const user of [file, ...usersOf(file)]) {
        const names = getOrAdd(found, user, () => new Set<string>());
        if (names.has(other)) continue;
        names.add(other);
        follow(other, user);
      }
    }
  };
  for (const file of files) follow(name, file);
  return Array.from(found, ([file, names]) => ({ file, names }));
}
