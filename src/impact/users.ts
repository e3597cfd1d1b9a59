import { entryAt } from "../diff/outline.js";
import type { Passage } from "../diff/text.js";
import { Budget } from "../semantics/engine/budget.js";
import type { Reach } from "../semantics/reach.js";
import { Closure } from "./closure.js";
import type { Corpus } from "./corpus.js";
import { isInTemplate } from "./entry-facts.js";
import { type Expand, Exports } from "./exports.js";
import { Effect, type Mark } from "./marks.js";
import { Versions } from "./versions.js";

/** Some code and, where that is in a template, all code that can make an instance of it. */
export function reachOfUsers(
  passages: readonly Passage[],
  corpus: Corpus,
  expand: Expand,
  hasSites: Reach["hasSites"],
): Reach {
  const closure = new Closure(
    { corpus, exports: new Exports(corpus, expand), expand, versions: new Versions() },
    new Budget(),
  );
  const { impact } = closure;
  for (const { file, start, end } of passages) {
    const mark: Mark = { effects: Effect.meaning, origin: { side: "head", file, offset: start } };
    const entry = entryAt(file, start) ?? entryAt(file, Math.max(start, end - 1));
    // The instances of a local template or a function literal are made elsewhere in its function.
    if (entry && !isInTemplate(entry)) impact.resolveAgain(file, entry, mark);
    else if (entry) closure.resolveAgain(entry, { start, end }, mark);
  }
  closure.spread();
  return { selections: impact.selections(), isAffected: (file, offset) => impact.isAffected(file, offset), hasSites };
}
