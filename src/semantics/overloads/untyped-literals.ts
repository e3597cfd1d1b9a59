import { inferredPromises, sameParameters } from "../conversions/type-conversions.js";
import { parametersOf } from "../declarations/functions.js";
import { failure, isProblem } from "../model/problems.js";
import { signatureBehind, type Type } from "../model/types.js";
import type { Call } from "./arguments.js";
import { type Attempt, Rejection } from "./attempts.js";

const alreadyTyped = failure("an earlier overload gives the function literal another type");

function parameterType(attempt: Attempt, position: number): Type | undefined {
  const type = attempt.kind === "match" && attempt.symbol && parametersOf(attempt.symbol).parameters[position]?.type;
  return type && !isProblem(type) ? type : undefined;
}

function conflict(first: Type | undefined, later: Type | undefined): boolean {
  const [own, other] = [first && signatureBehind(first), later && signatureBehind(later)];
  if (!own || !other || own.vague || other.vague || sameParameters(own, other) !== true) return false;
  return first?.kind !== later?.kind || own.returns.key !== other.returns.key;
}

/** `a => b` is compiled once for each list of parameter types, with the kind and result that the first overload wants. */
export function withLiteralsTyped(attempts: readonly Attempt[], call: Call): readonly Attempt[] {
  if (attempts.length < 2 || call.arguments.some(({ name }) => name !== undefined)) return attempts;
  return call.arguments.reduce((left, { value }, position) => {
    if (value.kind !== "lambda" || value.symbol.kind !== "template") return left;
    const types = left.map((attempt) => parameterType(attempt, position));
    const isTried = left.map((it) => it.kind === "match" && (!it.doubt || it.doubt === inferredPromises));
    const isLate = (at: number): boolean =>
      types.some((earlier, index) => index < at && isTried[index] && conflict(earlier, types[at]));
    return left.map((attempt, at) =>
      isLate(at)
        ? new Rejection(attempt.overload, alreadyTyped, attempt.kind === "match" ? attempt.symbol?.offset : undefined)
        : attempt,
    );
  }, attempts);
}
