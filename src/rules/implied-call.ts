import { nameOf } from "../diff/pairing/targets.js";
import type { Target } from "../semantics/bindings.js";
import type { Rule } from "./rule.js";

/** The methods that compete as overloads do, whichever operand has them and whichever of two names they bear. */
function familyOf(target: Target): string {
  return nameOf(target).replace(/^opBinaryRight$/, "opBinary");
}

export const impliedCall: Rule = {
  summary: "An implied call moves between declared functions of different kinds.",
  severity: "warning",
  applies: ({ site, before, winner: { target } }) =>
    (site.operation !== undefined ||
      before.symbol.replace(/\.(this|opCall)$/, "") === target.symbol.replace(/\.(this|opCall)$/, "")) &&
    familyOf(before) !== familyOf(target),
  explain: ({ before, winner: { target } }) =>
    `D has several ways to do this, and tries \`${nameOf(target)}\` before \`${nameOf(before)}\`. \`${target.symbol}\` now applies, so \`${before.symbol}\` is no longer called.`,
};
