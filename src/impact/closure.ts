import { getOrAdd } from "../collections.js";
import { headerOf, isTemplate, memberBlockOf, type OutlineEntry, outlineOf, siblingsOf } from "../diff/outline.js";
import type { Budget } from "../semantics/engine/budget.js";
import { type Omission, overBudget } from "../semantics/reach.js";
import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import { declaredNames, patternNames } from "../syntax/summary/declared-names.js";
import { anyName, mentionsIn } from "../syntax/summary/mentions.js";
import type { Step } from "../syntax/summary/steps.js";
import { flowThrough, type MarkOf, passedOn, read } from "./body-flow.js";
import { MarkedDeclarations, type Surroundings } from "./declarations.js";
import { hasInferredType, isInTemplate, isMixin, isPrivate, isPrivateMethod, isUnnamed } from "./entry-facts.js";
import { Impact } from "./impact.js";
import { MarkedNames } from "./marked-names.js";
import { Effect, evident, joined, type Mark, only, withEffects } from "./marks.js";
import { mentionsOf } from "./summary.js";
import type { NameScope } from "./versions.js";

/** Says whether some code has read anything altered. Undefined if no build or instance compiles it. */
export type Reads = (file: SourceFile, code: Span) => boolean | undefined;

/** A declaration that mentions something affected, and would pass that on widely. */
interface Suspect {
  readonly code: Span;
  readonly mark: Mark;
}

/** Reading so many characters of a declaration takes about as long as evaluating an expression. */
const charactersPerStep = { first: 8, again: 200 } as const;

function isCondition({ declaration: { kind } }: OutlineEntry): boolean {
  return kind === "conditionalDeclaration" || kind === "staticForeachDeclaration";
}

/**
 * Finds all code that can read something that a change has altered. Code reads only what it mentions, what those
 * declarations mention in turn, and the members of what they give it. So a declaration that mentions a marked name is
 * marked itself, and a marked member marks its aggregate. That last step, and the one from a condition to all that it
 * guards, reach so far that they wait for `confirm`.
 */
export class Closure {
  readonly impact = new Impact();
  readonly names: MarkedNames;
  readonly declarations: MarkedDeclarations;
  private readonly wholes = new Set<OutlineEntry>();
  private readonly givenSteps = new Map<OutlineEntry, Map<Step, Mark>>();
  private readonly suspects = new Map<OutlineEntry, Suspect>();
  private readonly confirmed = new Set<OutlineEntry>();
  private readonly charged = new Set<OutlineEntry>();
  private readonly pending = new Set<OutlineEntry>();

  constructor(
    private readonly around: Surroundings,
    private readonly budget: Budget,
  ) {
    this.names = new MarkedNames(around.corpus, around.versions, (entry) => this.pending.add(entry));
    this.declarations = new MarkedDeclarations(around, this.names, this.impact, this);
  }

  get hasSuspects(): boolean {
    return this.suspects.size > 0;
  }

  /** From syntax alone, and breadth first, so that the code nearest to the change comes first. */
  spread(): void {
    this.names.isSpreading = true;
    for (const entry of this.pending) {
      if (this.budget.isSpent) return;
      this.pending.delete(entry);
      if (!this.wholes.has(entry)) this.examine(entry);
    }
  }

  /** The code at which the budget ended the search. */
  unfollowed(): Omission[] {
    const left = [...this.pending].filter((entry) => !this.wholes.has(entry));
    return left.map(({ file, start, end }) => ({ file, start, end, ...overBudget }));
  }

  /** Marks the suspects that are not known to be clear. Says whether there were any. */
  confirm(reads: Reads): boolean {
    const guilty = [...this.suspects].filter(
      ([{ file }, { code, mark }]) => reads(file, code) ?? Boolean(mark.effects & (Effect.meaning | Effect.contents)),
    );
    for (const [entry, { mark }] of guilty) {
      this.suspects.delete(entry);
      this.confirmed.add(entry);
      if (isCondition(entry) || memberBlockOf(entry) || isMixin(entry)) this.markWhole(entry, mark);
      else this.declarations.mark(entry, withEffects(mark, Effect.meaning));
    }
    return guilty.length > 0;
  }

