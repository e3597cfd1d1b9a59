import type { Hook, LibraryCall } from "../bindings.js";
import { alteredReadCount } from "../engine/frames.js";
import { queryByName } from "../engine/query.js";
import { inThisWorld } from "../engine/world.js";
import { evaluationLimits } from "../limits.js";
import { qualifiedName } from "../model/names.js";
import type { FunctionSymbol } from "../model/symbols.js";
import type { Reach } from "../reach.js";
import { Carriers } from "./carriers.js";
import type { Evaluation } from "./evaluation.js";
import { keyOfUse, type Use } from "./recorder.js";
import { resolutionOf } from "./resolutions.js";
import { targetOf } from "./targets.js";
import { Walker } from "./walker.js";

/** The functions that a body calls, each with whether it does so only under conditions that we cannot evaluate. */
const calleesOf = queryByName(
  (caller: FunctionSymbol, hasSites: Reach["hasSites"]): ReadonlyMap<FunctionSymbol, boolean> => {
    const found = new Map<FunctionSymbol, boolean>();
    const walker: Walker = new Walker({
      touches: () => true,
      hasSites,
      mixedIn: (instance) => walker.instance(instance),
      evaluated: ({ callees }, _code, _scope, { isConditional }) => {
        for (const callee of callees) found.set(callee, isConditional && found.get(callee) !== false);
      },
    });
    walker.function(caller);
    return found;
  },
);

interface Step {
  readonly symbol: FunctionSymbol;
  readonly caller: Step | undefined;
  readonly depth: number;
}

function wayTo({ caller }: Step): Hook["way"] {
  return caller ? [...wayTo(caller), targetOf(caller.symbol)] : [];
}

/** Follows a library's code for as long as it has been handed something of ours. */
class HookSearch {
  private readonly ours = new Carriers(({ scope }) => scope.file.origin === "tree");
  private readonly affected: Carriers;
  private readonly changedTypes: Carriers;
  private readonly altered = new Set<FunctionSymbol>();
  private readonly known = new Map<FunctionSymbol, readonly Hook[] | undefined>();

  constructor(private readonly reach: Reach) {
    this.affected = new Carriers(({ scope, offset }) => reach.isAffected(scope.file, offset));
    this.changedTypes = new Carriers(
      ({ kind, scope: { file, module }, offset }) =>
        kind === "aggregate" &&
        module.program.alterations?.namesIn(file) !== undefined &&
        reach.isAffected(file, offset),
    );
  }

  /** Whether the change affects a library's instance, or what it was handed. */
  mayDiffer(callee: FunctionSymbol): boolean {
    const { scope, offset } = callee;
    return this.leadsOn(callee) && (this.affected.enclose(scope) || this.reach.isAffected(scope.file, offset));
  }

  private leadsOn({ scope }: FunctionSymbol): boolean {
    return !this.reach.hasSites(scope.file) && !scope.generic && this.ours.enclose(scope);
  }

  hooksOf(entry: FunctionSymbol): readonly Hook[] | undefined {
    const before = alteredReadCount();
    const hooks = this.known.get(entry) ?? this.search(entry);
    if (alteredReadCount() > before) this.altered.add(entry);
    this.known.set(entry, hooks);
    return hooks;
  }

  /** Whether the library's code behind a call reads anything altered, or could not be followed. */
  readsAltered(entry: FunctionSymbol): boolean {
    return this.hooksOf(entry) === undefined || this.altered.has(entry);
  }

  /** Breadth first, and the sure calls before the others, so that each hook gets its shortest sure way if it has one. */
  private search(entry: FunctionSymbol): Hook[] | undefined {
    // The embedded index has no bodies.
    if (entry.scope.file.text() === undefined && this.changedTypes.enclose(entry.scope)) return undefined;
    const hooks: Hook[] = [];
    const seen = new Set<FunctionSymbol>();
    const sure: Step[] = [{ symbol: entry, caller: undefined, depth: 0 }];
    const doubtful: Step[] = [];
    for (const steps of [sure, doubtful]) {
      for (const step of steps) {
        const { symbol, caller, depth } = step;
        if (seen.has(symbol)) continue;
        seen.add(symbol);
        if (this.leadsOn(symbol)) {
          if (symbol.scope.module.program.budget.isSpent) return undefined;
          // Templates under an undecided condition may instantiate one another for ever.
          if (depth > evaluationLimits.nestedInstances) return undefined;
          for (const [callee, isConditional] of calleesOf(symbol, this.reach.hasSites))
            (isConditional ? doubtful : steps).push({ symbol: callee, caller: step, depth: depth + 1 });
        } else if (caller && this.isHook(symbol, caller.symbol)) {
          hooks.push({ target: targetOf(symbol), way: wayTo(step), isSure: steps === sure });
        }
      }
    }
    return hooks;
  }

  /** In a dependent's check the library is in the tree too, and its calls of its own helpers are no hooks. */
  private isHook({ scope: { file }, declaration }: FunctionSymbol, caller: FunctionSymbol): boolean {
    const isCalledFromOutside = this.reach.hasSites(file) || caller.scope.file.origin !== "tree";
    return file.origin === "tree" && declaration.role !== "literal" && isCalledFromOutside;
  }
}

function libraryCallOf(use: Use, callee: FunctionSymbol, search: HookSearch, isAltered: boolean): LibraryCall {
  const { scope, offset, span, reference, writtenName, implied } = use;
  return {
    file: scope.file,
    offset,
    key: keyOfUse(use),
    name: writtenName ?? reference.name,
    operation: implied?.operation,
    span: { start: span.start, end: span.end },
    isCall: true,
    enclosing: qualifiedName(scope.owner),
    resolution: inThisWorld(() => resolutionOf(use)),
    isAltered: inThisWorld(() => isAltered || search.readsAltered(callee)),
    hooks: inThisWorld(() => search.hooksOf(callee)),
  };
}

/** The calls in some code of a library's template whose instance the change may affect. */
export function libraryCalls(evaluations: ReadonlyMap<Evaluation, boolean>, reach: Reach): LibraryCall[] {
  const search = new HookSearch(reach);
  const calls: LibraryCall[] = [];
  for (const [{ uses, callees }, isAltered] of evaluations) {
    if (!callees.some((callee) => search.mayDiffer(callee))) continue;
    for (const use of uses) {
      const { choice } = use.applied;
      const callee = choice?.status === "chosen" && !use.scope.generic ? choice.left[0]?.symbol : undefined;
      if (callee && callees.includes(callee) && search.mayDiffer(callee))
        calls.push(libraryCallOf(use, callee, search, isAltered));
    }
  }
  return calls;
}
