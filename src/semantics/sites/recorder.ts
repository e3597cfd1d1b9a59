import type { Span } from "../../syntax/ast/index.js";
import type { Operation, Resolution } from "../bindings.js";
import type { Subject } from "../engine/memo.js";
import type { Reference, Resolved } from "../expressions/resolution.js";
import type { Meaning } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import type { DSymbol } from "../model/symbols.js";
import type { Way } from "../operations/ways.js";

/** What an implied call has beside the member that serves it. */
export interface Implied {
  readonly operation: Operation;
  readonly tag: string | undefined;
  /** As written. */
  readonly operands: readonly Meaning[];
  /** Undefined where the member is looked up as if its name were written. */
  readonly ways: (() => Iterable<Way>) | undefined;
  readonly taken: Way | undefined;
  readonly isGenerated: boolean;
}

/** One evaluation of a site. */
export interface Use extends Resolved, Subject {
  readonly reference: Reference;
  /** Where it differs from the name that is looked up, as `super` does from `this`. */
  readonly writtenName: string | undefined;
  readonly implied: Implied | undefined;
  /** For a use in mixed-in text that stands at the `mixin`: what tells it from the others there. */
  readonly inText: string | undefined;
  readonly scope: Scope;
  readonly offset: number;
  readonly span: Span;
  readonly form: Resolution["form"];
  /** It is under a condition that we cannot evaluate. */
  readonly isConditional: boolean;
}

/** Where and how a name or an operation is written. */
export type Occurrence = Pick<Use, "reference" | "scope" | "offset" | "span" | "form"> &
  Partial<Pick<Use, "writtenName" | "implied">>;

export function useOf(resolved: Resolved, occurrence: Occurrence, isConditional: boolean): Use {
  return {
    lookup: resolved.lookup,
    meaning: resolved.meaning,
    applied: resolved.applied,
    builtin: resolved.builtin,
    isShadowing: resolved.isShadowing,
    reference: occurrence.reference,
    writtenName: occurrence.writtenName,
    implied: occurrence.implied,
    inText: undefined,
    scope: occurrence.scope,
    offset: occurrence.offset,
    span: occurrence.span,
    form: occurrence.form,
    isConditional,
    answers: undefined,
  };
}

/** Tells apart the sites of one token. */
export function keyOfUse({ implied, reference, inText }: Use): string {
  const key = implied ? `<${implied.operation}>${implied.tag ?? ""}` : reference.name;
  return inText === undefined ? key : `${key} ${inText}`;
}

/** Is told of the names that an evaluation uses. */
export interface Recorder {
  /** Whether uses of this name are kept, and so need their overloads checked in full. */
  wants(name: string): boolean;
  /** Whether uses of local variables and parameters are kept too. */
  readonly wantsLocals: boolean;
  record(resolved: Resolved, occurrence: Occurrence): void;
  /** A string mixin whose text is not known. */
  unexpanded(mixin: Span, scope: Scope): void;
  /** A function literal or an anonymous class, whose body has sites of its own. */
  enter(symbol: DSymbol): void;
}
