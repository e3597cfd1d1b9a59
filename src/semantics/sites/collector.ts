import type { Declaration } from "../../syntax/ast/index.js";
import type { Selection, UsersOf } from "../bindings.js";
import { evaluationLimits } from "../limits.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import { realOwner, type Scope } from "../model/scope.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { genericInstance } from "../templates/instances.js";
import { isImplicitName, SiteFilter } from "./filter.js";
import { DistinctCalls } from "./kept-uses.js";
import type { Use } from "./recorder.js";
import { isSettled } from "./resolutions.js";
import { Walker } from "./walker.js";

/** The instances that the program makes, or else those that it only tries. */
function usedInstances({ instances }: TemplateSymbol): Instance[] {
  const known = [...instances.values()].filter(({ use, generic }) => use && !generic);
  const real = known.filter(({ use }) => use === "real");
  return real.length ? real : known;
}

type Purpose = "everything" | "selected" | "instances";

/**
 * Gathers the uses of the selected sites. A template is first walked with unknown arguments. Only if that leaves a
 * site unsettled are its instances sought, by evaluating the code that spells its name.
 */
export class Collector {
  private readonly uses: Use[] = [];
  private readonly instantiated = new Set<Declaration>();
  private readonly driven = new Set<Declaration | Instance>();
  private unsettled = 0;
  private distinctCalls: DistinctCalls | undefined;
  private searchEnd: number | undefined;

  constructor(
    private readonly program: Program,
    private readonly usersOf: UsersOf,
    /** Seeks instances also to learn whether any compiles a conditional site. */
    private readonly testsReach = false,
  ) {}

  collect(selections: readonly Selection[]): readonly Use[] {
    const filter = new SiteFilter(selections);
    if (selections.every(({ callsOnly }) => callsOnly)) this.distinctCalls = new DistinctCalls();
    const isWholeProgram = this.program.environment.sources.every((file) => filter.coversAllOf(file));
    this.walk(filter, isWholeProgram ? "everything" : "selected", 0);
    return this.uses;
  }

  /** Whether a use is in a branch of a template whose instances are all known, and was met only with unknown arguments. */
  isUnreached({ scope, isConditional }: Use): boolean {
    let inner: Scope | undefined = scope;
    while (inner && inner.owner.kind !== "instance") inner = inner.parent;
    const owner = inner?.owner;
    return Boolean(
      isConditional && owner?.kind === "instance" && owner.generic && this.instantiated.has(owner.template.declaration),
    );
  }

  private walk(filter: SiteFilter, purpose: Purpose, depth: number): void {
    const pending: TemplateSymbol[] = [];
    const firstStep = this.program.steps;
    const walker: Walker = new Walker({
      touches: (span, scope) => (purpose !== "instances" || this.maySearch()) && filter.touches(span, scope),
      wants: (name) => filter.wants(name),
      offsets: (scope) => filter.offsets(scope),
      record: (use, isConditional) => {
        if (!filter.selects(use)) return;
        const kept = isConditional ? { ...use, isConditional } : use;
        if (purpose !== "instances" && (this.distinctCalls?.isNew(kept) ?? true)) this.uses.push(kept);
        if (purpose === "everything" || !use.scope.generic) return;
        if (purpose === "instances" || (isConditional && this.testsReach) || !isSettled(use)) this.unsettled++;
      },
      template: (symbol) => {
        const before = this.unsettled;
        walker.instance(genericInstance(symbol));
        if (!symbol.scope.generic && (purpose === "everything" || this.unsettled > before)) pending.push(symbol);
      },
    });
    for (const file of filter.files()) {
      if (purpose !== "instances" || this.maySearch()) walker.table(tableOfModule(this.program.moduleOf(file)));
    }

    const walked = new Set<Instance>();
    const counts = new Map<Declaration, number>();
    const lastStep =
      this.program.steps +
      evaluationLimits.instanceSteps +
      (this.program.steps - firstStep) * evaluationLimits.instanceStepsPerStep;
    for (let count = -1; count !== walked.size + this.driven.size; ) {
      count = walked.size + this.driven.size;
      for (const template of pending) {
        if (!template.name) this.driveCarriers(template);
        else if (purpose !== "everything") this.driveSpellings(template, depth);
        for (const instance of usedInstances(template)) {
          const listed = counts.get(template.declaration) ?? 0;
          // Past the budget, only a template's first instances are worth their cost.
          const allowed =
            this.program.steps > lastStep ? evaluationLimits.firstInstances : evaluationLimits.listedInstances;
          if (walked.has(instance) || listed >= allowed) continue;
          walked.add(instance);
          counts.set(template.declaration, listed + 1);
          walker.instance(instance);
        }
      }
    }
    for (const { instances, declaration } of pending) {
      const real = [...instances.values()].filter(({ use }) => use === "real");
      if (
        real.length &&
        (purpose === "everything" || this.maySearch()) &&
        real.every((instance) => walked.has(instance))
      )
        this.instantiated.add(declaration);
    }
  }

  private maySearch(): boolean {
    this.searchEnd ??= this.program.steps + evaluationLimits.instanceSearchSteps;
    return this.program.steps <= this.searchEnd;
  }

  private driveSpellings({ name, scope, attributes, declaration }: TemplateSymbol, depth: number): void {
    if (depth >= evaluationLimits.instanceSearchDepth || this.driven.has(declaration) || !this.maySearch()) return;
    this.driven.add(declaration);
    const owner = realOwner(scope);
    // Constructors and operators are used without their names, wherever their aggregate's is.
    const names = new Set([isImplicitName(name) && owner.kind === "aggregate" ? owner.name : name]);
    const isLocal = attributes.visibility === "private" || owner.kind === "function";
    const files = new Set([scope.file, ...(isLocal ? [] : this.usersOf(scope.file, owner.kind === "aggregate"))]);
    this.walk(new SiteFilter(Array.from(files, (file) => ({ file, names }))), "instances", depth + 1);
  }

  /** A function literal learns its parameter types where the templates that it was passed to call it. */
  private driveCarriers(literal: TemplateSymbol): void {
    const isDone = (): boolean => usedInstances(literal).length > 0;
    const ignore = (): void => undefined;
    const walker = new Walker({ touches: () => !isDone(), wants: () => false, record: ignore, template: ignore });
    for (const [position, carrier] of literal.carriers.entries()) {
      if (isDone() || position >= evaluationLimits.listedInstances) return;
      if (carrier.generic || this.driven.has(carrier)) continue;
      this.driven.add(carrier);
      walker.instance(carrier);
    }
  }
}
