import { groupBy } from "../collections.js";
import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Token } from "../syntax/tokens.js";
import { headerOf, memberBlockOf, moduleNameOf, type OutlineEntry } from "./outline.js";
import { editedTokens } from "./pairing/edited-statements.js";
import { Matching } from "./pairing/matching.js";
import { OffsetMap, PassageSet, type Place } from "./pairing/offset-map.js";
import { type EntryPair, type PairedEntries, pairEntries } from "./pairing/pair-entries.js";
import { type Clause, ClauseAlignment, clausesOf, movedClauses, tokenPairs } from "./pairing/statements.js";
import { type Passage, type Spot, textOf, tokensOf } from "./text.js";

/** A declaration whose own tokens differ. Its members are listed apart. */
export interface EditedEntry extends EntryPair {
  readonly clauses: ClauseAlignment;
}

function ownSpan(entry: OutlineEntry): Span {
  return memberBlockOf(entry) ? headerOf(entry) : { start: entry.start, end: entry.end };
}

function ownClauses(entry: OutlineEntry): Clause[] {
  return clausesOf(entry, { file: entry.file, ...ownSpan(entry) });
}

function passageOf({ entry, tokens }: Clause): Passage {
  return { file: entry.file, start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

/** What became of each file, declaration and token of the tree. It compares text, and parses no function body. */
export class SourceDiff {
  /** The files that differ. A renamed file is followed by its module's name, and otherwise by its declarations. */
  readonly files: readonly (readonly [SourceFile?, SourceFile?])[];
  readonly entries: PairedEntries;
  readonly edited: EditedEntry[] = [];
  /** The statements that went from one declaration to another. */
  readonly movedClauses: readonly [Clause, Clause][];
  private readonly changed: ReadonlySet<SourceFile | undefined>;
  private readonly successors: ReadonlyMap<SourceFile | undefined, SourceFile | undefined>;
  private readonly versions = new Map<SourceFile | undefined, readonly (SourceFile | undefined)[]>();
  /** From each copy of a statement in head to the original. */
  private readonly copies = new OffsetMap();
  private readonly unaligned = new PassageSet();
  private readonly arrivals = new PassageSet();
  private readonly maps = { base: new OffsetMap(), head: new OffsetMap() };

  constructor(baseFiles: ReadonlySet<SourceFile>, headFiles: ReadonlySet<SourceFile>) {
    const files = new Matching(
      [...baseFiles].filter((file) => !headFiles.has(file)),
      [...headFiles].filter((file) => !baseFiles.has(file)),
    )
      .byKey((file) => file.path)
      .byKey((file) => file.text())
      .byUniqueKey(moduleNameOf);
    this.files = [
      ...files.pairs,
      ...files.before.map((file) => [file, undefined] as const),
      ...files.after.map((file) => [undefined, file] as const),
    ];
    this.changed = new Set(this.files.flat());
    this.successors = new Map(this.files.map(([base, head]) => [base, head]));
    for (const pair of this.files) for (const file of pair) this.versions.set(file, pair);
    this.entries = pairEntries(this.files);
    for (const entry of this.entries.doubtful) this.unaligned.add({ file: entry.file, ...ownSpan(entry) });

    for (const pair of this.entries.pairs) {
      if (textOf(pair.base) === textOf(pair.head)) this.link(pair.base, pair.head);
      else this.edited.push({ ...pair, clauses: new ClauseAlignment(ownClauses(pair.base), ownClauses(pair.head)) });
    }
    this.movedClauses = this.findMovedClauses();
    for (const [, clause] of this.movedClauses) this.arrivals.add(passageOf(clause));
    const clausePairs = [...this.edited.flatMap(({ clauses }) => clauses.matching.pairs), ...this.movedClauses];
    for (const [base, head] of clausePairs) this.linkTokens(base.entry, head.entry, tokenPairs(base, head));
    const paired = new Set(clausePairs.flat());
    for (const { base, head, clauses } of this.edited) {
      const { pairs, unaligned } = editedTokens(clauses, paired);
      this.linkTokens(base, head, pairs);
      for (const clause of unaligned) this.unaligned.add(passageOf(clause));
      this.linkCopies(clauses);
    }
  }

  isChanged(file: SourceFile): boolean {
    return this.changed.has(file);
  }

  /** The head file that a file of either side is, or became. */
  inHead(file: SourceFile): SourceFile | undefined {
    return this.successors.has(file) ? this.successors.get(file) : file;
  }

  /** A file of either side, and what it is on the other. */
  versionsOf(file: SourceFile): SourceFile[] {
    const pair = this.versions.get(file);
    return pair?.filter((it) => it !== undefined) ?? [file];
  }

  /** The same token on the other side. A file that the change leaves alone is its own counterpart. */
  counterpart({ side, file, offset }: Spot): Place | undefined {
    return this.isChanged(file) ? this.maps[side].get(file, offset) : { file, offset };
  }

  /** For a head token in a statement that was copied to new places only, the token that it may have been. */
  originalOf({ file, offset }: Place): Place | undefined {
    return this.copies.get(file, offset);
  }

  /** Whether a head token lacks a counterpart only because the search for one was given up. */
  isUnaligned({ file, offset }: Place): boolean {
    return this.unaligned.has(file, offset);
  }

  /** Whether a head token is in a statement that came from another declaration. */
  hasMovedAlone({ file, offset }: Place): boolean {
    return this.arrivals.has(file, offset);
  }

  /** The first token of a passage that the other side lacks. */
  firstUnpaired(side: Spot["side"], passage: Passage): Spot | undefined {
    if (!this.isChanged(passage.file)) return undefined;
    const spots = tokensOf(passage).map((token) => ({ side, file: passage.file, offset: token.start }));
    return spots.find((spot) => !this.counterpart(spot));
  }

  private findMovedClauses(): [Clause, Clause][] {
    const { removed, added } = this.entries;
    const base = [...this.edited.flatMap((it) => it.clauses.matching.before), ...removed.flatMap(ownClauses)];
    if (base.length === 0) return [];
    return movedClauses(base, [
      ...this.edited.flatMap((it) => it.clauses.matching.after),
      ...added.flatMap(ownClauses),
    ]);
  }

  private linkCopies({ base, head, copies }: ClauseAlignment): void {
    const originals = groupBy(
      base.filter((clause) => copies.has(clause)),
      (clause) => clause.spelling,
    );
    for (const copy of head.filter((clause) => copies.has(clause))) {
      const original = originals.get(copy.spelling)?.[0];
      if (!original) continue;
      for (const [a, b] of tokenPairs(original, copy)) {
        this.copies.add(
          { file: copy.entry.file, start: b.start, end: b.end },
          { file: original.entry.file, offset: a.start },
        );
      }
    }
  }

  private linkTokens(base: OutlineEntry, head: OutlineEntry, pairs: readonly [Token, Token][]): void {
    for (const [a, b] of pairs) {
      this.link({ file: base.file, start: a.start, end: a.end }, { file: head.file, start: b.start, end: b.end });
    }
  }

  private link(base: Passage, head: Passage): void {
    this.maps.base.add(base, { file: head.file, offset: head.start });
    this.maps.head.add(head, { file: base.file, offset: base.start });
  }
}
