import type { Rule } from "./rule.js";

export const uncovered: Rule = {
  summary: "The old target's removal exposes another.",
  severity: "warning",
  applies: ({ situation }) => situation === "uncovered",
  explain({ before, winner, loser, effect }): string {
    const gone = loser ? "no longer accepts these arguments" : "is no longer within reach";
    return effect === "broken"
      ? `The old \`${before.symbol}\` ${gone}, and \`${winner.target.symbol}\`, which was behind it, ties with another match.`
      : `The old \`${before.symbol}\` ${gone}. Instead of failing, the name falls to \`${winner.target.symbol}\`, which was behind it all along.`;
  },
};
