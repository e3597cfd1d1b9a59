import { type Rule, scopeName } from "./rule.js";

export const localImportHazard: Rule = {
  summary: "A new call goes to a non-selective local import while an outer import matches it too.",
  severity: "warning",
  applies: ({ situation }) => situation === "hazard",
  explain: ({ before, winner }) =>
    `Both \`${winner.target.symbol}\` and \`${before.symbol}\` accept this new call. Side by side they would be ambiguous, but the import in ${scopeName(winner.step)} is nearer and wins silently.`,
};
