const stepsBetweenReports = 50_000;

/** Counts the expressions that are evaluated, and other work in their units. It is the only bound on a whole run, and the same on every machine. */
export class Budget {
  spent = 0;
  private ceiling: number;

  private reportedAt = 0;

  constructor(
    readonly total = Number.POSITIVE_INFINITY,
    private readonly onProgress?: (spent: number) => void,
  ) {
    this.ceiling = total;
  }

  get isSpent(): boolean {
    if (this.spent >= this.reportedAt + stepsBetweenReports) {
      this.reportedAt = this.spent;
      this.onProgress?.(this.spent);
    }
    return this.spent >= this.ceiling;
  }

  /** Lets some work have only a share of what is left. */
  withShare<Result>(share: number, work: () => Result): Result {
    const outer = this.ceiling;
    this.ceiling = this.spent + (outer - this.spent) * share;
    try {
      return work();
    } finally {
      this.ceiling = outer;
    }
  }
}
