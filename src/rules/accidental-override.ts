import type { Rule } from "./rule.js";

export const accidentalOverride: Rule = {
  summary: "A base class gains the signature of a derived method.",
  severity: "notice",
  applies: ({ situation }) => situation === "overriding",
  explain: ({ before, winner }) =>
    `\`${before.symbol}\` now has the signature of the virtual method \`${winner.target.symbol}\`. D refuses a method that overrides without saying \`override\`.`,
};
