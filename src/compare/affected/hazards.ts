import { contains, lineageOf, memberBlockOf, membersOf, type OutlineEntry, outlineOf } from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { textOf, tokensOf } from "../../diff/text.js";
import type { Corpus } from "./corpus.js";
import { importsEverything } from "./declared-names.js";
import type { Interest } from "./interest.js";
import { localsOf } from "./locals.js";

function wholeImportsAmong(entries: readonly OutlineEntry[]): string[] {
  return entries.flatMap((entry) =>
    entry.declaration.kind === "import" && importsEverything(entry) ? [entry.declaration.module] : [],
  );
}

function withMembers(entry: OutlineEntry): OutlineEntry[] {
  return memberBlockOf(entry) ? membersOf(entry).flatMap(withMembers) : [entry];
}

function hazardsIn(entry: OutlineEntry, diff: SourceDiff, corpus: Corpus): Interest[] {
  const { file } = entry;
  const inAggregates = wholeImportsAmong(lineageOf(entry).flatMap(membersOf));
  const locals = /\bimport\b/.test(textOf(entry)) ? localsOf(entry).filter(({ module }) => module) : [];
  if (inAggregates.length + locals.length === 0) return [];
  const inModule = ["object", ...wholeImportsAmong(outlineOf(file))];
  return tokensOf(entry).flatMap((token) => {
    const { kind, text: name, start: offset } = token;
    if (kind !== "identifier" || diff.counterpart({ side: "head", file, offset })) return [];
    const offers = (module: string): boolean => corpus.exportsOf(module, file).names.has(name);
    const inFunction = locals.flatMap(({ module, reach }) => (module && contains(reach, offset) ? [module] : []));
    const [inner, ...others] = [...new Set([...inFunction, ...inAggregates])].filter(offers);
    const isContested = inner && (others.length > 0 || inModule.some((module) => module !== inner && offers(module)));
    return isContested ? [{ file, span: token, names: new Set([name]) }] : [];
  });
}

/** The new names that both a whole import in a function or aggregate, and another import, may offer. */
export function hazardInterests(diff: SourceDiff, corpus: Corpus): Interest[] {
  const edited = diff.edited.map(({ head }) => head).filter((entry) => !memberBlockOf(entry));
  const written = new Set([...edited, ...diff.entries.added.flatMap(withMembers)]);
  return [...written].flatMap((entry) => hazardsIn(entry, diff, corpus));
}
