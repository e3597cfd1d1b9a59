import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Hop } from "../bindings.js";
import type { Answers } from "../engine/answers.js";
import type { Subject } from "../engine/memo.js";
import type { MemberTable } from "../lookup/member-table.js";
import type { Meaning, Value } from "./meanings.js";
import type { Unknown } from "./problems.js";
import type { AggregateSymbol, DSymbol, FunctionSymbol, Instance, Module, Owner } from "./symbols.js";

/** `local` is one declaration inside a function, so that each statement sees only what precedes it. */
export type ScopeKind = "module" | "aggregate" | "template" | "parameters" | "local" | "with";

/** A string mixin that has been evaluated. The offsets of the code in it are into `text`. */
export interface Expansion extends Subject {
  readonly text: string;
  /** The mixin in the file; for a mixin in the text of another, the outermost one. */
  readonly span: Span;
}

interface ScopeChanges {
  readonly owner?: Owner;
  readonly file?: SourceFile;
  readonly mixin?: Expansion | undefined;
  readonly generic?: boolean;
  readonly vague?: boolean;
  /** Its part of the label. */
  readonly describe?: (scope: Scope) => string;
  readonly opensBlock?: boolean;
  readonly self?: (() => Value) | undefined;
}

/** A scope that adds to the label of those in it. */
interface Labelled {
  readonly scope: Scope;
  readonly describe: (scope: Scope) => string;
  label: string | undefined;
}

/** One link in the chain that a name is looked up along. */
export class Scope {
  readonly owner: Owner;
  /** Where the text is. In a mixin template that is not the module whose names it sees. */
  readonly file: SourceFile;
  /** The string mixin whose text it is in. */
  readonly mixin: Expansion | undefined;
  /** It is inside a template instance with unknown arguments. */
  readonly generic: boolean;
  /** That, or some value among the arguments is unknown. */
  readonly vague: boolean;
  private readonly labelled: Labelled | undefined;
  /** The local scopes of one block share this, because their imports rank equally. */
  readonly block: Scope;
  /** `this`, while a method runs at compile time. */
  readonly self: (() => Value) | undefined;
  table: MemberTable | undefined;
  symbols: readonly DSymbol[] | undefined;
  answers: Answers;
  /** It may declare any name. */
  open: Unknown | undefined;
  /** What it declares may not exist. */
  doubt: Unknown | undefined;
  subject: { readonly meaning: () => Meaning; readonly hop: Hop } | undefined;

  constructor(
    readonly kind: ScopeKind,
    readonly module: Module,
    readonly parent: Scope | undefined,
    changes: ScopeChanges = {},
  ) {
    this.owner = changes.owner ?? parent?.owner ?? module;
    this.file = changes.file ?? parent?.file ?? module.file;
    this.mixin = "mixin" in changes ? changes.mixin : parent?.mixin;
    this.generic = changes.generic || (parent?.generic ?? false);
    this.vague = this.generic || changes.vague || (parent?.vague ?? false);
    this.self = changes.self ?? parent?.self;
    const { describe } = changes;
    this.labelled = describe ? { scope: this, describe, label: undefined } : parent?.labelled;
    this.block = kind === "local" && parent?.kind === "local" && !changes.opensBlock ? parent.block : this;
  }

  /** Where in the file an offset of this scope's code is. What a string mixin makes is placed at the mixin. */
  placeOf(offset: number): number {
    return this.mixin?.span.start ?? offset;
  }

  nest(kind: ScopeKind, changes?: ScopeChanges): Scope {
    return new Scope(kind, this.module, this, changes);
  }

  declare(symbol: DSymbol): this {
    this.symbols = this.symbols?.concat(symbol) ?? [symbol];
    return this;
  }

  symbolNamed(name: string): DSymbol | undefined {
    const { symbols } = this;
    if (!symbols) return undefined;
    for (let at = symbols.length - 1; at >= 0; at--) if (symbols[at]?.name === name) return symbols[at];
    return undefined;
  }

  /** Names the instances and unrolled iterations that it is inside. */
  label(): string {
    const { labelled } = this;
    if (!labelled) return "";
    labelled.label ??= (labelled.scope.parent?.label() ?? "") + labelled.describe(labelled.scope);
    return labelled.label;
  }
}

/** The owner, passing over template instances: what a member of a template really belongs to. */
export function realOwner(scope: Scope): Exclude<Owner, Instance> {
  let current = scope;
  while (current.owner.kind === "instance") current = current.parent ?? current.owner.template.scope;
  return current.owner;
}

export function enclosingFunction(scope: Scope): FunctionSymbol | undefined {
  const owner = realOwner(scope);
  return owner.kind === "function" ? owner : undefined;
}

export function enclosingAggregate(scope: Scope): AggregateSymbol | undefined {
  const owner = realOwner(scope);
  if (owner.kind === "module") return undefined;
  return owner.kind === "aggregate" ? owner : enclosingAggregate(owner.scope);
}

export function memberOf(symbol: DSymbol): AggregateSymbol | undefined {
  const owner = realOwner(symbol.scope);
  return owner.kind === "aggregate" ? owner : undefined;
}

export function moduleScopeOf(scope: Scope): Scope {
  return scope.parent ? moduleScopeOf(scope.parent) : scope;
}

/** Whether code here may fail without failing the build: inside a template instance or a function literal. */
export function isInstantiated(scope: Scope): boolean {
  const { owner } = scope;
  if (owner.kind === "module") return false;
  return owner.kind === "instance" || !owner.name || isInstantiated(owner.scope);
}
