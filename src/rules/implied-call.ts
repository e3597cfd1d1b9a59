import { nameOf } from "../diff/pairing/targets.js";
import type { Target } from "../semantics/bindings.js";
import type { Rule } from "./rule.js";

/** Two names for one operator's method, whose overloads D weighs as one set. */
const synonyms = new Map([
  ["opBinaryRight", "opBinary"],
  ["opSlice", "opIndex"],
  ["opUnary", "opOpAssign"],
]);

function kindOf(target: Target): string {
  return synonyms.get(nameOf(target)) ?? nameOf(target);
}

/** Whether the site is spelled as a type or an object, whose constructor or `opCall` serves it. */
function haveOneOwner(a: Target, b: Target): boolean {
  const [first, second] = [a, b].map(({ symbol }) => /^(.*)\.(?:this|opCall)$/.exec(symbol)?.[1]);
  return first !== undefined && first === second;
}

export const impliedCall: Rule = {
  summary: "An implied call moves between declared functions of different kinds.",
  severity: "warning",
  applies: ({ site, before, winner: { target } }) =>
    (site.operation !== undefined || haveOneOwner(before, target)) && kindOf(before) !== kindOf(target),
  explain: ({ before, winner: { target } }) =>
    `D has several ways to do this, and tries \`${nameOf(target)}\` before \`${nameOf(before)}\`. \`${target.symbol}\` now applies, so \`${before.symbol}\` is no longer called.`,
};
