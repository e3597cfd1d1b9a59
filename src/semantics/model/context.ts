import type { Expression } from "../../syntax/ast/index.js";
import type { Effects } from "../bodies/effects.js";
import type { Recorder } from "../sites/recorder.js";
import type { EffectiveAttributes } from "./flags.js";
import type { Meaning } from "./meanings.js";
import type { Failure, Problem, Truth, Unknown } from "./problems.js";
import type { Scope } from "./scope.js";

/** Collects whether some code compiles, for `is(typeof())` and `__traits(compiles)`. */
export class Trial {
  failure: Failure | undefined;
  doubt: Unknown | undefined;

  /** `depth` counts the function bodies that are being checked around it. */
  constructor(
    readonly depth: number,
    /** Set where attributes are being inferred. */
    readonly effects?: Effects,
  ) {}

  note(problem: Problem): void {
    if (problem.kind === "failure") this.failure ??= problem;
    else this.doubt ??= problem;
  }

  get compiles(): Truth {
    return this.failure ? false : (this.doubt ?? true);
  }
}

/** Where an expression is evaluated, and what for. */
export interface Context {
  readonly scope: Scope;
  /** Outside a trial the code is taken to compile, so the only candidate left wins without proof. */
  readonly trial: Trial | undefined;
  readonly recorder: Recorder | undefined;
  /** Calls are run, because the value is needed at compile time. */
  readonly execute: boolean | undefined;
  /** Inside `typeof`, `is` or `__traits`, where no code is generated. */
  readonly speculative: boolean | undefined;
  /** Inside `typeof`, where a member needs no object. */
  readonly typeOnly: boolean | undefined;
  /** The expression of a statement, whose type nothing needs. */
  readonly discarded: Expression | undefined;
  /** It is a default template argument. */
  readonly isDefault: boolean | undefined;
  /** Those of the declaration around it, which reach the function types that it spells. */
  readonly attributes: EffectiveAttributes | undefined;
  /** Where the `is` expressions of a `static if` declare their names. */
  readonly patterns: Scope | undefined;
  /** What `$` is the length of. */
  readonly indexed: Meaning | undefined;
  /** Which of the subscripts it is in. */
  readonly dimension: number | undefined;
}

/** All contexts have one shape, which keeps reading them fast. */
export function contextIn(scope: Scope, settings?: Partial<Context>): Context {
  const context: Context = {
    scope,
    trial: undefined,
    recorder: undefined,
    execute: undefined,
    speculative: undefined,
    typeOnly: undefined,
    discarded: undefined,
    isDefault: undefined,
    attributes: undefined,
    patterns: undefined,
    indexed: undefined,
    dimension: undefined,
  };
  return settings ? Object.assign(context, settings) : context;
}

export function contextWith(context: Context, changes: Partial<Context>): Context {
  const copy: Context = {
    scope: context.scope,
    trial: context.trial,
    recorder: context.recorder,
    execute: context.execute,
    speculative: context.speculative,
    typeOnly: context.typeOnly,
    discarded: context.discarded,
    isDefault: context.isDefault,
    attributes: context.attributes,
    patterns: context.patterns,
    indexed: context.indexed,
    dimension: context.dimension,
  };
  return Object.assign(copy, changes);
}

export function executing(context: Context): Context {
  return context.execute ? context : contextWith(context, { execute: true });
}

/** For code that the compiler writes on our behalf, which has no sites. */
export function unrecorded(context: Context): Context {
  return context.recorder ? contextWith(context, { recorder: undefined }) : context;
}

export function onTrial(
  context: Context,
  changes?: Partial<Omit<Context, "trial">>,
): Context & { readonly trial: Trial } {
  const trial = new Trial(context.trial?.depth ?? 0);
  return Object.assign(contextWith(context, { execute: false, speculative: true }), changes, { trial });
}

/** What is evaluated only for its type or at compile time has none. */
export function effectsOf({ trial, typeOnly, execute }: Context): Effects | undefined {
  return typeOnly || execute ? undefined : trial?.effects;
}
