import type { Rule } from "./rule.js";

export const betterOverload: Rule = {
  summary: "A better match joined the same overload set, directly or through an alias.",
  severity: "warning",
  applies: ({ loser }) => loser !== undefined && loser.verdict !== "hidden",
  explain({ site, winner, loser, failure }): string {
    if (failure === "ambiguous") {
      return winner.step.phase === "imports" && winner.target.file !== loser?.target.file
        ? `Both \`${winner.target.symbol}\` and \`${loser?.target.symbol}\` match. D never chooses between matches from different imports.`
        : `Two overloads of \`${site.name}\` now match, and neither is more specialised than the other.`;
    }
    const through = winner.route.some((hop) => hop.kind === "alias") ? ", which an alias merges," : "";
    return loser?.viable === false
      ? `The old overload of \`${site.name}\` no longer accepts these arguments, and another in its set${through} does.`
      : `Another overload in the set of \`${site.name}\`${through} fits these arguments better. D takes the closest match, and among equal ones the most specialised.`;
  },
};
