import { scopedImportOf } from "../verdict/rebinding.js";
import { type Rule, scopeName } from "./rule.js";

export const localImport: Rule = {
  summary: "An import in a function or aggregate hides an outer import or declaration.",
  severity: "error",
  applies: ({ winner }) => scopedImportOf(winner) !== undefined,
  explain({ site, winner, before }): string {
    const where = `An import in ${scopeName(winner.step)} brings in \`${winner.target.symbol}\``;
    return scopedImportOf(winner)?.kind === "selective-import"
      ? `${where}. A selective import declares \`${site.name}\` in its scope, which hides \`${before.symbol}\`.`
      : `${where}. D stops at the innermost scope whose imports have \`${site.name}\`, so \`${before.symbol}\` is no longer considered.`;
  },
};
