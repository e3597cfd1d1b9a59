import type { Sighting } from "../verdict/rebinding.js";
import type { Rule } from "./rule.js";

function arrival({ target, step }: Sighting, name: string): string {
  const member = `\`${target.symbol}\``;
  if (step.phase === "opDispatch") return `${member} now accepts the name \`${name}\``;
  if (step.phase === "alias-this") return `The receiver now reaches ${member} through \`alias this\``;
  return `The receiver now has the member ${member}`;
}

export const memberOverUfcs: Rule = {
  summary: "A member, alias this or opDispatch takes a UFCS call.",
  severity: "error",
  applies: ({ formBefore, winner: { step } }) =>
    formBefore === "ufcs" && step.phase !== "declarations" && step.phase !== "imports",
  explain({ site, winner, before }): string {
    return `${arrival(winner, site.name)}. D tries a free function such as \`${before.symbol}\` only when the receiver itself has nothing of that name.`;
  },
};
