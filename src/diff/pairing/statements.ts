import { groupBy } from "../../collections.js";
import type { Token } from "../../syntax/tokens.js";
import type { OutlineEntry } from "../outline.js";
import { lineAt, type Passage, spellingOf, textOf, tokensOf } from "../text.js";
import { Matching } from "./matching.js";
import { commonRuns, zip } from "./sequences.js";

/** The tokens up to a semicolon or a brace: a line as it would be under any layout. */
export interface Clause {
  readonly entry: OutlineEntry;
  readonly tokens: readonly Token[];
  readonly spelling: string;
  /** The clause that opens the block which this one is in. */
  readonly opener: Clause | undefined;
}

/** A shorter clause that leaves one function and enters another is more likely a coincidence than a move. */
const shortestMovedClause = 18;

export function clausesOf(entry: OutlineEntry, passage: Passage): Clause[] {
  const clauses: Clause[] = [];
  let opener: Clause | undefined;
  let tokens: Token[] = [];
  const close = (): Clause => {
    const clause = { entry, tokens, spelling: spellingOf(tokens), opener };
    clauses.push(clause);
    tokens = [];
    return clause;
  };
  for (const token of tokensOf(passage)) {
    tokens.push(token);
    if (token.text === ";") close();
    else if (token.text === "{") opener = close();
    else if (token.text === "}") opener = close().opener?.opener;
  }
  if (tokens.length > 0) close();
  return clauses;
}

/** Equal statements in different blocks must not be confused, so the blocks are part of the first key. */
function placedSpelling({ spelling, opener }: Clause): string {
  return opener?.opener ? `${placedSpelling(opener)} ${spelling}` : spelling;
}

function firstLineOf({ entry, tokens }: Clause): string {
  return textOf(lineAt(entry.file, tokens[0]?.start ?? 0));
}

/** The statements of which head has more than base, all in new places. Which is the old one would be a guess. */
function copiesAmong({ before, after }: Matching<Clause>): Set<Clause> {
  const inHead = groupBy(after, (clause) => clause.spelling);
  return new Set(
    [...groupBy(before, (clause) => clause.spelling)].flatMap(([spelling, old]) => {
      const now = inHead.get(spelling) ?? [];
      return now.length > old.length ? [...old, ...now] : [];
    }),
  );
}

export interface Hunk {
  readonly base: readonly Clause[];
  readonly head: readonly Clause[];
}

/** The clauses of one declaration on both sides, as far as they are paired. */
export class ClauseAlignment {
  readonly matching: Matching<Clause>;
  /** Those of both sides that kept their text, their block and their order. */
  private readonly settled: ReadonlySet<Clause>;
  readonly copies: ReadonlySet<Clause>;

  constructor(
    readonly base: readonly Clause[],
    readonly head: readonly Clause[],
  ) {
    this.matching = new Matching(base, head).by((a, b) => commonRuns(a, b, placedSpelling)?.flat() ?? []);
    this.settled = new Set(this.matching.pairs.flat());
    this.matching.byKey(placedSpelling).byUniqueKey((clause) => `${clause.spelling} ${firstLineOf(clause)}`);
    this.copies = copiesAmong(this.matching);
    const spelling = (clause: Clause): string | undefined => (this.copies.has(clause) ? undefined : clause.spelling);
    const single = (clauses: readonly Clause[]): Clause[] => clauses.filter((clause) => !this.copies.has(clause));
    this.matching
      .by((a, b) => commonRuns(single(a), single(b), (it) => it.spelling)?.flat() ?? [])
      .byUniqueKey(spelling);
  }

  /** The clauses that are still unpaired, in groups that stand between the same two settled ones. */
  hunks(paired: ReadonlySet<Clause>): Hunk[] {
    const partners = new Map(this.matching.pairs.filter(([base]) => this.settled.has(base)));
    const hunks = (clauses: readonly Clause[], anchorOf: (clause: Clause) => Clause | undefined) => {
      let anchor: Clause | undefined;
      const placed = clauses.map((clause) => {
        if (this.settled.has(clause)) anchor = anchorOf(clause);
        return { clause, anchor };
      });
      return groupBy(
        placed.filter(({ clause }) => !paired.has(clause) && !this.copies.has(clause)),
        (it) => it.anchor,
      );
    };
    const clausesIn = (hunk: readonly { clause: Clause }[] = []): Clause[] => hunk.map((it) => it.clause);
    const [before, after] = [hunks(this.base, (clause) => partners.get(clause)), hunks(this.head, (clause) => clause)];
    return [...new Set([...before.keys(), ...after.keys()])].map((anchor) => ({
      base: clausesIn(before.get(anchor)),
      head: clausesIn(after.get(anchor)),
    }));
  }
}

/** Pairs the statements that left one declaration for another. */
export function movedClauses(base: readonly Clause[], head: readonly Clause[]): [Clause, Clause][] {
  const telling = ({ spelling, opener }: Clause): string | undefined =>
    opener && spelling.length >= shortestMovedClause ? spelling : undefined;
  return new Matching(base, head).byUniqueKey(telling).pairs;
}

/** Of two clauses with one spelling, which may still differ in trailing commas. */
export function tokenPairs(base: Clause, head: Clause): [Token, Token][] {
  const noCommas = (clause: Clause): Token[] => clause.tokens.filter((token) => token.text !== ",");
  return base.tokens.length === head.tokens.length
    ? zip(base.tokens, head.tokens)
    : zip(noCommas(base), noCommas(head));
}
