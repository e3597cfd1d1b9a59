import type { Rebinding } from "../verdict/rebinding.js";
import { type Rule, scopeName } from "./rule.js";

function arrival({ winner: { route, step } }: Rebinding): string {
  if (step.scope === "with") return "is a member of the subject of a `with` statement";
  switch (route[0]?.kind) {
    case "base-class":
      return `is inherited by ${scopeName(step)}`;
    case "mixin":
      return `is mixed into ${scopeName(step)}`;
    case "selective-import":
      return `is imported by name into ${scopeName(step)}`;
    case "import":
      return `is imported into ${scopeName(step)}`;
    case "alias":
      return `has an alias in ${scopeName(step)}`;
    default:
      return `is declared in ${scopeName(step)}`;
  }
}

function principle({ loser, winner }: Rebinding): string {
  if (loser?.step.phase === "alias-this") return "A type's own members are tried before its `alias this`";
  if (loser?.step.phase === "opDispatch") return "A type's members are tried before its `opDispatch`";
  if (loser?.step.phase === "imports" && winner.step.phase !== "imports") {
    return "D searches the declarations of every enclosing scope before any import";
  }
  return "D stops at the nearest scope that has the name";
}

/** Says how a nearer declaration hides the old target. */
export function explainHiding(rebinding: Rebinding): string {
  const { winner, before, loser } = rebinding;
  return `\`${winner.target.symbol}\` ${arrival(rebinding)}. ${principle(rebinding)}, so \`${(loser?.target ?? before).symbol}\` is no longer considered.`;
}

export const innerDeclaration: Rule = {
  summary: "A module-level, nested, member, inherited, mixed-in or with declaration hides an outer or imported one.",
  severity: "error",
  applies: () => true,
  explain: explainHiding,
};
