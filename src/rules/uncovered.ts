import type { Rule } from "./rule.js";

export const uncovered: Rule = {
  summary: "The old target's removal exposes another.",
  severity: "warning",
  applies: ({ situation }) => situation === "uncovered",
  explain({ site, before, winner, loser, effect }): string {
    const isOverload = before.symbol === winner.target.symbol;
    const old = isOverload ? `The old overload of \`${site.name}\`` : `\`${before.symbol}\``;
    const exposed = isOverload ? "another overload" : `\`${winner.target.symbol}\``;
    const gone = loser ? "no longer accepts these arguments" : "is no longer within reach";
    return effect === "broken"
      ? `${old} ${gone}, and ${exposed}, which was behind it, ties with another match.`
      : `${old} ${gone}. Instead of failing, the name falls to ${exposed}, which was behind it all along.`;
  },
};
