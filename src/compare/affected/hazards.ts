import { type Entry, lineageOf, memberBlockOf, membersOf } from "../outline.js";
import type { SourceDiff } from "../pairing/source-diff.js";
import { textOf, wordsIn } from "../text.js";
import type { Corpus } from "./corpus.js";
import { importsEverything } from "./declared-names.js";
import type { Interest } from "./interest.js";

/** The new and edited calls that stand under an import which a function or aggregate makes whole. */
export function hazardInterests(diff: SourceDiff, corpus: Corpus): Interest[] {
  const written = [
    ...diff.edited
      .filter(({ head }) => !memberBlockOf(head))
      .map(({ head, clauses }) => ({ entry: head, text: clauses.matching.after.map((it) => it.spelling).join(" ") })),
    ...diff.entries.added.map((entry) => ({ entry, text: textOf(entry) })),
  ];
  return written.flatMap(({ entry, text }) => {
    const spelled = wordsIn(text);
    const names = new Set<string>();
    for (const module of spelled.size > 0 ? scopedImportsAround(entry) : []) {
      const exported = corpus.exportsOf(module, entry.file);
      for (const name of spelled) if (exported?.has(name) ?? true) names.add(name);
    }
    return names.size > 0 ? [{ file: entry.file, span: entry, names }] : [];
  });
}

function scopedImportsAround(entry: Entry): Set<string> {
  const own =
    entry.declaration.kind === "import" ? [] : [...textOf(entry).matchAll(/\bimport\s+([\p{ID_Continue}.,\s]+);/gu)];
  const modules = new Set(own.flatMap(([, list = ""]) => list.replace(/\s/g, "").split(",")));
  for (const outer of lineageOf(entry).slice(1)) {
    for (const member of membersOf(outer)) {
      if (member.declaration.kind === "import" && importsEverything(member)) modules.add(member.declaration.module);
    }
  }
  return modules;
}
