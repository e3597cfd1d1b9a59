import type { SourceFile } from "../../syntax/source-file.js";
import type { Selection } from "../bindings.js";
import { getOrAdd } from "../model/lazy.js";
import { spellingsOf } from "../model/written-text.js";
import { isImplicitName } from "./filter.js";

const longestStatement = 500;
const endOfTarget = /^\s*[,;]/;
const assignedName = /\b(?:alias|import)\b[^;{}]*?\b(\w+)\s*=\s*[\w.]*$/;
const trailingName = /^\s+(\w+)\s*;/;
const beforeTrailingName = /\balias\s+[\w.]*$/;

/** What a text's aliases and renamed imports call a name. One in a comment or a string only widens a search. */
function namesGiven(name: string, text: string): string[] {
  return spellingsOf(name, text).flatMap((at) => {
    const before = text.slice(Math.max(0, at - longestStatement), at);
    const after = text.slice(at + name.length, at + longestStatement);
    if (endOfTarget.test(after)) return assignedName.exec(before)?.[1] ?? [];
    const trailing = trailingName.exec(after)?.[1];
    return trailing && beforeTrailingName.test(before) ? trailing : [];
  });
}

/** Where a name that these files can spell may be used under another, through any chain of aliases and imports. */
export function otherNames(
  name: string,
  files: Iterable<SourceFile>,
  usersOf: (file: SourceFile) => readonly SourceFile[],
): Selection[] {
  const found = new Map<SourceFile, Set<string>>();
  const follow = (known: string, file: SourceFile): void => {
    for (const other of namesGiven(known, file.text() ?? "")) {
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
