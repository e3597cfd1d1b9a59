import type { Span } from "../../syntax/ast/index.js";
import { queryByName } from "../engine/query.js";
import type { Resolved } from "../expressions/resolution.js";
import type { Context } from "../model/context.js";
import { contextIn } from "../model/context.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol, FunctionSymbol, Instance, Owner } from "../model/symbols.js";
import { impliedMethods } from "../operations/methods.js";
import { placedUse } from "./mixed-in-uses.js";
import type { Recorder, Use } from "./recorder.js";
import { type Occurrence, useOf } from "./recorder.js";
import { type Witness, witness } from "./witness.js";

/**
 * What is kept of an evaluation. `sites`: every use. `conditional`: the same, under a condition that we cannot
 * evaluate. `calls`: only which functions and instances it reaches, which is all that a library's code is asked.
 */
export type Detail = "sites" | "conditional" | "calls";

export interface Instantiation {
  readonly instance: Instance;
  /** Inside `typeof` or the like, where no code is generated. */
  readonly isSpeculative: boolean;
}

const none: readonly never[] = [];
let evaluations = 0;

function isInInstance(owner: Owner): boolean {
  return owner.kind === "instance" || (owner.kind !== "module" && isInInstance(owner.scope.owner));
}

function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  return list.includes(item) ? list : list.concat([item]);
}

/** What one statement or declaration uses and makes. Every world in which its reads hold gets the same object. */
export class Evaluation implements Recorder, Witness {
  readonly id = ++evaluations;
  uses: Use[] = [];
  /** The function literals and anonymous classes in it, whose bodies have sites of their own. */
  literals: readonly DSymbol[] = none;
  instantiations: readonly Instantiation[] = none;
  callees: readonly FunctionSymbol[] = none;
  /** Only an instance can tell whether it has more sites. */
  isPartial = false;

  readonly wantsLocals: boolean;

  constructor(
    private readonly detail: Detail,
    { generic, mixin, owner }: Scope,
  ) {
    // In an instance a local is what it is with unknown arguments, unless the code is not there then.
    this.wantsLocals = detail !== "calls" && (generic || mixin !== undefined || !isInInstance(owner));
  }

  /** A list that has grown has room for a dozen more, which adds up over a million of them. */
  finished(): this {
    this.uses = this.uses.slice();
    return this;
  }

  wants(name: string): boolean {
    return this.detail !== "calls" || impliedMethods.has(name);
  }

  record(resolved: Resolved, occurrence: Occurrence): void {
    if (this.detail !== "calls") this.uses.push(placedUse(useOf(resolved, occurrence, this.detail === "conditional")));
  }

  unexpanded(_code: Span, _scope: Scope): void {
    this.isPartial = true;
  }

  enter(symbol: DSymbol): void {
    this.literals = appended(this.literals, symbol);
  }

  instantiated(instance: Instance, isSpeculative: boolean): void {
    const isKnown = this.instantiations.some((it) => it.instance === instance && (isSpeculative || !it.isSpeculative));
    if (!isKnown) this.instantiations = this.instantiations.concat({ instance, isSpeculative });
  }

  called(callee: FunctionSymbol): void {
    this.callees = appended(this.callees, callee);
  }
}

type Work = (context: Context) => void;

function evaluator(detail: Detail): (scope: Scope, code: object, work: Work) => Evaluation {
  return queryByName((scope: Scope, _code: object, work: Work) => {
    const evaluation = new Evaluation(detail, scope);
    witness(evaluation);
    scope.module.program.renewAllowance();
    work(contextIn(scope, { recorder: evaluation }));
    return evaluation.finished();
  });
}

const evaluators = { sites: evaluator("sites"), conditional: evaluator("conditional"), calls: evaluator("calls") };

/** `code` is the node or symbol that `work` evaluates in the scope, and tells it from all others there. */
export function evaluationOf(detail: Detail, scope: Scope, code: object, work: Work): Evaluation {
  return evaluators[detail](scope, code, work);
}
