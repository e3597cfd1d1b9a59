import { constantOf, convertConstant, elementsOfConstant } from "../compile-time/constants.js";
import { hasWritableReferences } from "../declarations/type-facts.js";
import { evaluationLimits } from "../limits.js";
import { noAttributes } from "../model/flags.js";
import type { Constant, Meaning, Value } from "../model/meanings.js";
import { rvalue } from "../model/meanings.js";
import type { Scope } from "../model/scope.js";
import { nextId } from "../model/symbols.js";
import type { Type } from "../model/types.js";
import { isStructType } from "../model/types.js";
import { elementTypeOf } from "../operations/iteration.js";
import { abandon, sure, sureType } from "./abandon.js";
/** A variable of a running function. Each reading gives its value at that moment. */
export type Cell = () => Value;

export function cell(type: Type, initial: Constant, extra: Pick<Value, "store" | "ownsElements"> = {}): Cell {
  let constant = initial;
  const store = (next: Constant): void => {
    constant = next;
    extra.store?.(next);
  };
  return () => ({ kind: "value", type, lvalue: true, constant, store, ownsElements: extra.ownsElements });
}

/** A cell whose change would have to show somewhere that we do not track, and so ends the run. */
function frozenCell(type: Type, constant: Constant): Cell {
  return () => ({ kind: "value", type, lvalue: true, constant });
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
    kind: "variable",
    role: "variable",
    declaration: undefined,
    meaning,
  });
}

/** The elements of an array, or of a range that a modelled library function has made. */
export function elementsOf(value: Value, scope: Scope): Value[] {
  const type = sureType(elementTypeOf(value, scope));
  const elements = elementsOfConstant(constantOf(value));
  return "kind" in elements ? abandon(elements) : elements.map((element) => rvalue(type, element));
}

export function countedValues(from: number, to: number, type: Type, step = 1): Value[] {
  const length = Math.max(0, Math.ceil((to - from) / step));
  if (!(length <= evaluationLimits.executedStatements)) abandon();
  return Array.from({ length }, (_, at) => rvalue(type, BigInt(from + at * step)));
}
