import { contains, isMixedIn, memberBlockOf, type OutlineEntry } from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { type Spot, tokensOf, withMixedInWords } from "../../diff/text.js";
import type { Token } from "../../syntax/tokens.js";
import type { Corpus } from "./corpus.js";
import { mayExport } from "./exports.js";
import type { Interest } from "./interest.js";
import { blameLocal, type Keyed, keyedLocalsOf, layoutOf, seenFrom, unmatched } from "./keyed-locals.js";

/** A member that a function's own struct or class gained or lost. Its values may travel anywhere. */
export interface LocalMemberChange {
  /** Undefined for a mixin, a base class or `alias this`. */
  readonly name: string | undefined;
  readonly function: OutlineEntry;
  readonly origin: Spot;
}

/** A name that the change kept, with the locals that may offer it on each side. */
interface KeptName {
  readonly token: Token;
  /** Such a name is a member or a UFCS call, which passes over local declarations. */
  readonly isAfterDot: boolean;
  readonly before: readonly Keyed[];
  readonly after: readonly Keyed[];
}

/** What the edits within functions and initializers can affect: the kept names that now stand under other locals. */
export class BodyEffects {
  readonly interests: Interest[] = [];
  readonly memberChanges: LocalMemberChange[] = [];
  private readonly locals = new Map<OutlineEntry, readonly Keyed[]>();

  constructor(
    private readonly diff: SourceDiff,
    private readonly corpus: Corpus,
  ) {
    for (const { base, head } of diff.edited.filter((it) => !memberBlockOf(it.head))) {
      // A declaration that moved as a whole is followed elsewhere.
      this.addKeptNames(base, head, tokensOf(head), false);
      this.addMemberChanges(base, head);
    }
    for (const [{ entry: base }, { entry: head, tokens }] of diff.movedClauses) {
      const isNeighbour = diff.inHead(base.file) === head.file && base.parent?.name === head.parent?.name;
      this.addKeptNames(base, head, tokens, !isNeighbour);
    }
  }

  private addKeptNames(base: OutlineEntry, head: OutlineEntry, tokens: readonly Token[], isRelocated: boolean): void {
    const { file } = head;
    for (const kept of this.keptNames(base, head, withMixedInWords(tokens))) {
      const { token, isAfterDot, before, after } = kept;
      const changed = this.changedLocal(kept);
      if (!changed && !isRelocated) continue;
      const changedHolder = isRelocated && (base.parent ?? head.parent) !== undefined;
      const mayMeetMembers = changedHolder || (head.parent && [...before, ...after].some(({ module }) => !module));
      const isUpToModules =
        [...before, ...after].every(({ kind }) => kind === "import") && (isAfterDot || !mayMeetMembers);
      if (isUpToModules && !isMixedIn(head) && !this.corpus.rivals.contest(token.text, file, base.file)) continue;
      const origin: Spot = changed ? blameLocal(this.diff, changed) : { side: "head", file, offset: token.start };
      this.interests.push({ file, span: token, names: new Set([token.text]), origin });
    }
  }

  private *keptNames(base: OutlineEntry, head: OutlineEntry, tokens: readonly Token[]): Generator<KeptName> {
    for (const [index, token] of tokens.entries()) {
      if (token.kind !== "identifier") continue;
      const place = this.diff.counterpart({ side: "head", file: head.file, offset: token.start });
      if (place?.file !== base.file || !contains(base, place.offset)) continue;
      const isAfterDot = tokens[index - 1]?.text === ".";
      const mayOffer = ({ names, kind }: Keyed): boolean =>
        (names?.includes(token.text) ?? true) && (!isAfterDot || kind === "import" || kind === "mixin");
      const before = seenFrom(place.offset, this.localsIn("base", base).filter(mayOffer));
      const after = seenFrom(token.start, this.localsIn("head", head).filter(mayOffer));
      yield { token, isAfterDot, before, after };
    }
  }

  /** The local to blame, if a name does not see the same ones on both sides. */
  private changedLocal({ token: { text: name }, before, after }: KeptName): Keyed | undefined {
    const areAlike = (matters: (local: Keyed) => boolean): boolean =>
      layoutOf(before.filter(matters)) === layoutOf(after.filter(matters));
    if (areAlike(() => true)) return undefined;
    // A declaration comes before any whole import.
    if (after.some(({ kind }) => kind === "value" || kind === "declaration") && areAlike(({ module }) => !module))
      return undefined;
    // Listing what a module exports takes parsing it, so it is left until something differs.
    const offers = ({ module, file }: Keyed): boolean =>
      module === undefined || module.split(".")[0] === name || mayExport(this.corpus.exportsOf(module, file), name);
    const changed = unmatched(before, after);
    if (areAlike((local) => !changed.includes(local) || offers(local))) return undefined;
    return changed.find(offers) ?? after.at(-1);
  }

  private addMemberChanges(base: OutlineEntry, head: OutlineEntry): void {
    const isKept = ({ side, file, setting: { aggregate } }: Keyed): boolean =>
      aggregate !== undefined && this.diff.counterpart({ side, file, offset: aggregate.start }) !== undefined;
    const membersIn = (side: Spot["side"], entry: OutlineEntry): Keyed[] =>
      this.localsIn(side, entry)
        .filter((local) => local.kind !== "import" && isKept(local))
        .map((member) => ({ ...member, key: `${member.key} ${member.tests}` }));
    for (const member of unmatched(membersIn("base", base), membersIn("head", head))) {
      this.memberChanges.push({ name: member.names?.[0], function: head, origin: blameLocal(this.diff, member) });
    }
  }

  private localsIn(side: Spot["side"], entry: OutlineEntry): readonly Keyed[] {
    const locals = this.locals.get(entry) ?? keyedLocalsOf(this.diff, side, entry);
    this.locals.set(entry, locals);
    return locals;
  }
}
