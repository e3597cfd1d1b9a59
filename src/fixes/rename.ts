import { isImplicitMember } from "../compare/affected/declared-names.js";
import { type Comparison, sourcesOf } from "../compare/comparison.js";
import { entryAt, nameOffsetOf } from "../diff/outline.js";
import { targetKey } from "../diff/pairing/targets.js";
import { textOf } from "../diff/text.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";

/** A name that more files spell costs too much to verify. */
const mostFiles = 25;

/** Gives the declaration that the change added another name, along with the uses that were written for it. */
export async function renameNewcomer(
  { rebindings, builds }: Problem,
  { diff, corpus }: Comparison,
): Promise<Proposal | undefined> {
  const [first] = rebindings;
  if (!first || rebindings.some(({ winner }) => targetKey(winner.target) !== targetKey(first.winner.target)))
    return undefined;
  const { file, offset } = first.winner.target;
  const { name } = first.site;
  const declared = { file, start: offset, end: offset + name.length };
  const isNew = diff.isChanged(file) && !diff.counterpart({ side: "head", file, offset });
  // The language calls some members by their names, and an override must keep that of what it overrides.
  const needsName =
    isImplicitMember(name) || (first.situation !== "overriding" && first.winner.target.overridden().length > 0);
  if (!isNew || needsName || textOf(declared) !== name || first.situation === "hazard") return undefined;

  const text = `new${name.charAt(0).toUpperCase()}${name.slice(1)}`.replace(/^n/, /^\p{Lu}/u.test(name) ? "N" : "n");
  const entry = entryAt(file, offset);
  const isLocal = !entry || nameOffsetOf(entry) !== offset;
  const code = isLocal ? [{ file }] : corpus.codeThatSees(entry);
  const files = [...new Set(code.map((it) => it.file))].filter((it) => corpus.spells(it, name));
  if (files.length > mostFiles || files.some((it) => corpus.spells(it, text))) return undefined;

  const replacements = new Map<string, Replacement>([[`${file.path}:${offset}`, { ...declared, text }]]);
  for (const { environment, binder } of builds) {
    const written = files.filter((it) => diff.isChanged(it) && sourcesOf(environment).has(it));
    for (const site of await binder.sites(written.map((it) => ({ file: it, names: new Set([name]) })))) {
      const isTaken = rebindings.some((it) => it.site.file === site.file && it.site.offset === site.offset);
      const meansIt = site.resolutions.some(
        ({ targets }) => targets.length > 0 && targets.every((it) => it.file === file && it.offset === offset),
      );
      if (isTaken || !meansIt) continue;
      const use = { file: site.file, start: site.offset, end: site.offset + name.length, text };
      replacements.set(`${site.file.path}:${site.offset}`, use);
    }
  }
  return {
    kind: "rename",
    description: `Give the new \`${name}\` a name of its own, such as \`${text}\``,
    replacements: [...replacements.values()],
    names: new Set([name, text]),
    files,
  };
}
