import type { Rule } from "./rule.js";

export const importSwap: Rule = {
  summary: "One whole-module import is exchanged for another that also has the name.",
  severity: "notice",
  applies: ({ situation }) => situation === "swapped",
  explain: ({ site, before, winner }) =>
    `The import that brought in \`${before.symbol}\` gave way to one that brings in \`${winner.target.symbol}\`. Neither import names \`${site.name}\`, so nothing shows that it is affected.`,
};
