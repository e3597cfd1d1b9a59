import { nameOf } from "../diff/pairing/targets.js";
import { isTemplate } from "../verdict/rebinding.js";
import { decidingArgument } from "./deciding-argument.js";
import type { Rule } from "./rule.js";

export const betterOverload: Rule = {
  summary: "A better match joined the same overload set, directly or through an alias.",
  severity: "warning",
  applies: ({ loser, winner, site }) =>
    loser !== undefined &&
    (loser.verdict !== "hidden" ||
      (site.operation !== undefined &&
        (loser.step.phase === "alias-this" || nameOf(loser.target) !== nameOf(winner.target)))),
  explain(rebinding): string {
    const { site, winner, loser, failure } = rebinding;
    if (failure === "ambiguous") {
      return winner.step.phase === "imports" && winner.target.file !== loser?.target.file
        ? `Both \`${winner.target.symbol}\` and \`${loser?.target.symbol}\` match. D never chooses between matches from different imports.`
        : `Two overloads of \`${site.name}\` now match, and neither is more specialised than the other.`;
    }
    if (loser?.verdict === "hidden") {
      const order =
        loser.step.phase === "alias-this"
          ? "a type's own operators before its `alias this`"
          : `\`${nameOf(winner.target)}\` before \`${nameOf(loser.target)}\``;
      return `\`${winner.target.symbol}\` now accepts these operands. D tries ${order}.`;
    }
    if (loser && rebinding.isAddress) {
      return `This takes the address of an overloaded function. D picks the overload of the expected type, or the first if none is expected.`;
    }
    const through = winner.route.some((hop) => hop.kind === "alias") ? ", which an alias merges," : "";
    if (loser?.viable === false) {
      return `The old overload of \`${site.name}\` no longer accepts these arguments: ${loser.reason}. Another in its set${through} does.`;
    }
    if (loser && isTemplate(loser.target) && !isTemplate(winner.target)) {
      return `A plain function in the set of \`${site.name}\`${through} accepts these arguments. D prefers it to a template that is not specialised, even if it needs a conversion.`;
    }
    const why = decidingArgument(rebinding) ?? "D takes the closest match, and among equal ones the most specialised.";
    return `Another overload in the set of \`${site.name}\`${through} fits these arguments better. ${why}`;
  },
};
