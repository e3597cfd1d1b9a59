import type { SourceFile } from "../../syntax/source-file.js";
import {
  contains,
  type Entry,
  entryAt,
  headerOf,
  isTemplate,
  memberBlockOf,
  membersOf,
  outlineOf,
} from "../outline.js";
import { groupBy } from "../pairing/matching.js";
import { type Passage, textOf, wordsIn } from "../text.js";
import { type Corpus, occurrences } from "./corpus.js";

/** How many declarations a type is followed through, as from a class to a subclass to a function that returns it. */
const carrierDepth = 4;

/** The declaration through which a mention of a type, or of what yields it, passes the type on. */
function carrierAt(entry: Entry, offset: number): Entry | undefined {
  const { declaration, parent } = entry;
  switch (declaration.kind) {
    case "function": {
      const yields = declaration.returnType
        ? contains(declaration.returnType, offset)
        : declaration.role === "function";
      return yields ? entry : undefined;
    }
    case "aggregate":
      return contains(headerOf(entry), offset) ? entry : undefined;
    case "aliasThis":
    case "templateMixin":
      return parent;
    case "variable":
    case "alias":
      return entry;
    default:
      return undefined;
  }
}

/** The code that may handle a value of a type: what spells it or something that yields it, and the templates used there. */
export function passagesThatHandle(type: Entry, corpus: Corpus): Passage[] {
  const passages = new Set<Entry>();
  const carriers = new Set([type]);
  let frontier = [type];
  for (let depth = 0; depth < carrierDepth; depth++) {
    const next: Entry[] = [];
    for (const carrier of frontier) {
      // A member is reached through a value of its parent, so those who see the parent stand in for its users.
      for (const file of corpus.audienceOf(carrier.file)) {
        for (const offset of corpus.spells(file, carrier.name) ? occurrences(file.text() ?? "", carrier.name) : []) {
          const entry = entryAt(file, offset);
          if (!entry || (memberBlockOf(entry) && !contains(headerOf(entry), offset))) continue;
          passages.add(entry);
          const further = carrierAt(entry, offset);
          if (further && !carriers.has(further) && carriers.add(further)) next.push(further);
          if (further && memberBlockOf(further)) passages.add(further);
        }
      }
    }
    frontier = next;
  }
  return [...new Set([...passages, ...[...passages].flatMap((passage) => templatesUsedIn(passage, corpus))])];
}

const nearbyEntries = new WeakMap<Corpus, Map<SourceFile, Map<string, Entry[]>>>();

/** By name, the templates that a file and its imports declare in the tree, and their overloads. */
function templatesNear(file: SourceFile, corpus: Corpus): Map<string, Entry[]> {
  const known = nearbyEntries.get(corpus) ?? new Map<SourceFile, Map<string, Entry[]>>();
  nearbyEntries.set(corpus, known);
  let found = known.get(file);
  if (!found) {
    const entries = corpus.neighboursOf(file).flatMap((neighbour) => outlineOf(neighbour));
    const members = outlineOf(file).flatMap((entry) => membersOf(entry));
    const byName = groupBy([...entries, ...members], (entry) => entry.name);
    found = new Map([...byName].filter(([, overloads]) => overloads.some(isTemplate)));
    known.set(file, found);
  }
  return found;
}

export function templatesUsedIn(passage: Passage, corpus: Corpus): Entry[] {
  const templates = templatesNear(passage.file, corpus);
  return [...wordsIn(textOf(passage))].flatMap((word) => templates.get(word) ?? []).filter(isTemplate);
}

/** The names among whose overloads a constraint chooses. */
export function constrainedOverloadsNear(file: SourceFile, corpus: Corpus): Set<string> {
  const isConstrained = ({ declaration }: Entry): boolean =>
    "template" in declaration && declaration.template?.constraint !== undefined;
  const sets = [...templatesNear(file, corpus)];
  return new Set(sets.filter(([, entries]) => entries.length > 1 && entries.some(isConstrained)).map(([name]) => name));
}
