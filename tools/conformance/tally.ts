/** How often each of some outcomes occurred. */
export class Tally<Outcome extends string> {
  readonly #counts = new Map<Outcome, number>();
  #total = 0;

  constructor(private readonly outcomes: readonly Outcome[]) {}

  get total(): number {
    return this.#total;
  }

  add(outcome: Outcome): void {
    this.#counts.set(outcome, this.count(outcome) + 1);
    this.#total++;
  }

  count(outcome: Outcome): number {
    return this.#counts.get(outcome) ?? 0;
  }

  /** Zero when nothing was counted, so that an empty run misses every floor. */
  percent(outcome: Outcome): number {
    return this.#total === 0 ? 0 : (100 * this.count(outcome)) / this.#total;
  }

  toString(): string {
    const shares = this.outcomes.map((it) => `${this.percent(it).toFixed(2)}% ${it} (${this.count(it)})`);
    return `${this.#total} calls: ${shares.join(", ")}`;
  }
}

/** Percentages of calls. */
export interface Floor {
  readonly minRight: number;
  readonly maxWrong: number;
}

export function shortfalls(tally: Pick<Tally<"right" | "wrong">, "percent">, { minRight, maxWrong }: Floor): string[] {
  return [
    ...(tally.percent("right") < minRight ? [`under ${minRight}% of the calls are right`] : []),
    ...(tally.percent("wrong") > maxWrong ? [`over ${maxWrong}% of the calls are wrong`] : []),
  ];
}