  /** Any of its sites may bind differently, and so may the code that uses it. */
  markWhole(entry: OutlineEntry, cause: Mark): void {
    if (this.wholes.has(entry)) return;
    this.wholes.add(entry);
    const isType = ["aggregate", "template", "enum"].includes(entry.declaration.kind);
    const mark = withEffects(cause, isType ? evident : Effect.meaning | passedOn(cause).effects);
    this.resolveAgain(entry, entry, mark);
    this.declarations.mark(entry, mark);
    this.markBody(entry, withEffects(mark, Effect.result | Effect.body));
    if (!isCondition(entry)) return;
    const { declaration } = entry;
    const condition = declaration.kind === "conditionalDeclaration" ? declaration.condition : undefined;
    for (const name of condition?.kind === "staticIf" ? patternNames(condition.expression) : [])
      this.names.mark(entry.parent ?? entry.file, name, mark);
    for (const sibling of siblingsOf(entry))
      if (sibling.guards.some((guard) => guard.declaration === declaration)) this.markWhole(sibling, mark);
  }

  /** Any name in it may mean something else. */
  markScope(scope: NameScope, mark: Mark): void {
    for (const version of this.around.versions.of(scope))
      for (const entry of "declaration" in version ? [version] : outlineOf(version)) this.markWhole(entry, mark);
  }

  /** A module that is not found may have any of its names. What follows from those is unknown, so it goes no further. */
  doubtScope(scope: NameScope, mark: Mark): void {
    for (const version of this.around.versions.of(scope))
      for (const entry of "declaration" in version ? [version] : outlineOf(version))
        this.impact.resolveAgain(entry.file, entry, mark);
  }

  markStep(entry: OutlineEntry, step: Step, mark: Mark): void {
    getOrAdd(
      getOrAdd(this.givenSteps, entry, () => new Map<Step, Mark>()),
      step,
      () => mark,
    );
    this.pending.add(entry);
  }

  /** Its body may do something else, which shows only where the compiler looks into it. */
  markBody(entry: OutlineEntry, carried: Mark): void {
    const isInferred = entry.declaration.kind === "function" && (isInTemplate(entry) || hasInferredType(entry));
    const mark = only(carried, isInferred ? Effect.result | Effect.body : Effect.result);
    if (mark) this.declarations.mark(entry, mark);
  }

  /** In a template, that is for all of its instances. */
  resolveAgain(entry: OutlineEntry, code: Span, mark: Mark): void {
    this.impact.resolveAgain(entry.file, code, mark);
    if (isInTemplate(entry)) this.declarations.markUsers(entry, mark);
  }

  private suspect(entry: OutlineEntry, code: Span, mark: Mark): void {
    if (!this.confirmed.has(entry))
      this.suspects.set(entry, { code, mark: joined(this.suspects.get(entry)?.mark, mark) ?? mark });
  }

  /** What a module declares is only sought by its name, which is cheap. A member would mark its aggregate. */
  private passOn(entry: OutlineEntry, mark: Mark, code: Span = entry): void {
    const waits = entry.parent !== undefined && !isPrivateMethod(entry) && !isUnnamed(entry);
    const sure = waits ? only(mark, Effect.contents) : mark;
    if (sure) this.declarations.mark(entry, sure);
    if (waits && mark.effects & ~Effect.contents) this.suspect(entry, code, mark);
  }

  private charge(entry: OutlineEntry): void {
    const { start, end } = memberBlockOf(entry) ? headerOf(entry) : entry;
    this.budget.spent += Math.ceil(
      (end - start) / (this.charged.has(entry) ? charactersPerStep.again : charactersPerStep.first),
    );
    this.charged.add(entry);
  }

