import type { BinaryOperator } from "./ast/index.js";

/** The language's own levels, loosest first. Those of the binary operators lie between them. */
export const Precedence = { comma: 1, assignment: 2, conditional: 3, prefix: 13, postfix: 15 } as const;

export const binaryPrecedence: Readonly<Record<BinaryOperator, number>> = {
  ",": Precedence.comma,
  "||": 4,
  "&&": 5,
  "|": 6,
  "^": 7,
  "&": 8,
  "==": 9,
  "!=": 9,
  "<": 9,
  "<=": 9,
  ">": 9,
  ">=": 9,
  is: 9,
  "!is": 9,
  in: 9,
  "!in": 9,
  "<<": 10,
  ">>": 10,
  ">>>": 10,
  "+": 11,
  "-": 11,
  "~": 11,
  "*": 12,
  "/": 12,
  "%": 12,
  "^^": 14,
};
