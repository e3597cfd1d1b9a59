import { entryAt, isTemplate, lineageOf, moduleNameOf, type OutlineEntry, visibilityOf } from "../../diff/outline.js";
import { occurrences, type Passage, textOf, wordsIn } from "../../diff/text.js";
import type { Corpus, Mention } from "./corpus.js";
import { followContested, followContestedMention, isContested } from "./follow-names.js";
import { type SpelledImport, spelledImports } from "./import-facts.js";
import type { Lead } from "./lead.js";

/** Of more uses than `all` that can only become ambiguous, `sample` are compared. The compiler reports the others. */
const clashLimits = { all: 100, sample: 20 } as const;

/** The code from which an import can hide other declarations of a name. The module's own imports hide nothing. */
function hidingReach({ offset, isSelective }: SpelledImport, name: string, code: Passage): Passage[] {
  const { file } = code;
  if (isSelective) {
    const end = file.text()?.indexOf(";", offset) ?? offset;
    return wordsIn(textOf({ file, start: offset, end })).has(name) ? [code] : [];
  }
  const entry = entryAt(file, offset);
  if (entry?.declaration.kind !== "import") return entry ? [entry] : [];
  const holder = entry.parent;
  if (!holder) return [];
  const isInherited = holder.declaration.kind === "aggregate" && /class|interface/.test(holder.declaration.keyword);
  return [isInherited || visibilityOf(entry) !== "private" ? code : holder];
}

/** Those in templates are left out of a sample, because each may start a search for instances. */
function sampleOf(mentions: Iterable<Mention>, corpus: Corpus): { sample: Mention[]; isComplete: boolean } {
  const all: Mention[] = [];
  const plain: Mention[] = [];
  for (const mention of mentions) {
    if (!isContested(mention, corpus)) continue;
    all.push(mention);
    if (!lineageOf(mention.entry).some(isTemplate)) plain.push(mention);
    if (all.length > clashLimits.all && plain.length >= clashLimits.sample) break;
  }
  const isComplete = all.length <= clashLimits.all;
  return { sample: isComplete ? all : plain.slice(0, clashLimits.sample), isComplete };
}

/**
 * From a name that is new to the top level of its module. It can take a call in that module, and under an import in a
 * function or an aggregate. Through a module's own imports D lets it do no more than make the call ambiguous.
 */
export function* followNewcomer(entry: OutlineEntry, corpus: Corpus): Generator<Lead> {
  const { name, file } = entry;
  const everywhere = corpus.codeThatSees(entry);
  const spellsIt = (code: Passage): boolean =>
    corpus.spells(code.file, name) && !occurrences(textOf(code), name).next().done;
  const isImporter = (code: Passage): boolean => code.file !== file && !("declaration" in code);
  // Every module imports `object` without saying so.
  if (!everywhere.some(isImporter) || corpus.hidesPassedOn(entry) || moduleNameOf(file) === "object") {
    return yield* followContested([name], everywhere, corpus);
  }
  // A mixin template sees what its host sees, although the host need not spell the name.
  const guests = corpus.templatesMixedInto(everywhere).filter(spellsIt);
  const mayUse = (code: Passage): boolean => spellsIt(code) || (guests.length > 0 && corpus.spells(code.file, "mixin"));
  const leadsHere = corpus.graph().importsLeadingTo(file);
  const exposed = everywhere.filter((code) => code.file === file);
  const clashing: Passage[] = [...guests];
  for (const code of everywhere.filter(isImporter).filter(mayUse)) {
    const imports = [...spelledImports(textOf(code))].filter(({ module }) => leadsHere(module));
    exposed.push(...imports.flatMap((it) => hidingReach(it, name, code)));
    if (imports.some(({ isSelective }) => !isSelective)) clashing.push(code);
  }
  yield* followContested([name], [...exposed, ...corpus.templatesMixedInto(exposed)], corpus);
  const { sample, isComplete } = sampleOf(corpus.mentions(name, clashing), corpus);
  for (const mention of sample) yield* followContestedMention(mention, corpus);
  if (!isComplete) yield { kind: "crowded", entry };
}
