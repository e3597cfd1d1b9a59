import { signatureOf } from "../../syntax/signature.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { memberBlockOf, membersOf, type OutlineEntry, outlineOf } from "../outline.js";
import { textOf, tokensOf } from "../text.js";
import { likeness, parameterTypesOf, templateParametersOf, type Vocabulary, vocabularyOf } from "./likeness.js";
import { Matching } from "./matching.js";

export interface EntryPair {
  readonly base: OutlineEntry;
  readonly head: OutlineEntry;
  /** Whether it is now in another module or aggregate. */
  readonly moved: boolean;
}

/** The members of a pair whose texts are equal are not listed. */
export interface PairedEntries {
  readonly pairs: EntryPair[];
  readonly removed: OutlineEntry[];
  readonly added: OutlineEntry[];
  /** Those of head that a longer search might have paired, or paired otherwise. */
  readonly doubtful: OutlineEntry[];
}

/** The least likeness at which two declarations are taken for one. */
const least = { unnamed: 0.4, moved: 0.55, renamed: 0.7 } as const;

const vocabularies = new WeakMap<OutlineEntry, Vocabulary>();

function vocabulary(entry: OutlineEntry): Vocabulary {
  const known = vocabularies.get(entry) ?? vocabularyOf(tokensOf(entry));
  vocabularies.set(entry, known);
  return known;
}

function alike(base: OutlineEntry, head: OutlineEntry): number {
  return likeness(vocabulary(base), vocabulary(head));
}

function kindAndName({ declaration, name }: OutlineEntry): string {
  return `${declaration.kind} ${declaration.kind === "import" ? declaration.module : name}`;
}

function withParameters(entry: OutlineEntry): string {
  return kindAndName(entry) + parameterTypesOf(entry.declaration);
}

function tests(entry: OutlineEntry): string {
  return entry.guards.map((guard) => guard.test).join("");
}

function whenNamed(keyOf: (entry: OutlineEntry) => string): (entry: OutlineEntry) => string | undefined {
  return (entry) => (entry.name === "" && entry.declaration.kind !== "import" ? undefined : keyOf(entry));
}

function matchSiblings(base: readonly OutlineEntry[], head: readonly OutlineEntry[]): Matching<OutlineEntry> {
  return new Matching(base, head)
    .byKey((entry) => `${tests(entry)} ${entry.name} ${textOf(entry)}`)
    .byScore(
      whenNamed((entry) => tests(entry) + signatureOf(entry.declaration)),
      alike,
      0,
    )
    .byScore(
      whenNamed((entry) => `${withParameters(entry)} ${templateParametersOf(entry.declaration)}`),
      alike,
      0,
    )
    .byScore(whenNamed(withParameters), alike, 0)
    .byScore(whenNamed(kindAndName), alike, 0)
    .byScore(kindAndName, alike, least.unnamed);
}

/** Only what holds code or members is worth following to another place. */
function canMove({ declaration }: OutlineEntry): boolean {
  return ["function", "aggregate", "template", "variable", "enum"].includes(declaration.kind);
}

function matchStrays(base: readonly OutlineEntry[], head: readonly OutlineEntry[]): Matching<OutlineEntry> {
  const hasBody = ({ declaration }: OutlineEntry): boolean => "body" in declaration && declaration.body !== undefined;
  const place = (entry: OutlineEntry): string => `${entry.declaration.kind} ${entry.file.path} ${entry.parent?.name}`;
  const mutual = (a: OutlineEntry, b: OutlineEntry): number => Math.min(alike(a, b), alike(b, a));
  return new Matching(base, head)
    .byKey((entry) => (canMove(entry) ? `${entry.name} ${textOf(entry)}` : undefined))
    .byScore((entry) => (canMove(entry) ? kindAndName(entry) : undefined), mutual, least.moved)
    .byScore((entry) => (hasBody(entry) ? place(entry) : undefined), mutual, least.renamed);
}

/**
 * Finds which declaration of head each one of base became: first among its siblings, then anywhere in the change.
 * Either file of a pair may be absent.
 */
export function pairEntries(files: readonly (readonly [SourceFile?, SourceFile?])[]): PairedEntries {
  const pairs: EntryPair[] = [];
  const skimmed = new Set<OutlineEntry>();
  const partners = new Map<OutlineEntry | SourceFile, OutlineEntry | SourceFile | undefined>();
  let strays: { base: OutlineEntry[]; head: OutlineEntry[] } = { base: [], head: [] };

  const take = (matching: Matching<OutlineEntry>): void => {
    for (const [base, head] of matching.pairs) {
      partners.set(base, head);
      pairs.push({ base, head, moved: partners.get(base.parent ?? base.file) !== (head.parent ?? head.file) });
      if (memberBlockOf(base) && textOf(base) !== textOf(head)) take(matchSiblings(membersOf(base), membersOf(head)));
    }
    for (const entry of matching.before) strays.base.push(entry);
    for (const entry of matching.after) strays.head.push(entry);
    for (const entry of matching.skimmed) skimmed.add(entry);
  };

  for (const [base, head] of files) {
    if (base) partners.set(base, head);
    take(matchSiblings(base ? outlineOf(base) : [], head ? outlineOf(head) : []));
  }

  const opened = new Set<OutlineEntry>();
  const open = (entries: readonly OutlineEntry[]): OutlineEntry[] =>
    entries.flatMap((entry) => (opened.has(entry) || !opened.add(entry) ? [] : membersOf(entry)));
  for (let progress = true; progress && strays.base.length > 0 && strays.head.length > 0; ) {
    const closed = (entries: OutlineEntry[]): OutlineEntry[] =>
      entries.filter((entry) => !opened.has(entry) || !memberBlockOf(entry));
    const matching = matchStrays(closed(strays.base), closed(strays.head));
    const paired = new Set(matching.pairs.flat());
    strays = { base: strays.base.filter((it) => !paired.has(it)), head: strays.head.filter((it) => !paired.has(it)) };
    matching.before = [];
    matching.after = [];
    take(matching);
    if (paired.size > 0) continue;
    // What is left has no counterpart as a whole, though its members may have.
    const members = { base: open(strays.base), head: open(strays.head) };
    strays = { base: strays.base.concat(members.base), head: strays.head.concat(members.head) };
    progress = members.base.length + members.head.length > 0;
  }
  const doubtful = [...pairs.map(({ head }) => head), ...strays.head].filter((it) => skimmed.has(it));
  return { pairs, removed: strays.base, added: strays.head, doubtful };
}
