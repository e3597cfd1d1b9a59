import { join } from "node:path";
import { diffChars } from "diff";
import { groupBy } from "../../collections.js";
import { groupByCause } from "../../findings/causes.js";
import type { Fix, LineEdit, Report } from "../../findings/report.js";
import { place } from "../../reporters/wording.js";
import { decodeText, editBytes, type TextEdit } from "../../syntax/decode.js";
import { overlayTree } from "../../trees/memory.js";
import type { Tree } from "../../trees/tree.js";
import { type Replacement, replaceFiles } from "./replace-files.js";

/**
 * Applies the fixes of certain findings to `folder`, whose files `head` shows, and reports what is left. A fix is
 * verified only against the tree that it was made for, so each is followed by a new check, all in memory.
 */
export async function fixFolder(folder: string, head: Tree, check: (head: Tree) => Promise<Report>): Promise<Report> {
  const replacements = new Map<string, Replacement>();
  const tried = new Set<string>();
  const notes: string[] = [];
  let tree = head;
  let report = await check(tree);
  for (;;) {
    const group = groupByCause(report.findings).find(
      ({ fix, confidence, causeId }) => fix && confidence === "certain" && !tried.has(causeId),
    );
    if (!group?.fix) break;
    tried.add(group.causeId);
    const edited = editedFiles(tree, group.fix);
    if (edited === undefined) {
      notes.push(`Did not fix ${place(group.cause)}: a file to edit is a link, or has changed.`);
      continue;
    }
    for (const { path, before, after } of edited) {
      replacements.set(path, { path: join(folder, path), before: replacements.get(path)?.before ?? before, after });
    }
    notes.push(`Fixed ${place(group.cause)}: ${group.fix.description}`);
    tree = overlayTree(tree, new Map(edited.map(({ path, after }) => [path, after])));
    report = await check(tree);
  }
  replaceFiles([...replacements.values()]);
  return { ...report, notes: [...report.notes, ...notes] };
}

/** Undefined unless every edit of the fix can be made. */
function editedFiles(tree: Tree, { edits }: Fix): Replacement[] | undefined {
  const files: Replacement[] = [];
  for (const [path, own] of groupBy(edits, (edit) => edit.path)) {
    if (tree.entries.get(path)?.kind !== "file") return undefined;
    const before = tree.read(path);
    const lines = decodeText(before).split("\n");
    if (own.some(({ line, original }) => lines[line - 1] !== original)) return undefined;
    const starts = [0];
    for (const text of lines) starts.push((starts.at(-1) ?? 0) + text.length + 1);
    const textEdits = own.flatMap((edit) => smallestEdits(edit, starts[edit.line - 1] ?? 0));
    files.push({ path, before, after: editBytes(before, textEdits) });
  }
  return files;
}

/** Rewriting the whole line would re-encode what else is on it, such as a Latin-1 comment. */
function smallestEdits({ original, replacement }: LineEdit, lineStart: number): TextEdit[] {
  const edits: TextEdit[] = [];
  let start = lineStart;
  for (const { added, removed, value } of diffChars(original, replacement)) {
    const end = added ? start : start + value.length;
    if (added || removed) edits.push({ start, end, text: added ? value : "" });
    start = end;
  }
  return edits;
}
