import type { Condition, ForeachHeader } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { lowerExpression, lowerOptional } from "./expressions.js";
import { lowerParameter } from "./functions.js";
import { childOfType, childrenOfType, nodeAfter, type ParsedPhrase, required, Unreadable } from "./parsed-phrase.js";

/** Reads the `version (a)`, `debug` or `static if (test)` with which the node starts. */
export function lowerCondition(source: ParsedPhrase, node: GrammarNode, test: GrammarNode | undefined): Condition {
  const { list } = source;
  const from = source.from(node);
  const keyword = list.text(from);
  const to = list.afterArguments(keyword === "static" ? from + 1 : from);
  const span = list.span(from, to);
  if (keyword === "static") return { kind: "staticIf", ...span, expression: lowerExpression(source, required(test)) };
  if (keyword === "debug" && to === from + 1) return { kind: "debug", ...span };
  if (to !== from + 4) throw new Unreadable();
  return { kind: keyword === "debug" ? "debug" : "version", ...span, identifier: list.text(from + 2) };
}

export function lowerForeachHeader(source: ParsedPhrase, node: GrammarNode): ForeachHeader {
  const { children } = node;
  return {
    reverse: source.list.text(source.to(required(childOfType(node, "foreach"))) - 1) === "foreach_reverse",
    variables: childrenOfType(node, "foreach_type").map((variable) => lowerParameter(source, variable.children, true)),
    source: lowerExpression(source, required(nodeAfter(children, ";"))),
    upTo: lowerOptional(source, nodeAfter(children, "..")),
  };
}
