import type { Rule } from "./rule.js";

export const genericHook: Rule = {
  summary: "A call keeps its library template, but that instance now calls another function of ours.",
  severity: "warning",
  applies: ({ situation }) => situation === "hooked",
  explain({ site, before, winner, loser }): string {
    const isOverload = before.symbol === winner.target.symbol;
    const [old, now] = isOverload
      ? ["the old one", `another overload of \`${before.symbol}\``]
      : [`\`${before.symbol}\``, `\`${winner.target.symbol}\``];
    const choice = loser ? `prefers ${now} to ${old}` : `falls back on ${now}, as ${old} is gone`;
    return `\`${site.name}\` is the same template, but it chooses by what the types that it is given offer. It now ${choice}.`;
  },
};
