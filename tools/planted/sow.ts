import { groupBy } from "../../src/collections.js";
import { isWithin } from "../../src/trees/paths.js";
import { showPlace } from "../cases/case.js";
import type { Random } from "../conformance/random.js";
import type { Opening } from "./openings.js";
import type { CallRule, Plant } from "./plant.js";
import { isReportable, schemesByRule } from "./schemes/index.js";
import type { Scheme } from "./schemes/scheme.js";

export interface Order {
  readonly rule: CallRule;
  readonly aim: Scheme["aim"];
}

/** Makes plants at random openings, and never the same one twice. */
export class Sower {
  readonly #byName: ReadonlyMap<string, readonly Opening[]>;
  readonly #made = new Set<string>();
  #nextId = 1;

  constructor(
    openings: readonly Opening[],
    private readonly random: Random,
    private readonly importPath: string,
    /** Where plants may go. */
    private readonly folder = "",
  ) {
    this.#byName = groupBy(openings, ({ name }) => name);
  }

  /**
   * The plants of a batch compete for different names and in different functions, so that one compilation judges each
   * as if it were alone. A block that one opened would change the scopes of another.
   */
  batch(orders: readonly Order[]): Plant[] {
    const taken = new Set<string>();
    const callers = new Set<string>();
    // Each scheme goes through the names once in a batch, however many orders it serves.
    const untried = new Map<Scheme, string[]>();
    const fill = ({ rule, aim }: Order): Plant | undefined => {
      for (const scheme of this.random.shuffled(schemesByRule[rule].filter((it) => it.aim === aim))) {
        const names = untried.get(scheme) ?? this.random.shuffled([...this.#byName.keys()]);
        untried.set(scheme, names);
        for (let name = names.pop(); name !== undefined; name = names.pop()) {
          const plant = taken.has(name) ? undefined : this.#plant(rule, scheme, name, callers);
          if (!plant) continue;
          taken.add(name);
          return plant;
        }
      }
      return undefined;
    };
    // The few names that suit UFCS must not go to plants that any name would suit.
    const needsReceiver = ({ rule }: Order): number => Number(rule === "member-over-ufcs");
    return orders.toSorted((a, b) => needsReceiver(b) - needsReceiver(a)).flatMap((order) => fill(order) ?? []);
  }

  #plant(rule: CallRule, scheme: Scheme, name: string, callers: Set<string>): Plant | undefined {
    const { random, importPath } = this;
    const id = this.#nextId;
    for (const opening of random.shuffled(this.#byName.get(name) ?? [])) {
      const { path, openLine, closeLine } = opening.body;
      const body = showPlace({ path, line: openLine });
      if (callers.has(body) || (rule === "local-import-hazard" && !canBeStubbed(opening))) continue;
      const insertions = scheme.plant({ opening, random, id, importPath });
      if (!insertions?.every(({ path }) => isWithin(path, this.folder))) continue;
      const places = insertions.flatMap(({ path, afterLine }) => (afterLine > 0 ? `${path}:${afterLine}` : []));
      const key = [rule, scheme.name, name, ...places].join(" ");
      if (this.#made.has(key)) continue;
      this.#made.add(key);
      this.#nextId++;
      callers.add(body);
      const caller = { path, first: openLine + 1, last: closeLine - 1 };
      return { id, rule, scheme: scheme.name, name, insertions, caller, isReportable: isReportable(rule, scheme) };
    }
    return undefined;
  }
}

/** Whether the caller's body can be left out without changing its type. */
function canBeStubbed({ caller: { declaration } }: Opening): boolean {
  return declaration.role !== "function" || declaration.returnType !== undefined;
}
