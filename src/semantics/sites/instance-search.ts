import type { Declaration } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Selection, UsersOf } from "../bindings.js";
import { evaluationLimits } from "../limits.js";
import { realOwner } from "../model/scope.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { isImplicitName, SiteFilter } from "./filter.js";
import { otherNames } from "./other-names.js";
import { allInstances, type Goal } from "./search-goal.js";
import { usedInstances, Walk } from "./walk.js";
import { Walker } from "./walker.js";

const stepsBetweenTests = 100;

/** Makes the instances of templates known by evaluating the code that uses them, within one budget. */
export class InstanceSearch {
  private readonly followed: Set<Declaration | Instance>;
  private firstStep: number | undefined;
  private goal: Goal = allInstances;
  private goalTestedAt = 0;
  private isGoalMet = false;
  private wasCutShort = false;

  /** `finished` holds the templates that a search in this program has followed to the end. */
  constructor(
    private readonly program: Program,
    private readonly usersOf: UsersOf,
    private readonly finished: Set<Declaration>,
  ) {
    this.followed = new Set(finished);
  }

  /** Whether nothing so far was left unsearched. */
  isComplete(): boolean {
    return !this.wasCutShort;
  }

  /** Says whether it evaluated anything new. */
  seek(template: TemplateSymbol, goal: Goal): boolean {
    this.goal = goal;
    this.goalTestedAt = Number.NEGATIVE_INFINITY;
    this.isGoalMet = false;
    const isNew = this.follow(template, 0);
    if (isNew && template.name && this.isComplete()) this.finished.add(template.declaration);
    return isNew;
  }

  /** A template is instantiated where those that it was passed to call it. For a literal, one instance is enough. */
  followCarriers(passed: TemplateSymbol): boolean {
    const known = this.followed.size;
    const isDone = (): boolean => (passed.name ? !this.mayGoOn() : usedInstances(passed).length > 0);
    const ignore = (): void => undefined;
    const walker = new Walker({ touches: () => !isDone(), wants: () => false, record: ignore, template: ignore });
    for (const [position, carrier] of passed.carriers.entries()) {
      if (isDone() || position >= evaluationLimits.listedInstances) break;
      if (carrier.generic || this.followed.has(carrier)) continue;
      this.followed.add(carrier);
      walker.instance(carrier);
    }
    return this.followed.size > known;
  }

  private mayGoOn(): boolean {
    const { steps } = this.program;
    this.firstStep ??= steps;
    const spent = steps - this.firstStep;
    if (spent > evaluationLimits.briefSearchSteps && steps > this.goalTestedAt + stepsBetweenTests) {
      this.goalTestedAt = steps;
      this.isGoalMet = this.goal();
    }
    const mayGoOn = !this.isGoalMet && spent <= evaluationLimits.instanceSearchSteps;
    this.wasCutShort ||= !mayGoOn;
    return mayGoOn;
  }

  private follow(template: TemplateSymbol, depth: number): boolean {
    return template.name ? this.followSpellings(template, depth) : this.followCarriers(template);
  }

  private followSpellings(template: TemplateSymbol, depth: number): boolean {
    const { name, scope, attributes, declaration } = template;
    if (depth >= evaluationLimits.instanceSearchDepth || this.followed.has(declaration) || !this.mayGoOn()) {
      return false;
    }
    this.followed.add(declaration);
    const owner = realOwner(scope);
    // Constructors and operators are used without their names, wherever their aggregate's is.
    const isMember = owner.kind === "aggregate";
    const spelled = isMember && isImplicitName(name) ? owner.name : name;
    const isLocal = attributes.visibility === "private" || owner.kind === "function";
    const files = [...new Set([scope.file, ...(isLocal ? [] : this.usersOf(scope.file, isMember))])];
    const names = new Set([spelled]);
    this.walk(
      files.map((file) => ({ file, names })),
      depth,
    );
    if (this.mayGoOn()) {
      const usersOfAlias = (file: SourceFile): readonly SourceFile[] =>
        owner.kind === "function" ? [] : this.usersOf(file, isMember);
      const isEponymous = scope.owner.kind === "instance" && scope.owner.template.name === name;
      this.walk(otherNames({ name: spelled, files, isEponymous }, usersOfAlias), depth);
    }
    this.followCarriers(template);
    // The search for another template may have to get further with this one.
    if (!this.mayGoOn()) this.followed.delete(declaration);
    return true;
  }

  private walk(selections: readonly Selection[], depth: number): void {
    new Walk(this.program, new SiteFilter(selections), {
      mayGoOn: () => this.mayGoOn(),
      needsInstances: () => true,
      seek: (user) => this.follow(user, depth + 1),
    }).run();
  }
}
