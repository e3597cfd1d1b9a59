import { isCallable } from "../verdict/rebinding.js";
import { explainHiding } from "./inner-declaration.js";
import type { Rule } from "./rule.js";
import { uncovered } from "./uncovered.js";

export const shadowedName: Rule = {
  summary: "A variable, constant or type, not a call, changes its meaning.",
  severity: "notice",
  applies: ({ site, before, winner, carried }) =>
    !carried && !isCallable(before) && !isCallable(winner.target) && (!site.isCall || before.kind === "type"),
  explain: (rebinding) => (uncovered.applies(rebinding) ? uncovered.explain(rebinding) : explainHiding(rebinding)),
};
