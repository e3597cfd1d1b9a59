import type { Rule } from "./rule.js";

export const accidentalOverride: Rule = {
  summary: "A base class gains a method that a derived one overrides or hides without saying so.",
  severity: "notice",
  applies: ({ situation }) => situation === "overriding" || situation === "hiding",
  explain: ({ situation, before, winner }) =>
    situation === "hiding"
      ? `\`${before.symbol}\` now hides the virtual method \`${winner.target.symbol}\`, which takes the same calls. D refuses that unless the class overrides it or brings it in with an alias.`
      : `\`${before.symbol}\` now has the signature of the virtual method \`${winner.target.symbol}\`. D refuses a method that overrides without saying \`override\`.`,
};
