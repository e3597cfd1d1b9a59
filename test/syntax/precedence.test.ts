import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { expect, it } from "vitest";
import { parseExpressionMixin, parseStatementMixin } from "../../src/syntax/mixins.js";
import { printExpression } from "../../src/syntax/print.js";
import { shape } from "./shape.js";

const operators = "|| && | ^ & == != < >= is !is in !in << >>> + - ~ * * / % ^^ = += ~=".split(" ");

/** With parentheses around every part, so that no precedence is needed to read it. */
function parenthesised(below, depth): string {
  const part = () => `(${parenthesised(below, depth - 1)})`;
  const pick = (items) => items[below(items.length)];
  if (depth === 0 || below(6) === 0) return pick(["a", "b", ".c", "1", "d!e", "[f, 1]", "int.max", "this"]);
  return pick([
    ...Array(5).fill(() => `${part()} ${pick(operators)} ${part()}`),
    () => `${pick(["-", "!", "~", "*", "*", "&", "++", "cast(a) "])}${part()}`,
    () => `${part()}${pick([".g", ".g!h", "[]", "--", "()"])}`,
    () => `${part()}(${part()})`,
    () => `${part()}[${part()}]`,
    () => `${part()} ? ${part()} : ${part()}`,
  ])();
}

it("groups random expressions as their parentheses would", () => {
  const generator = mersenne(1);
  const below = (limit) => uniformInt(generator, 0, limit - 1);
  for (let count = 0; count < 1000; count++) {
    const grouped = parseExpressionMixin(parenthesised(below, 4));
    const text = printExpression(grouped);
    expect(shape(grouped), text).not.toContain("opaque");
    expect(shape(parseStatementMixin(`return ${text};`)), text).toBe(`[(return ${shape(grouped)})]`);
  }
});
