import { isCallable } from "../verdict/rebinding.js";
import { builtInReplaced } from "./built-in-replaced.js";
import { explainHiding } from "./inner-declaration.js";
import type { Rule } from "./rule.js";
import { uncovered } from "./uncovered.js";

export const shadowedName: Rule = {
  summary: "A variable, constant or type, not a call, changes its meaning.",
  severity: "notice",
  applies: ({ site, before, winner, carried }) =>
    !carried &&
    !isCallable(before) &&
    !isCallable(winner.target) &&
    !site.operation &&
    (!site.isCall || before.kind === "type"),
  explain: (rebinding) =>
    [uncovered, builtInReplaced].find((rule) => rule.applies(rebinding))?.explain(rebinding) ??
    explainHiding(rebinding),
};
