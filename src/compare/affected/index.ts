import { printExpression } from "../../syntax/print.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { DeclarationChange } from "../changes.js";
import { type Entry, memberBlockOf, membersOf, moduleNameOf } from "../outline.js";
import type { SourceDiff } from "../pairing/source-diff.js";
import { BodyEffects } from "./bodies.js";
import type { Corpus } from "./corpus.js";
import type { Interest } from "./interest.js";
import { Spread } from "./spread.js";

function basesOf({ declaration }: Entry): string {
  return declaration.kind === "aggregate" ? declaration.bases.map((base) => printExpression(base)).join() : "";
}

/** The sites whose meaning the edits to the tree's sources may have changed. No name is resolved to find them. */
export function affectedSites(diff: SourceDiff, changes: readonly DeclarationChange[], corpus: Corpus): Interest[] {
  const successors = new Map(diff.files.map(([base, head]) => [base, head]));
  const inHead = (file: SourceFile): SourceFile | undefined => (successors.has(file) ? successors.get(file) : file);
  const spread = new Spread(corpus, inHead);
  const bodies = new BodyEffects(diff, corpus);
  const partners = new Map(
    diff.entries.pairs.flatMap(({ base, head }) => [[base, head] as const, [head, base] as const]),
  );
  const relocated: Interest[] = [];

  for (const { base, head, spot } of changes) {
    for (const entry of [base, head]) {
      // What a new or removed aggregate holds is reached only through something else that changed.
      const other = entry?.parent && partners.get(entry.parent);
      if (!entry || (entry.parent && !other)) continue;
      spread.fromDeclaration(entry, spot);
      if (entry.parent && other && entry.name && !membersOf(other).some((member) => member.name === entry.name)) {
        spread.fromCapabilities(entry === head ? entry.parent : other, spot);
      }
    }
    if (base && head && basesOf(base) !== basesOf(head)) spread.fromType(head, undefined, spot);
    // A template's parameters hide outer names from its members.
    if (base && head && memberBlockOf(head) && "template" in head.declaration) {
      const names = new Set(head.declaration.template?.parameters.map((parameter) => parameter.name));
      if (names.size > 0) relocated.push({ file: head.file, span: head, names, origin: spot });
    }
  }
  for (const { head, moved } of diff.entries.pairs) {
    const origin = { side: "head", file: head.file, offset: head.start } as const;
    if (moved) relocated.push({ file: head.file, span: head, origin });
  }
  for (const [base, head] of diff.files) {
    if (base && head && moduleNameOf(base) !== moduleNameOf(head)) {
      relocated.push({
        file: head,
        origin: { side: "head", file: head, offset: Math.max(0, head.text()?.search(/^module\b/m) ?? 0) },
      });
    }
  }
  for (const { head, clauses } of diff.edited) {
    const spot = head.declaration.kind === "function" ? diff.firstUnpaired("head", head) : undefined;
    if (spot && clauses.matching.after.length > 0) spread.fromBody(head, spot);
  }
  for (const { name, function: holder, origin } of bodies.memberChanges) {
    if (name === "opDispatch") spread.fromType(holder, undefined, origin);
    else spread.fromMembers([name], holder, origin);
  }
  return [...bodies.interests, ...spread.interests, ...relocated];
}