  private examine(entry: OutlineEntry): void {
    this.charge(entry);
    const markOf = this.names.seenFrom(entry);
    const { noticed, carried } = read(mentionsOf(entry), markOf);
    const { kind } = entry.declaration;
    if (kind === "import") this.examineImport(entry, markOf);
    else if (kind === "function" && (noticed || this.givenSteps.has(entry))) this.examineFunction(entry, markOf);
    else if (noticed && isMixin(entry) && !isInTemplate(entry)) this.examineMixin(entry, markOf);
    else if (noticed && kind === "aliasThis") this.examineAliasThis(entry, noticed);
    else if (noticed) this.examineDeclaration(entry, noticed);
    if (carried && kind !== "import") this.markBody(entry, carried);
  }

  private examineDeclaration(entry: OutlineEntry, noticed: Mark): void {
    const code = headerOf(entry);
    this.resolveAgain(entry, code, noticed);
    const holds = only(noticed, Effect.contents);
    if (holds && (memberBlockOf(entry) || isMixin(entry))) this.markWhole(entry, holds);
    else if (isCondition(entry) || memberBlockOf(entry) || isMixin(entry)) this.suspect(entry, code, noticed);
    else this.passOn(entry, passedOn(noticed));
  }

  /** It evaluates nothing, so only what its member is matters. */
  private examineAliasThis(entry: OutlineEntry, noticed: Mark): void {
    const mark = only(noticed, evident);
    if (mark) this.declarations.mark(entry, mark);
  }

  /** The names that it picks are marked in its file already, but not what it calls them, nor for others. */
  private examineImport(entry: OutlineEntry, markOf: MarkOf): void {
    const { declaration, parent, file } = entry;
    const mentions = mentionsOf(entry);
    const mark = mentions.reduce<Mark | undefined>((all, it) => joined(all, markOf(it)), undefined);
    if (!mark || declaration.kind !== "import") return;
    const renames = declaration.rename !== undefined || declaration.bindings?.some(({ rename }) => rename);
    if (!parent && (renames || !isPrivate(entry))) this.declarations.mark(entry, mark);
    // In an aggregate, they are members.
    const marked = renames ? declaredNames(declaration) : mentions.filter(markOf).map(({ name }) => name);
    for (const name of parent ? marked : []) {
      if (isPrivate(entry)) this.names.mark(file, name, mark);
      else this.names.markNear(file, name, mark);
    }
  }

  private examineFunction(entry: OutlineEntry, markOf: MarkOf): void {
    const { affected, signature, result } = flowThrough(entry, markOf, this.givenSteps.get(entry));
    for (const span of affected) this.resolveAgain(entry, span, span.mark);
    const first = affected[0]?.mark;
    if (!first) return;
    const inferred = hasInferredType(entry) && result ? passedOn(result) : undefined;
    // A library can make the instances of a member that no name in the tree leads to.
    const hidden =
      entry.parent?.declaration.kind === "aggregate" && isTemplate(entry)
        ? withEffects(first, Effect.suspicion | (first.effects & Effect.meaning))
        : undefined;
    const outward = joined(joined(signature, inferred), hidden);
    if (outward) this.passOn(entry, outward, inferred || hidden ? entry : headerOf(entry));
    if (!affected.some(({ mark }) => mark.effects & (Effect.meaning | Effect.contents))) return;
    this.markBody(entry, withEffects(first, isInTemplate(entry) ? Effect.result : Effect.result | Effect.body));
  }

  /** A mixin may mention any name, so the front end is asked which it does. */
  private examineMixin(entry: OutlineEntry, markOf: MarkOf): void {
    let { noticed } = read(
      mentionsOf(entry).filter(({ name }) => name !== anyName),
      markOf,
    );
    for (const text of this.around.expand(entry).texts)
      noticed = joined(noticed, read(mentionsIn(text), markOf).noticed);
    if (noticed) this.examineDeclaration(entry, noticed);
  }
}
