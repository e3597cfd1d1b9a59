import { getOrAdd } from "../../collections.js";
import type { Declaration } from "../../syntax/ast/index.js";
import type { Selection, UsersOf, WantedInstances } from "../bindings.js";
import { currentWorld } from "../engine/world.js";
import type { Scope } from "../model/scope.js";
import type { TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { SiteFilter } from "./filter.js";
import { InstanceSearch } from "./instance-search.js";
import { DistinctCalls } from "./kept-uses.js";
import type { Use } from "./recorder.js";
import { isSettled, outcomeOf } from "./resolutions.js";
import { type Goal, goalFor } from "./search-goal.js";
import { type Errand, Walk } from "./walk.js";

interface Collected {
  readonly uses: readonly Use[];
  /** The templates whose instances were all found and walked. */
  readonly exhausted: ReadonlySet<Declaration>;
}

/** Whether a use is in a branch of an exhausted template, and was met there with unknown arguments. */
function isLeftOut({ scope, isConditional }: Use, { exhausted }: Collected): boolean {
  let inner: Scope | undefined = scope;
  while (inner && inner.owner.kind !== "instance") inner = inner.parent;
  const owner = inner?.owner;
  return Boolean(
    isConditional && owner?.kind === "instance" && owner.generic && exhausted.has(owner.template.declaration),
  );
}

/** Gathers the uses of selected sites. A template's instances are sought only if unknown arguments leave one unsettled. */
export class Collector {
  private readonly finishedSearches = new Set<Declaration>();

  constructor(
    private readonly program: Program,
    private readonly usersOf: UsersOf,
  ) {}

  collect(
    selections: readonly Selection[],
    wanted: WantedInstances = () => undefined,
    needsInstances = (use: Use): boolean => !isSettled(use),
  ): Collected {
    const { program } = this;
    const filter = new SiteFilter(selections);
    const search = new InstanceSearch(program, this.usersOf, this.finishedSearches);
    const goals = new Map<TemplateSymbol, Goal>();
    const distinctCalls = selections.every(({ callsOnly }) => callsOnly) ? new DistinctCalls() : undefined;
    const uses: Use[] = [];
    const record = (use: Use): void => {
      if (distinctCalls?.isNew(use) ?? true) uses.push(use);
    };
    // Walking all sources makes every instance, but for those of function literals.
    const isWhole = currentWorld().environment.sources.every((file) => filter.coversAllOf(file));
    const errand: Errand = isWhole
      ? {
          record,
          wantsAllInstances: true,
          needsInstances: () => false,
          seek: (it) => !it.name && search.followCarriers(it),
        }
      : {
          record,
          needsInstances,
          seek: (it, needy) =>
            search.seek(
              it,
              getOrAdd(goals, it, () => goalFor(it, needy, wanted)),
            ),
        };
    const walked = new Walk(program, filter, errand).run();
    return { uses, exhausted: new Set(isWhole || search.isComplete() ? walked.map((it) => it.declaration) : []) };
  }

  /** For a conditional site that was met only with unknown arguments: whether no instance compiles it. */
  isUnreached(use: Use, collected: Collected): boolean {
    if (isLeftOut(use, collected)) return true;
    // Its instances have been sought, and a search for each such site of a large change would take minutes.
    if (outcomeOf(use).status === "undecided") return false;
    const { scope, offset, reference } = use;
    const alone = { file: scope.file, names: new Set([reference.name]), spans: [{ start: offset, end: offset + 1 }] };
    const again = this.collect([alone], undefined, (it) => it.isConditional || !isSettled(it));
    return again.uses.length > 0 && again.uses.every((it) => isLeftOut(it, again));
  }
}
