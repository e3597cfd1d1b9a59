import { integerOf } from "../compile-time/constants.js";
import type { Constant, Meaning, Value } from "../model/meanings.js";
import { isUnknownConstant } from "../model/meanings.js";
import type { Problem, Truth, Unknown } from "../model/problems.js";
import { asUnknown, isProblem, unknown } from "../model/problems.js";
import type { Type } from "../model/types.js";
/** Ends a run at anything whose effect is not modelled. It is no `Error`, whose stack trace would be costly. */
export class Abandoned {
  constructor(readonly reason: Unknown) {}
}

const notRun = unknown("a function could not be run at compile time");

export function abandon(reason = notRun): never {
  throw new Abandoned(reason);
}

export function sure(constant: Constant | Unknown): Constant {
  return isUnknownConstant(constant) ? abandon(constant) : constant;
}

export function sureTruth(truth: Truth): boolean {
  return typeof truth === "boolean" ? truth : abandon(truth);
}

export function sureValue(meaning: Meaning | undefined): Value {
  if (meaning?.kind === "value") return meaning;
  return abandon(meaning && isProblem(meaning) ? asUnknown(meaning) : undefined);
}

export function sureType(type: Type | Problem): Type {
  return isProblem(type) ? abandon(asUnknown(type)) : type;
}

export function sureInteger(meaning: Meaning | undefined): number {
  const integer = integerOf(sureValue(meaning));
  return typeof integer === "number" ? integer : abandon(asUnknown(integer));
}
