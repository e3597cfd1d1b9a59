import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Token } from "../../syntax/tokens.js";
import { contains, type Entry, entryAt, isMixedIn, memberBlockOf } from "../outline.js";
import type { EntryPair } from "../pairing/pair-entries.js";
import type { SourceDiff } from "../pairing/source-diff.js";
import { type Spot, spellingOf, tokensOf, wordsIn } from "../text.js";
import type { Corpus } from "./corpus.js";
import { mayExport } from "./exports.js";
import type { Interest } from "./interest.js";
import { type Local, localsOf } from "./locals.js";

/** A member that a function's own struct or class gained or lost. Its values may travel anywhere. */
export interface LocalMemberChange {
  /** Undefined for a mixin, a base class or `alias this`. */
  readonly name: string | undefined;
  readonly function: Entry;
  readonly origin: Spot;
}

/** A local, with a key that its unchanged counterpart shares. */
interface Keyed extends Local {
  readonly side: Spot["side"];
  readonly file: SourceFile;
  readonly key: string;
  /** The same for each of its conditions. */
  readonly tests: readonly string[];
}

/** The locals that a use may see. A condition under which the use stands as well makes no difference to it. */
function seenFrom(offset: number, locals: readonly Keyed[]): Keyed[] {
  return locals.flatMap((local) => {
    const { conditions } = local.setting;
    const isOpposite = conditions.some(({ span, whole }) => contains(whole, offset) && !contains(span, offset));
    if (isOpposite || !contains(local.reach, offset)) return [];
    const shared = conditions.filter(({ span }) => contains(span, offset)).length;
    return [{ ...local, key: `${local.key} ${local.tests.slice(shared)}` }];
  });
}

function unmatched(ours: readonly Keyed[], theirs: readonly Keyed[]): Keyed[] {
  return ours.filter(({ key }) => !theirs.some((other) => other.key === key));
}

/** Imports of one scope compete, while one in an inner scope hides the others. */
function layoutOf(locals: readonly Keyed[]): string {
  return locals.map(({ key, setting }, at) => `${key} ${setting.scope === locals[at - 1]?.setting.scope}`).join();
}

/** A test, and the local declarations that it reads. */
function withConstants(entry: Entry, test: Span): string {
  const spell = ({ start, end }: Span): string => spellingOf(tokensOf({ file: entry.file, start, end }));
  const words = wordsIn(spell(test));
  const read = localsOf(entry).filter(({ names, reach }) => contains(reach, test.start) && words.has(names?.[0] ?? ""));
  return [test, ...read.map(({ span }) => span)].map(spell).join();
}

/** What the edits within functions and initializers can affect: the kept names that now stand under other locals. */
export class BodyEffects {
  readonly interests: Interest[] = [];
  readonly memberChanges: LocalMemberChange[] = [];
  private readonly keyed = new Map<Entry, readonly Keyed[]>();

  constructor(
    private readonly diff: SourceDiff,
    private readonly corpus: Corpus,
  ) {
    for (const edit of diff.edited.filter(({ head }) => !memberBlockOf(head))) {
      this.addKeptNames(edit.head, tokensOf(edit.head), edit.base);
      this.addMemberChanges(edit);
    }
    for (const [base, head] of diff.movedClauses) this.addKeptNames(head.entry, head.tokens, base.entry);
  }

  private addKeptNames(head: Entry, tokens: readonly Token[], base: Entry): void {
    const { file } = head;
    const isNeighbour = this.areNeighbours(base, head);
    for (const [index, token] of tokens.entries()) {
      const here: Spot = { side: "head", file, offset: token.start };
      const place = token.kind === "identifier" ? this.diff.counterpart(here) : undefined;
      if (place?.file !== base.file || !contains(base, place.offset)) continue;
      // After a dot a name is a member or a UFCS call, which passes over local declarations.
      const isAfterDot = tokens[index - 1]?.text === ".";
      const mayOffer = (local: Keyed): boolean =>
        (local.names?.includes(token.text) ?? true) &&
        (!isAfterDot || local.kind === "import" || local.kind === "mixin");
      const before = seenFrom(place.offset, this.localsIn("base", base).filter(mayOffer));
      const after = seenFrom(token.start, this.localsIn("head", head).filter(mayOffer));
      const origin = this.changeBetween(before, after, token.text) ?? (isNeighbour ? undefined : here);
      if (!origin) continue;
      // A selective import in a method also hides members, which are not listed here.
      const isSupplied = ({ kind, module }: Keyed): boolean =>
        kind === "import" && (module !== undefined || isAfterDot || !head.parent);
      const isUpToModules = (isNeighbour || isAfterDot || !(base.parent || head.parent)) && !isMixedIn(head);
      const hasOnlyImports = isUpToModules && [...before, ...after].every(isSupplied);
      if (hasOnlyImports && !this.corpus.rivals.contest(token.text, file, base.file)) continue;
      this.interests.push({ file, span: token, names: new Set([token.text]), origin });
    }
  }

