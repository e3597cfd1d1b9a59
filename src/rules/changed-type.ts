import { decidingArgument } from "./deciding-argument.js";
import type { Rule } from "./rule.js";

export const changedType: Rule = {
  summary: "A field or return type changed outside the calling function, and another target now wins.",
  severity: "notice",
  applies: ({ situation }) => situation === "retyped",
  explain(rebinding): string {
    const { retyping, operandChange } = rebinding;
    const source = `\`${retyping?.symbol}\``;
    if (operandChange === "lvalue") return `${source} no longer gives an lvalue, so it cannot be passed by \`ref\`.`;
    const change = operandChange === "type" ? "now gives another type" : "was edited";
    const outcome = "The old target still accepts the call, but no longer wins it.";
    return [`${source} ${change}.`, outcome, decidingArgument(rebinding) ?? []].flat().join(" ");
  },
};
