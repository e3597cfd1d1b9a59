import type { DeclarationChange } from "../diff/changes.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Alterations } from "../semantics/reach.js";
import { Closure } from "./closure.js";
import type { Corpus } from "./corpus.js";
import { EditedCode } from "./edited-code.js";
import { type Expand, Exports } from "./exports.js";
import { Seeds } from "./seeds.js";
import { Versions } from "./versions.js";

/** What the edits to a tree's sources have altered, and the closure over that, as far as syntax takes it. */
export function traceChange(
  diff: SourceDiff,
  changes: readonly DeclarationChange[],
  corpus: Corpus,
  expand: Expand,
): { readonly closure: Closure; readonly alterations: Alterations } {
  const exports = new Exports(corpus, expand);
  const closure = new Closure({ corpus, exports, expand, versions: new Versions(diff) });
  const alterations = new Seeds(diff, changes, corpus, new EditedCode(diff, exports), closure).sow();
  closure.spread();
  return { closure, alterations };
}
