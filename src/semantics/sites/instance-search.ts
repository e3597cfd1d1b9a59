import type { Declaration } from "../../syntax/ast/index.js";
import type { UsersOf } from "../bindings.js";
import { evaluationLimits } from "../limits.js";
import { realOwner } from "../model/scope.js";
import type { Instance, TemplateSymbol } from "../model/symbols.js";
import type { Program } from "../program.js";
import { isImplicitName, SiteFilter } from "./filter.js";
import { usedInstances, Walk } from "./walk.js";
import { Walker } from "./walker.js";

/** Makes the instances of templates known by evaluating the code that uses them, within one budget. */
export class InstanceSearch {
  private readonly followed = new Set<Declaration | Instance>();
  private lastStep: number | undefined;

  constructor(
    private readonly program: Program,
    private readonly usersOf: UsersOf,
  ) {}

  hasBudget(): boolean {
    this.lastStep ??= this.program.steps + evaluationLimits.instanceSearchSteps;
    return this.program.steps <= this.lastStep;
  }

  /** Says whether it evaluated anything new. */
  seek(template: TemplateSymbol, depth = 0): boolean {
    return template.name ? this.followSpellings(template, depth) : this.followCarriers(template);
  }

  /** A function literal learns its parameter types where the templates that it was passed to call it. */
  followCarriers(literal: TemplateSymbol): boolean {
    const known = this.followed.size;
    const isDone = (): boolean => usedInstances(literal).length > 0;
    const ignore = (): void => undefined;
    const walker = new Walker({ touches: () => !isDone(), wants: () => false, record: ignore, template: ignore });
    for (const [position, carrier] of literal.carriers.entries()) {
      if (isDone() || position >= evaluationLimits.listedInstances) break;
      if (carrier.generic || this.followed.has(carrier)) continue;
      this.followed.add(carrier);
      walker.instance(carrier);
    }
    return this.followed.size > known;
  }

  private followSpellings({ name, scope, attributes, declaration }: TemplateSymbol, depth: number): boolean {
    if (depth >= evaluationLimits.instanceSearchDepth || this.followed.has(declaration) || !this.hasBudget()) {
      return false;
    }
    this.followed.add(declaration);
    const owner = realOwner(scope);
    // Constructors and operators are used without their names, wherever their aggregate's is.
    const names = new Set([isImplicitName(name) && owner.kind === "aggregate" ? owner.name : name]);
    const isLocal = attributes.visibility === "private" || owner.kind === "function";
    const files = new Set([scope.file, ...(isLocal ? [] : this.usersOf(scope.file, owner.kind === "aggregate"))]);
    new Walk(this.program, new SiteFilter(Array.from(files, (file) => ({ file, names }))), {
      mayGoOn: () => this.hasBudget(),
      needsInstances: () => true,
      seek: (user) => this.seek(user, depth + 1),
    }).run();
    return true;
  }
}