  /** Whether the same declarations surround both. A declaration that moved as a whole is followed elsewhere. */
  private areNeighbours(base: Entry, head: Entry): boolean {
    if (this.diff.edited.some((edit) => edit.base === base && edit.head === head)) return true;
    return this.diff.inHead(base.file) === head.file && base.parent?.name === head.parent?.name;
  }

  /** The local to blame, if a name does not see the same ones on both sides. */
  private changeBetween(before: readonly Keyed[], after: readonly Keyed[], name: string): Spot | undefined {
    if (layoutOf(before) === layoutOf(after)) return undefined;
    // A declaration comes before any whole import.
    const declared = [before, after].map((locals) => layoutOf(locals.filter(({ module }) => module === undefined)));
    if (declared[0] === declared[1] && after.some(({ kind }) => kind === "declaration")) return undefined;
    // Listing what a module exports takes parsing it, so it is left until something differs.
    const offers = ({ module, file }: Keyed): boolean =>
      module === undefined || module.split(".")[0] === name || mayExport(this.corpus.exportsOf(module, file), name);
    const idle = [...unmatched(after, before), ...unmatched(before, after)].filter((local) => !offers(local));
    const [old, now] = [before, after].map((locals) => locals.filter((local) => !idle.includes(local)));
    if (!old || !now || layoutOf(old) === layoutOf(now)) return undefined;
    const changed = unmatched(now, old).at(-1) ?? unmatched(old, now).at(-1) ?? now.at(-1);
    return changed && this.spotOf(changed);
  }

  private addMemberChanges({ base, head }: EntryPair): void {
    const isKeptMember = ({ side, file, setting: { aggregate } }: Keyed): boolean =>
      aggregate !== undefined && this.diff.counterpart({ side, file, offset: aggregate.start }) !== undefined;
    const withTests = (member: Keyed): Keyed => ({ ...member, key: `${member.key} ${member.tests}` });
    const before = this.localsIn("base", base).filter(isKeptMember).map(withTests);
    const after = this.localsIn("head", head).filter(isKeptMember).map(withTests);
    for (const member of [...unmatched(after, before), ...unmatched(before, after)]) {
      if (member.kind === "import") continue;
      this.memberChanges.push({ name: member.names?.[0], function: head, origin: this.spotOf(member) });
    }
  }

  private localsIn(side: Spot["side"], entry: Entry): readonly Keyed[] {
    const keyed = this.keyed.get(entry) ?? localsOf(entry).map((local) => this.withKey(side, entry, local));
    this.keyed.set(entry, keyed);
    return keyed;
  }

  /** A declaration that is written in place of another of its name has that one's key. */
  private withKey(side: Spot["side"], entry: Entry, local: Local): Keyed {
    const { file } = entry;
    const { kind, names, form, offset, span, setting } = local;
    const place = this.diff.counterpart({ side, file, offset });
    const identity = place && kind !== "import" ? (side === "head" ? offset : place.offset) : "";
    const text = names || kind === "import" ? "" : spellingOf(tokensOf({ file, start: span.start, end: span.end }));
    const tests = setting.conditions.map(({ test, isTrue }) => `${isTrue} ${withConstants(entry, test)}`);
    return { ...local, side, file, tests, key: [kind, names, form, identity, text].join(" ") };
  }

  private spotOf({ side, file, offset, span, setting }: Keyed): Spot {
    const own: Spot = { side, file, offset };
    if (!this.diff.counterpart(own)) return own;
    const edits = [span, ...setting.conditions.map(({ test }) => test)].flatMap(
      ({ start, end }) => this.diff.firstUnpaired(side, { file, start, end }) ?? [],
    );
    const entry = entryAt(file, offset);
    return edits[0] ?? (entry && this.diff.firstUnpaired(side, { ...entry, end: offset })) ?? own;
  }
}
