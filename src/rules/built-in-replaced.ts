import { nameOf } from "../diff/pairing/targets.js";
import { isBuiltIn } from "../verdict/built-ins.js";
import type { Rebinding } from "../verdict/rebinding.js";
import type { Rule } from "./rule.js";

/** A first `opCast` takes every cast, and a first constructor every struct literal, though neither was written for it. */
export function takesUnmeantCode({ site, before, winner: { target } }: Rebinding): boolean {
  const { declaration } = before;
  const wasLiteral =
    declaration?.kind === "aggregate"
      ? declaration.keyword !== "class"
      : before.kind === "builtin" && site.operation !== "copy";
  return nameOf(target) === "opCast" || (target.kind === "constructor" && wasLiteral);
}

export const builtInReplaced: Rule = {
  summary: "A built-in or generated operation becomes a declared function, or the reverse.",
  severity: "notice",
  applies: ({ situation }) => situation === "built-in" || situation === "declared",
  explain({ situation, before, winner: { target }, loser, way }): string {
    if (way) {
      return situation === "declared"
        ? `The library did this by itself while the type offered nothing for it. It now calls \`${target.symbol}\`.`
        : `The library no longer finds \`${before.symbol}\`. Instead of failing, it does the work by itself.`;
    }
    if (situation === "built-in") {
      const gone = loser ? "no longer applies here" : "is no longer found here";
      return `\`${before.symbol}\` ${gone}. Instead of failing, D does the operation by itself.`;
    }
    if (target.kind === "constructor" && before.kind === "type")
      return `\`${before.symbol}\` had no constructor for this, so D filled in its fields by itself. Once a type has a constructor, D calls that.`;
    if (!isBuiltIn(before, true))
      return `D generated this operation from that of a field, \`${before.symbol}\`. \`${target.symbol}\` now takes its place.`;
    return `D did this by itself while the type declared nothing for it. \`${target.symbol}\` now takes its place.`;
  },
};
