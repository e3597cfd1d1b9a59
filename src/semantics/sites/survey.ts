import { getOrAdd, memoised } from "../../collections.js";
import type { Declaration, Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { SpanSet } from "../../syntax/span-set.js";
import { tieToWorld } from "../engine/frames.js";
import { evaluationLimits } from "../limits.js";
import { tableOfModule } from "../lookup/table-lookup.js";
import { flatten } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { type Omission, overBudget, type Reach } from "../reach.js";
import { genericInstance } from "../templates/instances.js";
import { Carriers } from "./carriers.js";
import type { Evaluation } from "./evaluation.js";
import { SiteFilter } from "./filter.js";
import { waysToTemplates } from "./template-ways.js";
import { type Standing, Walker } from "./walker.js";

/** An instance, and how the program comes to make it. */
interface Made extends Standing {
  readonly instance: Instance;
  readonly isSpeculative: boolean;
  /** It is a mixin's, so all of it is part of the code that mixes it in. */
  readonly isMixedIn: boolean;
  readonly maker: Made | undefined;
  readonly depth: number;
}

/** What the code in a reach uses, in every instance that it makes. */
export interface Surveyed {
  /** Of the files that have sites, and whether each has read something altered. */
  readonly evaluations: ReadonlyMap<Evaluation, boolean>;
  /** The code that has, in some instance. */
  readonly altered: ReadonlyMap<SourceFile, SpanSet>;
  /** The code that has not, in some instance with known arguments. */
  readonly unaltered: ReadonlyMap<SourceFile, SpanSet>;
  readonly omissions: readonly Omission[];
  /** Those that the code makes, or else those that it only tries. If the reach holds any of them, only those. */
  instancesOf(template: Declaration): readonly Instance[];
  /** Whether the code makes instances of this template, and all of them were resolved. */
  isExhausted(template: Declaration): boolean;
}

function repeats(made: Made): number {
  let count = 0;
  for (let maker: Made | undefined = made; maker; maker = maker.maker) {
    if (maker.isConditional && maker.instance.template.declaration === made.instance.template.declaration) count++;
  }
  return count;
}

/** The code that names an overload set is affected when the set is, but none of the set's old members need be. */
function isGivenFunction({ arguments: given }: Instance): boolean {
  return flatten(given).some(({ kind }) => kind === "overloads");
}

/** The walk of the outer template with unknown arguments has shown what holds for all instances of such a one. */
function isInKnownInstance({ scope }: TemplateSymbol): boolean {
  if (scope.generic || scope.mixin) return false;
  let { owner } = scope;
  while (owner.kind !== "module" && owner.kind !== "instance") owner = owner.scope.owner;
  return (
    owner.kind === "instance" && !(owner.template.declaration.kind === "template" && owner.template.declaration.isMixin)
  );
}

const filterOf = memoised(({ selections }: Reach) => new SiteFilter(selections));

/** Walks a reach, and then each instance that it has seen made, as the compiler would. */
class Survey implements Surveyed {
  readonly evaluations = new Map<Evaluation, boolean>();
  readonly altered = new Map<SourceFile, SpanSet>();
  readonly unaltered = new Map<SourceFile, SpanSet>();
  readonly omissions: Omission[] = [];
  /** Most code comes by once for each instance. */
  private readonly noted = { altered: new Set<Span>(), unaltered: new Set<Span>() };
  private readonly filter: SiteFilter;
  private readonly carriers: Carriers;
  private readonly ways: Carriers;
  private readonly walkers: Readonly<Record<"selected" | "whole", Walker>>;
  private readonly made = new Map<Declaration, Set<Instance>>();
  private readonly walked = new Set<Instance>();
  private readonly real = new Set<Declaration>();
  private readonly incomplete = new Set<Declaration>();
  private readonly pending: Made[] = [];
  private readonly tried: Made[] = [];
  private maker: Made | undefined;

  constructor(
    private readonly program: Program,
    private readonly reach: Reach,
  ) {
    this.filter = filterOf(reach);
    this.carriers = new Carriers(({ scope, offset }) => reach.isAffected(scope.file, offset));
    this.ways = waysToTemplates(
      ({ declaration, scope }) => reach.hasSites(scope.file) && this.filter.touches(declaration, scope),
      reach.hasSites,
    );
    this.walkers = {
      selected: this.walkerOf((span, scope) => this.filter.touches(span, scope)),
      whole: this.walkerOf(() => true),
    };
  }

  run(sources: ReadonlySet<SourceFile>): this {
    for (const file of this.filter.files()) {
      if (!sources.has(file)) continue;
      this.walkers.selected.table(tableOfModule(this.program.moduleOf(file)));
      this.walkPending();
    }
    // A template that is only tried has nothing else to speak for it.
    for (const made of this.tried) {
      const { template } = made.instance;
      if (this.real.has(template.declaration)) continue;
      if (this.reach.hasSites(template.scope.file)) this.admit(made);
      this.walkPending();
    }
    return this;
  }

  instancesOf(template: Declaration): readonly Instance[] {
    const all = [...(this.made.get(template) ?? [])];
    const walked = all.filter((instance) => this.walked.has(instance));
    return walked.length > 0 ? walked : all;
  }

  isExhausted(template: Declaration): boolean {
    const isComplete = !this.omissions.some(({ isOverBudget }) => isOverBudget);
    return isComplete && this.real.has(template) && !this.incomplete.has(template);
  }

  private walkerOf(touches: (span: Span, scope: Scope) => boolean): Walker {
    const walker: Walker = new Walker({
      touches,
      hasSites: this.reach.hasSites,
      mayEnter: (span, scope) => this.isWithinBudget(span, scope),
      evaluated: (evaluation, code, scope, standing) => {
        this.noteEvaluation(evaluation, code, scope, standing);
        for (const { instance, isSpeculative } of evaluation.instantiations)
          this.note(instance, isSpeculative, standing, false);
      },
      mixedIn: (instance, standing) => this.note(instance, false, standing, true),
      template: (symbol) => {
        if (this.reach.hasSites(symbol.scope.file) && !isInKnownInstance(symbol))
          walker.instance(genericInstance(symbol));
      },
      unexpanded: (span, scope, { reason }) => {
        if (!scope.vague && this.reach.hasSites(scope.file)) this.omit(span, scope, reason, false);
      },
    });
    return walker;
  }

  private noteEvaluation(evaluation: Evaluation, code: Span, scope: Scope, { isAltered }: Standing): void {
    const { file, mixin, generic } = scope;
    if (file.origin === "stdlib") return;
    if (this.reach.hasSites(file))
      this.evaluations.set(evaluation, isAltered || this.evaluations.get(evaluation) === true);
    const spans = isAltered ? this.altered : generic ? undefined : this.unaltered;
    const [span, noted] = [mixin?.span ?? code, isAltered ? this.noted.altered : this.noted.unaltered];
    if (!spans || noted.has(span)) return;
    noted.add(span);
    getOrAdd(spans, file, () => new SpanSet()).addAll([span]);
  }

  private isWithinBudget(span: Span, scope: Scope): boolean {
    if (!this.program.budget.isSpent) return true;
    tieToWorld();
    this.omit(span, scope, overBudget.reason, true);
    return false;
  }

  private omit(span: Span, scope: Scope, reason: string, isOverBudget: boolean): void {
    const { start, end } = scope.mixin?.span ?? span;
    this.omissions.push({ file: scope.file, start, end, reason, isOverBudget });
  }

  private note(instance: Instance, isTried: boolean, { isConditional, isAltered }: Standing, isMixedIn: boolean): void {
    if (instance.generic) return;
    const { maker } = this;
    // A function literal gets its parameter types while overloads are tried.
    const isSpeculative = (isTried && instance.template.name !== "") || (maker?.isSpeculative ?? false);
    const made = {
      instance,
      isSpeculative,
      isConditional,
      isAltered,
      isMixedIn,
      maker,
      depth: (maker?.depth ?? 0) + 1,
    };
    if (isSpeculative && !isMixedIn && instance.template.name) this.tried.push(made);
    else this.admit(made);
  }

  private admit(made: Made): void {
    const { instance, isSpeculative } = made;
    const known = getOrAdd(this.made, instance.template.declaration, () => new Set<Instance>());
    if (known.has(instance)) return;
    known.add(instance);
    if (!isSpeculative) this.real.add(instance.template.declaration);
    this.pending.push(made);
  }

  private walkPending(): void {
    for (const made of this.pending) {
      this.maker = made;
      this.walk(made);
    }
    this.pending.length = 0;
    this.maker = undefined;
  }

  private walk(made: Made): void {
    const { instance, isMixedIn, isConditional, depth } = made;
    const { declaration, scope } = instance.template;
    const isWhole =
      isMixedIn || this.carriers.has(instance) || (this.reach.hasSites(scope.file) && isGivenFunction(instance));
    if (!isWhole && !this.filter.touches(declaration, scope)) return;
    // A library's code matters only for the instances that it makes of our templates.
    if (!isMixedIn && !this.reach.hasSites(scope.file) && !this.ways.has(instance)) return;
    if (
      depth > evaluationLimits.nestedInstances ||
      (isConditional && repeats(made) > evaluationLimits.doubtfulRecursion)
    ) {
      this.incomplete.add(declaration);
      if (this.reach.hasSites(scope.file))
        this.omit(declaration, scope, "its instances make one another without an end that could be found", false);
    } else if (this.isWithinBudget(declaration, scope)) {
      const walker = this.walkers[isWhole ? "whole" : "selected"];
      this.walked.add(instance);
      if (this.reach.hasSites(scope.file) && !isInKnownInstance(instance.template))
        walker.instance(genericInstance(instance.template));
      walker.instance(instance, made.isAltered);
    }
  }
}

export function survey(program: Program, reach: Reach, sources: readonly SourceFile[]): Surveyed {
  return new Survey(program, reach).run(new Set(sources));
}
