import type { Target } from "../semantics/bindings.js";
import type { Rule } from "./rule.js";

function isTemplate({ declaration, container }: Target): boolean {
  return container === "template" || (declaration?.kind === "function" && declaration.template !== undefined);
}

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
    if (loser?.viable === false) {
      return `The old overload of \`${site.name}\` no longer accepts these arguments, and another in its set${through} does.`;
    }
    if (loser && isTemplate(loser.target) && !isTemplate(winner.target)) {
      return `A plain function in the set of \`${site.name}\`${through} accepts these arguments. D prefers it to a template that is not specialised, even if it needs a conversion.`;
    }
    return `Another overload in the set of \`${site.name}\`${through} fits these arguments better. D takes the closest match, and among equal ones the most specialised.`;
  },
};
