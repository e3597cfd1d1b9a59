import type { Selection } from "../bindings.js";
import { evaluationLimits } from "../limits.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { genericInstance } from "../templates/instances.js";
import { SiteFilter } from "./filter.js";
import type { Use } from "./recorder.js";
import { isSettled } from "./resolutions.js";
import { Walker } from "./walker.js";

/** The instances that the program makes, or else those that it only tries. */
function usedInstances({ instances }: TemplateSymbol): Instance[] {
  const known = [...instances.values()].filter(({ use, generic }) => use && !generic);
  const real = known.filter(({ use }) => use === "real");
  return (real.length ? real : known).slice(0, evaluationLimits.listedInstances);
}

/**
 * Gathers the uses of the selected sites. A template is first walked with unknown arguments. Only if that leaves a
 * site unsettled are its instances sought, by evaluating the code that spells its name.
 */
export class Collector {
  private readonly uses: Use[] = [];
  private readonly driven = new Set<string | Instance>();
  private unsettled = 0;

  constructor(private readonly program: Program) {}

  collect(selections: readonly Selection[]): readonly Use[] {
    const filter = new SiteFilter(selections);
    const isWholeProgram = this.program.environment.sources.every((file) => filter.coversAllOf(file));
    this.walk(filter, isWholeProgram ? "everything" : "selected", 0);
    return this.uses;
  }

  private walk(filter: SiteFilter, purpose: "everything" | "selected" | "instances", depth: number): void {
    const pending: TemplateSymbol[] = [];
    const walker: Walker = new Walker({
      touches: (span, scope) => filter.touches(span, scope),
      wants: (name) => purpose !== "instances" && filter.wants(name),
      record: (use) => {
        if (!filter.selects(use)) return;
        if (purpose !== "instances") this.uses.push(use);
        if (use.scope.generic && (purpose === "instances" || !isSettled(use))) this.unsettled++;
      },
      template: (symbol) => {
        const before = this.unsettled;
        walker.instance(genericInstance(symbol));
        if (purpose === "everything" || this.unsettled > before) pending.push(symbol);
      },
    });
    for (const file of filter.files()) walker.table(tableOfModule(this.program.moduleOf(file)));
    const walked = new Set<Instance>();
    for (let count = -1; count !== walked.size + this.driven.size; ) {
      count = walked.size + this.driven.size;
      for (const template of pending) {
        if (template.scope.generic) continue;
        if (!template.name) this.driveCarriers(template);
        else if (purpose !== "everything") this.driveSpellings(template, depth);
        for (const instance of usedInstances(template))
          if (!walked.has(instance) && walked.add(instance)) walker.instance(instance);
      }
    }
  }

  private driveSpellings({ name, scope, attributes }: TemplateSymbol, depth: number): void {
    const isLocal = attributes.visibility === "private" || scope.owner.kind === "function";
    const key = isLocal ? `${scope.file.path} ${name}` : name;
    if (depth >= evaluationLimits.instanceSearchDepth || this.driven.has(key)) return;
    this.driven.add(key);
    // Constructors and operators are used without their names, wherever their aggregate's is.
    const names = new Set([
      /^(this$|op[A-Z])/.test(name) && scope.owner.kind === "aggregate" ? scope.owner.name : name,
    ]);
    const files = isLocal ? [scope.file] : this.program.environment.sources;
    this.walk(new SiteFilter(files.map((file) => ({ file, names }))), "instances", depth + 1);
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
