import { isMixedIn, lineageOf, type OutlineEntry } from "../diff/outline.js";
import { tokensOf } from "../diff/text.js";
import type { SourceFile } from "../syntax/source-file.js";
import { mentionsIn } from "../syntax/summary/mentions.js";
import type { Corpus } from "./corpus.js";
import { type Side, sides, type Versions } from "./versions.js";

/** Its names are also looked up where its own file's imports say nothing: in a base class, or where it is mixed in. */
function seesFurther(entry: OutlineEntry): boolean {
  return (
    isMixedIn(entry) ||
    lineageOf(entry).some(({ declaration }) => declaration.kind === "aggregate" && declaration.bases.length > 0)
  );
}

/** Whether it may put the name together from a piece that it spells, to ask if there is such a thing. */
function mayProbeFor(name: string, entry: OutlineEntry): boolean {
  const tokens = tokensOf(entry);
  const isPiece = (word: string): boolean => word.length > 1 && (name.startsWith(word) || name.endsWith(word));
  return (
    tokens.some(({ text }) => text === "compiles" || text === "typeof") &&
    tokens.some(({ kind, text }) => kind === "string" && mentionsIn(text).some((it) => isPiece(it.name)))
  );
}

/**
 * Says which changed names a mixin in a template may use. Only its instances can tell, and to make them all is costly.
 * But a name that is compiled on both sides of a change has a declaration within reach on both.
 */
export class ComputedNames {
  constructor(
    private readonly corpus: Corpus,
    private readonly versions: Versions,
  ) {}

  mayUse(entry: OutlineEntry, name: string): boolean {
    const { corpus, versions } = this;
    const isSpelled = (side: Side): boolean => {
      const spells = (file: SourceFile): boolean => versions.isOn(side, file) && corpus.maySpell(file, name);
      if (seesFurther(entry)) return corpus.files().some(spells) || corpus.standardModules().some(spells);
      return this.someWithinReach(entry.file, side, spells);
    };
    return sides.every(isSpelled) || mayProbeFor(name, entry);
  }

  /** Tests the file on one side, and all that its imports show it. The nearest go first, as the others must be parsed for. */
  private someWithinReach(start: SourceFile, side: Side, test: (file: SourceFile) => boolean): boolean {
    const { corpus, versions } = this;
    const imported = (file: SourceFile, modules: readonly string[]): SourceFile[] =>
      modules.flatMap((module) => corpus.findModules(module, file)).filter((it) => versions.isOn(side, it));
    const own = versions.filesOf(start).filter((it) => versions.isOn(side, it));
    if (own.some(test)) return true;
    const files = new Set(own.flatMap((file) => imported(file, ["object", ...corpus.importsIn(file)])));
    if ([...files].some(test)) return true;
    for (const file of files) {
      for (const each of imported(file, corpus.reexportsOf(file))) {
        if (!files.has(each) && test(each)) return true;
        files.add(each);
      }
    }
    return false;
  }
}
