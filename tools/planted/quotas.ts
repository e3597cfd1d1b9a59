import type { CallRule } from "./plant.js";
import type { Order } from "./sow.js";
import type { Verdict } from "./verdict.js";

/** Many plants do not compile, and many that aim to hijack take nothing. */
const surplus = { hijack: 4, "near miss": 1.5 } as const;
const mostOfOneKind = 80;

/** How many hijacks and near misses each rule still needs. */
export class Quotas {
  readonly #open: (Order & { left: number })[];

  constructor(rules: readonly CallRule[], count: number) {
    this.#open = rules.flatMap((rule) => [
      { rule, aim: "hijack", left: count },
      { rule, aim: "near miss", left: count },
    ]);
  }

  /** What to plant next, with the kinds taking turns in case the code runs out of names. */
  orders(): Order[] {
    return Array.from({ length: mostOfOneKind }, (_, turn) =>
      this.#open.filter(({ aim, left }) => left > 0 && turn < left * surplus[aim] + 2),
    ).flat();
  }

  /** Counts a plant as what the compiler says that it is, unless there are enough of those. */
  admit({ plant, expected }: Verdict): boolean {
    const aim = expected.length > 0 ? "hijack" : "near miss";
    const quota = this.#open.find((it) => it.rule === plant.rule && it.aim === aim);
    if (!quota || quota.left === 0) return false;
    quota.left--;
    return true;
  }
}
