import { groupBy } from "../../collections.js";
import type { Token } from "../../syntax/tokens.js";
import { Matching } from "./matching.js";
import { commonRuns, zip } from "./sequences.js";
import type { Clause, ClauseAlignment, Hunk } from "./statements.js";

export interface EditedTokens {
  readonly pairs: [Token, Token][];
  /** Clauses of head that differ too much from those in their place to be aligned with them. */
  readonly unaligned: Clause[];
}

function tokensIn(clauses: readonly Clause[]): Token[] {
  return clauses.flatMap((clause) => clause.tokens);
}

interface Skeletons {
  /** Spells a clause without what a rename or a new literal changes. */
  inPlace(clause: Clause): string;
  /** The same, if a name is left to know the clause by. */
  anywhere(clause: Clause): string | undefined;
}

function skeletonsOf({ base, head }: ClauseAlignment): Skeletons {
  const [before, after] = [base, head].map((clauses) => new Set(tokensIn(clauses).map(({ text }) => text)));
  const stays = ({ kind, text }: Token): boolean =>
    kind === "identifier" ? before?.has(text) === after?.has(text) : kind === "keyword" || kind === "punctuation";
  const inPlace = ({ tokens }: Clause): string => tokens.map((token) => (stays(token) ? token.text : "_")).join(" ");
  const hasName = ({ tokens }: Clause): boolean => tokens.some((token) => token.kind === "identifier" && stays(token));
  return { inPlace, anywhere: (clause) => (hasName(clause) ? inPlace(clause) : undefined) };
}

/** In order, where the two sides have equally many of a key. */
function inEqualNumbers({ base, head }: Hunk, keyOf: (clause: Clause) => string): [Clause, Clause][] {
  const others = groupBy(head, keyOf);
  return [...groupBy(base, keyOf)].flatMap(([key, clauses]) => {
    const partners = others.get(key) ?? [];
    return partners.length === clauses.length ? zip(clauses, partners) : [];
  });
}

/** A token with no paired neighbour is a coincidence. */
function alignTokens(before: readonly Token[], after: readonly Token[]): [Token, Token][] | undefined {
  return commonRuns(before, after, (token) => token.text)
    ?.filter((run) => run.length > 1)
    .flat();
}

const piece = /[\p{L}_]\p{ID_Continue}*|\S/gu;

/** The words and signs inside the unpaired literals of string mixins, which hold sites of their own. */
function mixedInPieces(clauses: readonly Clause[], paired: ReadonlySet<Token>): Token[] {
  return tokensIn(clauses.filter(({ tokens }) => tokens.some(({ text }) => text === "mixin")))
    .filter((token) => token.kind === "string" && !paired.has(token))
    .flatMap(({ text, start }) =>
      [...text.matchAll(piece)].slice(1).map(
        ({ 0: word, index }): Token => ({
          kind: "identifier",
          text: word,
          start: start + index,
          end: start + index + word.length,
        }),
      ),
    );
}

/** Pairs the tokens of a declaration's clauses that were edited, in place or along with a move. */
export function editedTokens(alignment: ClauseAlignment, paired: ReadonlySet<Clause>): EditedTokens {
  const hunks = alignment.hunks(paired);
  const [base, head] = [hunks.flatMap((hunk) => hunk.base), hunks.flatMap((hunk) => hunk.head)];
  if (base.length === 0 || head.length === 0) return { pairs: [], unaligned: [] };
  const skeleton = skeletonsOf(alignment);
  const alike = new Matching(base, head)
    .by(() => hunks.flatMap((hunk) => inEqualNumbers(hunk, skeleton.inPlace)))
    .byUniqueKey(skeleton.anywhere).pairs;

  const result: EditedTokens = { pairs: [], unaligned: [] };
  const take = (hunk: Hunk, pairs: readonly [Token, Token][] | undefined): void => {
    const taken = new Set(pairs?.flat());
    const inner = alignTokens(mixedInPieces(hunk.base, taken), mixedInPieces(hunk.head, taken));
    for (const pair of [...(pairs ?? []), ...(inner ?? [])]) result.pairs.push(pair);
    if (!pairs || !inner) for (const clause of hunk.head) result.unaligned.push(clause);
  };
  for (const [a, b] of alike) {
    const equal = zip(a.tokens, b.tokens).filter(([x, y]) => x.text === y.text);
    take({ base: [a], head: [b] }, equal);
  }
  const done = new Set(alike.flat());
  const left = (clauses: readonly Clause[]): Clause[] => clauses.filter((clause) => !done.has(clause));
  for (const hunk of hunks.map((it) => ({ base: left(it.base), head: left(it.head) }))) {
    take(hunk, alignTokens(tokensIn(hunk.base), tokensIn(hunk.head)));
  }
  return result;
}
