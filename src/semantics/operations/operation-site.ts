import type { Operation } from "../bindings.js";
import type { Link } from "../expressions/alias-this.js";
import type { Applied } from "../expressions/application.js";
import type { Reference, Resolved } from "../expressions/resolution.js";
import { applyAt } from "../expressions/resolution.js";
import { doubtOf } from "../lookup/found.js";
import type { Level } from "../lookup/scope-lookup.js";
import { emptyLookup } from "../lookup/scope-lookup.js";
import type { Context } from "../model/context.js";
import { contextIn, onTrial } from "../model/context.js";
import { promiseFlags } from "../model/flags.js";
import type { Meaning, Value } from "../model/meanings.js";
import { lvalue, rvalue } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import type { Type } from "../model/types.js";
import { voidType } from "../model/types.js";
import type { Call } from "../overloads/arguments.js";
import type { Match } from "../overloads/attempts.js";
import { methodsOf, wantsOperation } from "./methods.js";
import type { Place } from "./places.js";
import { recordArguments } from "./transfers.js";
import type { Way } from "./ways.js";
import { levelOf, objectOf, referenceOf, waysTo } from "./ways.js";

/** A member that takes the operands, or may, or that the compiler insists on. Nothing is recorded until it is accepted. */
export interface Offer {
  readonly winner: Match | undefined;
  readonly result: Meaning;
  accept(doubt?: Unknown): Meaning;
}

const noCall: Call = { arguments: [] };
const noWays = (): readonly Way[] => [];

/** Whether an operation on this operand is a site: on numbers, arrays and pointers the language has no choice. */
export function isOverloadable(operand: Meaning): boolean {
  return operand.kind === "unknown" || objectOf(operand) !== undefined;
}

/** One evaluation of an implied call. It tries the operation's ways, and records the one that is taken. */
export class OperationSite {
  /** The first member that was tried and did not take the operands. */
  private refusal: Offer | undefined;

  constructor(
    private readonly operation: Operation,
    private readonly place: Place,
    private readonly operands: readonly Meaning[],
    private readonly context: Context,
    /** All the ways in the compiler's order, to explain the choice. */
    private readonly ways: () => Iterable<Way> = noWays,
  ) {}

  offer(way: Way, isGenerated = false): Offer | undefined {
    const { context } = this;
    const level = levelOf(way);
    if (!level.found.groups.length) return this.unsure(level.found.open);
    const reference = referenceOf(way, level, context.scope);
    if (context.trial?.effects) context.trial.effects.unsure = promiseFlags;
    const attempt = context.trial ? onTrial(context, { execute: context.execute }) : context;
    const { meaning, applied } = applyAt(level, reference, attempt, true);
    const { choice, result } = applied;
    const doubt = doubtOf(level.found);
    const offer: Offer = {
      winner: choice?.status === "chosen" ? choice.left[0] : undefined,
      result,
      accept: (open) => {
        const problem = attempt.trial?.failure ?? attempt.trial?.doubt;
        if (problem) context.trial?.note(problem);
        for (const part of way.parts ?? []) part.accept();
        const lookup = { level, open: open ?? doubt, doubt, alternatives: [] };
        this.record({ lookup, meaning, applied }, reference, way, isGenerated);
        recordArguments(applied, context);
        return open ?? result;
      },
    };
    if (meaning.kind !== "failure" && choice?.status !== "mismatch") return offer;
    if (doubt) return this.unsure(doubt);
    this.refusal ??= offer;
    return way.isFinal ? offer : undefined;
  }

  first(ways: Iterable<Way>, isGenerated = false): Offer | undefined {
    for (const way of ways) {
      const offer = this.offer(way, isGenerated);
      if (offer) return offer;
    }
    return undefined;
  }

  /** Follows `alias this` until a link has a way that serves. Without one, gives the last link. */
  along(start: Link, waysOf: (link: Link) => Iterable<Way>): Offer | Link {
    let last = start;
    for (last of start) {
      const offer = this.first(waysOf(last));
      if (offer) return offer;
    }
    return last;
  }

  /** The language does it by itself, on what these links hold. An `alias this` function that gave one is the target. */
  builtIn(...links: readonly Link[]): void {
    if (!wantsOperation(this.context, this.operation)) return;
    const open = links.find(({ meaning }) => meaning.kind === "unknown")?.meaning;
    const called = links.map((link) => link.lastCall()).find(Boolean);
    const result = rvalue(voidType);
    if (open?.kind === "unknown") this.undecided(open);
    else if (called) this.inQuiet(waysTo(called), false);
    else this.record({ lookup: emptyLookup(), meaning: result, applied: { result, call: noCall }, builtin: true });
  }

  /** The compiler writes the member itself, and that calls a declared one of some field or element, if there is one. */
  generated(part: Type | Unknown | undefined, waysOf: (part: Value) => Iterable<Way>, ...links: readonly Link[]): void {
    if (!wantsOperation(this.context, this.operation)) return;
    if (!part) this.builtIn(...links);
    else if (part.kind === "unknown") this.undecided(part);
    else this.inQuiet(waysOf(lvalue(part)), true);
  }

  /** Whether some member was tried, and did not take the operands. */
  wasRefused(): boolean {
    return this.refusal !== undefined;
  }

  /** No way serves, so the member that came closest is to blame. */
  refuse<Result extends Meaning>(result: Result): Result {
    if (result.kind === "failure") this.refusal?.accept();
    else if (result.kind === "unknown") this.undecided(result);
    return result;
  }

  /** With a template's arguments unknown, only its instances tell whether there is a site at all. */
  undecided(open: Unknown): void {
    const { recorder, scope } = this.context;
    if (!wantsOperation(this.context, this.operation)) return;
    const lookup = { level: undefined, open, doubt: undefined, alternatives: [] };
    if (scope.generic) recorder?.unexpanded(this.place.span, scope);
    else this.record({ lookup, meaning: open, applied: { result: open, call: noCall } });
  }

  /** Records a call that was resolved elsewhere. */
  adopt(level: Level, meaning: Meaning, applied: Applied, name: string): void {
    const { scope } = this.context;
    const usage = { kind: "call", call: applied.call ?? noCall } as const;
    const lookup = { level, open: undefined, doubt: undefined, alternatives: [] };
    this.record(
      { lookup, meaning, applied },
      { name, usage, templateArguments: undefined, holder: level.holder, scope },
    );
    recordArguments(applied, this.context);
  }

  /** Records the way without a word to the trial, and without running it. */
  private inQuiet(ways: Iterable<Way>, isGenerated: boolean): void {
    const { scope, recorder, speculative } = this.context;
    const quiet = new OperationSite(
      this.operation,
      this.place,
      this.operands,
      contextIn(scope, { recorder, speculative }),
      this.ways,
    );
    if (!quiet.first(ways, isGenerated)?.accept()) quiet.builtIn();
  }

  private unsure(doubt: Unknown | undefined): Offer | undefined {
    return doubt && { winner: undefined, result: doubt, accept: () => this.refuse(doubt) };
  }

  private record(resolved: Resolved, given?: Reference, taken?: Way, isGenerated = false): void {
    const { operation, operands, ways, context, place } = this;
    if (!wantsOperation(context, operation)) return;
    const { scope } = context;
    const [name] = methodsOf[operation];
    context.recorder?.record(resolved, {
      reference: given ?? {
        name,
        usage: { kind: "call", call: noCall },
        templateArguments: undefined,
        holder: operands[0],
        scope,
      },
      implied: { operation, tag: place.tag, operands, ways, taken, isGenerated },
      scope,
      offset: place.offset,
      span: place.span,
      form: "operator",
    });
  }
}
