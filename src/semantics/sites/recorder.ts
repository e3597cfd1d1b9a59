import type { Span } from "../../syntax/ast/index.js";
import type { Operation, Resolution } from "../bindings.js";
import type { Reference, Resolved } from "../expressions/resolution.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";

/** One evaluation of a site. */
export interface Use extends Resolved {
  readonly reference: Reference;
  /** Where it differs from the name that is looked up, as `super` does from `this`. */
  readonly writtenName?: string;
  readonly operation?: Operation | undefined;
  readonly scope: Scope;
  readonly offset: number;
  readonly span: Span;
  readonly form: Resolution["form"];
  /** It is under a condition that we cannot evaluate. */
  readonly isConditional?: boolean;
}

/** Is told of the names that an evaluation uses. */
export interface Recorder {
  /** Whether uses of this name are kept, and so need their overloads checked in full. */
  wants(name: string): boolean;
  record(use: Use): void;
  /** A string mixin whose text is not known. */
  unexpanded(mixin: Span, scope: Scope): void;
  /** A function literal or an anonymous class, whose body has sites of its own. */
  enter(symbol: DSymbol): void;
}
