import type { Span } from "../../syntax/ast/index.js";
import { doubtOf } from "../lookup/found.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Level } from "../lookup/scope-lookup.js";
import type { Context } from "../model/context.js";
import { onTrial } from "../model/context.js";
import type { Meaning, Operand, Value } from "../model/meanings.js";
import { typeMeaning } from "../model/meanings.js";
import type { Unknown } from "../model/problems.js";
import type { Type } from "../model/types.js";
import { positional } from "../overloads/arguments.js";
import type { Match } from "../overloads/attempts.js";
import { beats } from "../overloads/ranking.js";
import type { Reference } from "./resolution.js";
import { applyAt } from "./resolution.js";
export interface OperatorUse {
  readonly name: string;
  readonly templateArguments?: readonly Meaning[];
  readonly operands: readonly Operand[];
  /** The operands that `alias this` has led on from, the written one first. */
  readonly passed?: readonly Operand[];
  /** Where the operator is, and the whole expression. */
  readonly offset: number;
  readonly span: Span;
}

/** A method that takes the operands, or may. Nothing is noted or recorded until it is accepted. */
export interface Offer {
  readonly winner: Match | undefined;
  accept(doubt?: Unknown): Meaning;
}

export function offerOf(object: Operand, use: OperatorUse, context: Context): Offer | undefined {
  if (object.kind !== "value" || object.type.kind !== "aggregate") return undefined;
  const { name, operands, offset, span } = use;
  const { scope } = context;
  const found = findMember(object, name, undefined);
  const unsure = (doubt: Unknown | undefined): Offer | undefined => doubt && { winner: undefined, accept: () => doubt };
  if (!found.groups.length) return unsure(found.open);

  const level: Level = { phase: "members", found, holder: object };
  const usage = { kind: "call", call: { arguments: positional(operands) } } as const;
  // An `opCast` that is no template serves every cast.
  const isPlainCast = name === "opCast" && found.groups[0]?.symbols.every(({ kind }) => kind === "function");
  const templateArguments = isPlainCast ? undefined : use.templateArguments;
  const reference: Reference = { name, usage, templateArguments, holder: use.passed?.[0] ?? object, scope };
  const attempt = context.trial ? { ...onTrial(context), execute: context.execute } : context;
  const { meaning, applied } = applyAt(level, reference, attempt, true);
  const { choice, result } = applied;
  if (meaning.kind === "failure" || choice?.status === "mismatch") return unsure(doubtOf(found));
  return {
    winner: choice?.status === "chosen" ? choice.left[0] : undefined,
    accept: (open) => {
      const problem = attempt.trial?.failure ?? attempt.trial?.doubt;
      if (problem) context.trial?.note(problem);
      const lookup = { level, open, doubt: doubtOf(found), alternatives: [] };
      context.recorder?.record({ lookup, meaning, applied, reference, scope, offset, span, form: "operator" });
      return open ?? result;
    },
  };
}

/** Calls the method that overloads an operator. Undefined when the object has none that takes the operands. */
export function callOperator(object: Operand, use: OperatorUse, context: Context): Meaning | undefined {
  return offerOf(object, use, context)?.accept();
}

export function callOpCast(object: Operand, to: Type, span: Span, context: Context): Meaning | undefined {
  const use = { name: "opCast", templateArguments: [typeMeaning(to)], operands: [], offset: span.start, span };
  return callOperator(object, use, context);
}

/** A comparison is not tried the other way round when both operands have the same method for it. */
function shareMethod(left: Operand, right: Operand, name: string): boolean {
  const [own, other] = [left, right].map((it) =>
    isAggregateValue(it) ? findMember(it, name, undefined).groups[0]?.symbols[0] : undefined,
  );
  return own !== undefined && own === other;
}

/** The methods of both operands compete. `mirrored` is the name of the right one's. */
export function callBinaryOperator(
  [left, right]: readonly [Operand, Operand],
  use: Omit<OperatorUse, "operands">,
  mirrored: string,
  context: Context,
): Meaning | undefined {
  const own = offerOf(left, { ...use, operands: [right] }, context);
  const isOneSided = mirrored === use.name && shareMethod(left, right, mirrored);
  const other = isOneSided
    ? undefined
    : offerOf(right, { ...use, name: mirrored, operands: [left], passed: [] }, context);
  if (!own?.winner || !other?.winner) return (own ?? other)?.accept();
  const loses = own.winner.symbol !== other.winner.symbol && !other.winner.doubt && beats(other.winner, own.winner);
  return loses === true ? other.accept() : own.accept(loses || undefined);
}

export function isAggregateValue(operand: Meaning): operand is Value {
  return operand.kind === "value" && operand.type.kind === "aggregate";
}
