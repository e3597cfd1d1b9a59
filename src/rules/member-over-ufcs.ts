import type { Rule } from "./rule.js";

export const memberOverUfcs: Rule = {
  summary: "A member, alias this or opDispatch takes a UFCS call.",
  severity: "error",
  applies: ({ formBefore, winner: { step } }) =>
    formBefore === "ufcs" && step.phase !== "declarations" && step.phase !== "imports",
  explain({ site, winner, before }): string {
    const member = `\`${winner.target.symbol}\``;
    const how =
      winner.step.phase === "opDispatch"
        ? `${member} now accepts the name \`${site.name}\``
        : winner.step.phase === "alias-this"
          ? `The receiver now reaches ${member} through \`alias this\``
          : `The receiver now has the member ${member}`;
    return `${how}. D tries a free function such as \`${before.symbol}\` only when the receiver itself has nothing of that name.`;
  },
};
