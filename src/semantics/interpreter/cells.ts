import type { WithStatement } from "../../syntax/ast/index.js";
import { constantOf, convertConstant, elementsOfConstant, truthOf } from "../compile-time/constants.js";
import { hasWritableReferences } from "../declarations/type-facts.js";
import { evaluate } from "../expressions/evaluate.js";
import { resolveMember } from "../expressions/resolution.js";
import { evaluationLimits } from "../limits.js";
import { hopAt } from "../lookup/table-lookup.js";
import { contextIn } from "../model/context.js";
import { noAttributes } from "../model/flags.js";
import type { Constant, Meaning, Value } from "../model/meanings.js";
import { isStructConstant, rvalue, valueOfType } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { nextId } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { isStructType, unqualified } from "../model/types.js";
import { elementTypeOf } from "../operations/iteration.js";
import { mayHaveMember } from "../operations/ways.js";
import { abandon, sure, sureTruth, sureType, sureValue } from "./abandon.js";
/** A variable of a running function. Each reading gives its value at that moment. */
export type Cell = () => Value;

export function cell(type: Type, initial: Constant, extra: Partial<Pick<Value, "store" | "ownsElements">> = {}): Cell {
  let constant = initial;
  const store = (next: Constant): void => {
    constant = next;
    extra.store?.(next);
  };
  return () => valueOfType(type, { lvalue: true, constant, store, ownsElements: extra.ownsElements });
}

/** A cell whose change would have to show somewhere that we do not track, and so ends the run. */
function frozenCell(type: Type, constant: Constant): Cell {
  return () => valueOfType(type, { lvalue: true, constant });
}

/** A variable that starts as a copy. Values are held whole, so what the copy shares must not change. */
export function copyInto(type: Type, given: Value): Cell {
  const constant = sure(convertConstant(given, type));
  if (given.lvalue && isStructType(type) && hasWritableReferences(type) !== false) return frozenCell(type, constant);
  return cell(type, constant, { ownsElements: given.form?.kind === "unique" || given.form?.kind === "array" });
}

/** A `ref` parameter, or `this`. */
export function referenceCell(type: Type, given: Value): Cell {
  const { store, ownsElements } = given;
  const constant = sure(convertConstant(given, type));
  return store || !given.lvalue ? cell(type, constant, { store, ownsElements }) : frozenCell(type, constant);
}

export function withVariable(scope: Scope, name: string, meaning: () => Meaning): Scope {
  return scope.nest("local").declare({
    id: nextId(),
    name,
    scope,
    offset: 0,
    attributes: noAttributes,
    doubt: undefined,
    answers: undefined,
    kind: "variable",
    role: "variable",
    declaration: undefined,
    meaning,
  });
}

/** Runs a range that the interpreter holds as the struct that it is. */
function elementsOfRange(value: Value, scope: Scope): Value[] {
  const range = cell(unqualified(value.type), sure(constantOf(value)));
  const context = contextIn(scope, { execute: true, speculative: true });
  const use = (name: string): Value => {
    const reference = { name, usage: { kind: "value" }, templateArguments: undefined, holder: range(), scope } as const;
    const result = sureValue(resolveMember(reference, reference.holder, context, undefined).applied.result);
    return rvalue(result.type, sure(constantOf(result)));
  };
  const elements: Value[] = [];
  for (; !sureTruth(truthOf(use("empty"))); use("popFront")) {
    if (elements.push(use("front")) > evaluationLimits.unrolledIterations) abandon();
  }
  return elements;
}

/** The elements of an array or a range. One that a modelled library function has made is held as their list. */
export function elementsOf(value: Value, scope: Scope): Value[] {
  const constant = constantOf(value);
  if (isStructConstant(constant)) {
    const isRange =
      !["opApply", "opSlice", "opIndex"].some((name) => mayHaveMember(value, name)) || mayHaveMember(value, "save");
    return isRange ? elementsOfRange(value, scope) : abandon();
  }
  const type = sureType(elementTypeOf(value, scope));
  const elements = elementsOfConstant(constant);
  return "kind" in elements ? abandon(elements) : elements.map((element) => rvalue(type, element));
}

export function countedValues(from: number, to: number, type: Type, step = 1): Value[] {
  const length = Math.max(0, Math.ceil((to - from) / step));
  if (!(length <= evaluationLimits.executedStatements)) abandon();
  return Array.from({ length }, (_, at) => rvalue(type, BigInt(from + at * step)));
}

/** The subject is read anew for each name, so it may only name a type or a variable. */
export function runningWith({ subject }: WithStatement, outer: Scope): Scope {
  if (subject.kind !== "name" && subject.kind !== "member") return abandon();
  const scope = outer.nest("with");
  const meaning = (): Meaning => evaluate(subject, contextIn(outer, { execute: true, speculative: true }));
  scope.subject = { meaning, hop: hopAt("with", outer, subject) };
  return scope;
}
