import type { Declaration, Expression, Span, Statement } from "./ast/index.js";
import { Lowering } from "./lower/lowering.js";
import { maxSyntaxDepth } from "./nesting.js";

// In the syntax of a string mixin nothing is deferred, and offsets are into the mixin's text.

/** Bounds the memory of a process that analyses one code base after another. */
const maxRememberedCharacters = 4_000_000;

function memoised<Syntax>(lower: (lowering: Lowering, span: Span) => Syntax): (text: string) => Syntax {
  const remembered = new Map<string, Syntax>();
  let characters = 0;
  return (text) => {
    const known = remembered.get(text);
    if (known) return known;
    characters += text.length;
    if (characters > maxRememberedCharacters) {
      remembered.clear();
      characters = text.length;
    }
    const syntax = lower(new Lowering(text, "whole"), { start: 0, end: text.length });
    remembered.set(text, syntax);
    return syntax;
  };
}

export const parseDeclarationMixin: (text: string) => readonly Declaration[] = memoised((lowering, span) =>
  lowering.declarationsIn(span),
);

export const parseStatementMixin: (text: string) => readonly Statement[] = memoised((lowering, span) =>
  lowering.statementsIn(span),
);

/** Reads a type as well. */
export const parseExpressionMixin: (text: string) => Expression = memoised((lowering, span) => {
  const [first = { kind: "opaque", ...span }, ...rest] = lowering.expressions(span);
  if (rest.length > maxSyntaxDepth) return { kind: "opaque", ...span };
  return rest.reduce<Expression>(
    (left, right) => ({
      kind: "binary",
      start: left.start,
      end: right.end,
      operator: ",",
      operatorStart: left.end,
      left,
      right,
    }),
    first,
  );
});
