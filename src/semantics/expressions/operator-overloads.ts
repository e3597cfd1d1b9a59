import type { Span } from "../../syntax/ast/index.js";
import { doubtOf } from "../lookup/found.js";
import { findMember } from "../lookup/member-lookup.js";
import type { Level } from "../lookup/scope-lookup.js";
import type { Context } from "../model/context.js";
import { onTrial } from "../model/context.js";
import type { Meaning, Operand, Value } from "../model/meanings.js";
import { positional } from "../overloads/arguments.js";
import { applyAt, type Reference } from "./references.js";

export interface OperatorUse {
  readonly name: string;
  readonly templateArguments?: readonly Meaning[];
  readonly operands: readonly Operand[];
  /** Where the operator is, and the whole expression. */
  readonly offset: number;
  readonly span: Span;
}

/** Calls the method that overloads an operator. Undefined when the object has none that takes the operands. */
export function callOperator(object: Operand, use: OperatorUse, context: Context): Meaning | undefined {
  if (object.kind !== "value" || object.type.kind !== "aggregate") return undefined;
  const { name, templateArguments, operands, offset, span } = use;
  const { scope } = context;
  const found = findMember(object, name, undefined);
  if (!found.groups.length) return found.open;
  const level: Level = { phase: "members", found, holder: object };
  const usage = { kind: "call", call: { arguments: positional(operands) } } as const;
  const reference: Reference = { name, usage, templateArguments, holder: object, scope };
  const attempt = context.trial ? { ...onTrial(context), execute: context.execute } : context;
  const { meaning, applied } = applyAt(level, reference, attempt, true);
  const { choice, result } = applied;
  const doubt = doubtOf(found);
  if (meaning.kind === "failure" || choice?.status === "mismatch") return doubt;
  const problem = attempt.trial?.failure ?? attempt.trial?.doubt;
  if (problem) context.trial?.note(problem);
  const lookup = { level, open: undefined, doubt, alternatives: [] };
  context.recorder?.record({ lookup, meaning, applied, reference, scope, offset, span, form: "operator" });
  return result;
}

export function isAggregateValue(operand: Meaning): operand is Value {
  return operand.kind === "value" && operand.type.kind === "aggregate";
}
