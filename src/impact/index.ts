import type { DeclarationChange } from "../diff/changes.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Budget } from "../semantics/engine/budget.js";
import type { Alterations } from "../semantics/reach.js";
import type { SourceFile } from "../syntax/source-file.js";
import { Closure } from "./closure.js";
import type { Corpus } from "./corpus.js";
import { EditedCode } from "./edited-code.js";
import { isInTemplate } from "./entry-facts.js";
import { type Expand, Exports } from "./exports.js";
import { Effect } from "./marks.js";
import { Seeds } from "./seeds.js";
import { Versions } from "./versions.js";

/** What the edits to a tree's sources have altered, and a closure that starts from there. */
export function traceChange(
  diff: SourceDiff,
  changes: readonly DeclarationChange[],
  identifiers: readonly string[],
  corpus: Corpus,
  expand: Expand,
  budget: Budget,
): { readonly closure: Closure; readonly alterations: Alterations } {
  const exports = new Exports(corpus, expand);
  const versions = new Versions(diff);
  const closure = new Closure({ corpus, exports, expand, versions }, budget);
  const alterations = new Seeds(diff, changes, corpus, versions, new EditedCode(diff, exports), closure).sow(
    identifiers,
  );
  return { closure, alterations };
}

/** Any edit of a library's template may change which functions of its users it calls. */
export function traceLibraryTemplates(
  diff: SourceDiff,
  closure: Closure,
  hasSites: (file: SourceFile) => boolean,
): void {
  for (const { base, head } of diff.edited) {
    if (hasSites(head.file) || head.declaration.kind !== "function" || !isInTemplate(head)) continue;
    const origin = diff.firstUnpaired("head", head) ?? diff.firstUnpaired("base", base);
    if (origin)
      for (const entry of [base, head]) closure.resolveAgain(entry, entry, { effects: Effect.meaning, origin });
  }
}
