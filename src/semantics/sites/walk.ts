import type { Declaration } from "../../syntax/ast/index.js";
import { evaluationLimits } from "../limits.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { genericInstance } from "../templates/instances.js";
import type { SiteFilter } from "./filter.js";
import type { Use } from "./recorder.js";
import { Walker } from "./walker.js";

/** The instances that the program makes, or else those that it only tries. */
export function usedInstances({ instances }: TemplateSymbol): Instance[] {
  const known = [...instances.values()].filter(({ use, generic }) => use && !generic);
  const real = known.filter(({ use }) => use === "real");
  return real.length ? real : known;
}

/** What a walk is for. */
export interface Errand {
  readonly wantsAllInstances?: boolean;
  mayGoOn?(): boolean;
  record?(use: Use): void;
  /** Asked of a use that was met with unknown arguments. */
  needsInstances(use: Use): boolean;
  /** Evaluates code that may instantiate a template for these uses in it. Says whether any of it was new. */
  seek(template: TemplateSymbol, uses: readonly Use[]): boolean;
}

/** One pass over the code that a filter selects. A template is walked with unknown arguments first. */
export class Walk {
  private readonly walker: Walker;
  /** Those whose instances are needed, with the uses that need them. */
  private readonly templates = new Map<TemplateSymbol, readonly Use[]>();
  private readonly walked = new Set<Instance>();
  private readonly counts = new Map<Declaration, number>();
  private readonly needyUses: Use[] = [];
  private gaps = 0;

  constructor(
    private readonly program: Program,
    private readonly filter: SiteFilter,
    private readonly errand: Errand,
  ) {
    this.walker = new Walker({
      touches: (span, scope) => this.mayGoOn() && filter.touches(span, scope),
      wants: (name) => filter.wants(name),
      offsets: (scope) => filter.offsets(scope),
      record: (use, isConditional) => this.record(isConditional ? { ...use, isConditional } : use),
      gap: ({ generic }) => {
        if (generic) this.gaps++;
      },
      template: (symbol) => this.template(symbol),
    });
  }

  /** Gives the templates of which it walked every instance that the program is known to make. */
  run(): TemplateSymbol[] {
    const { program, templates } = this;
    const firstStep = program.steps;
    for (const file of this.filter.files()) {
      if (this.mayGoOn()) this.walker.table(tableOfModule(program.moduleOf(file)));
    }

    const { instanceSteps, instanceStepsPerStep } = evaluationLimits;
    const lastStep = program.steps + instanceSteps + (program.steps - firstStep) * instanceStepsPerStep;
    // One template's instance may make another's.
    for (let hasNews = true; hasNews; ) {
      const known = this.walked.size;
      hasNews = false;
      for (const [template, uses] of templates) {
        hasNews = this.errand.seek(template, uses) || hasNews;
        this.instances(template, lastStep);
      }
      hasNews ||= this.walked.size > known;
    }
    return [...templates.keys()].filter((template) => this.hasWalkedAll(template));
  }

  private mayGoOn(): boolean {
    return this.errand.mayGoOn?.() ?? true;
  }

  private record(use: Use): void {
    if (!this.filter.selects(use)) return;
    this.errand.record?.(use);
    if (use.scope.generic && this.errand.needsInstances(use)) this.needyUses.push(use);
  }

  private template(symbol: TemplateSymbol): void {
    const [before, gaps] = [this.needyUses.length, this.gaps];
    this.walker.instance(genericInstance(symbol));
    if (symbol.scope.generic) return;
    const uses = this.needyUses.slice(before);
    if (this.errand.wantsAllInstances || uses.length > 0 || this.gaps > gaps) this.templates.set(symbol, uses);
  }

  private instances(template: TemplateSymbol, lastStep: number): void {
    for (const instance of usedInstances(template)) {
      const listed = this.counts.get(template.declaration) ?? 0;
      // Past the budget, only a template's first instances are worth their cost.
      const allowed =
        this.program.steps > lastStep ? evaluationLimits.firstInstances : evaluationLimits.listedInstances;
      if (this.walked.has(instance) || listed >= allowed) continue;
      this.walked.add(instance);
      this.counts.set(template.declaration, listed + 1);
      this.walker.instance(instance);
    }
  }

  private hasWalkedAll({ instances }: TemplateSymbol): boolean {
    const real = [...instances.values()].filter(({ use }) => use === "real");
    return real.length > 0 && real.every((instance) => this.walked.has(instance));
  }
}
