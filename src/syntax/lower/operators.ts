import type { ArithmeticOperator, BinaryOperator } from "../ast/index.js";
import type { GrammarNode } from "../grammar/tree-sitter.js";
import { binaryPrecedence, Precedence } from "../precedence.js";
import type { Associator } from "./associator.js";
import { oneOf, type ParsedPhrase, required } from "./parsed-phrase.js";

// Each function reads the operator that was written where the grammar saw `node`, and hands it to an `Associator`.

const arithmetic = ["+", "-", "*", "/", "%", "^^", "&", "|", "^", "<<", ">>", ">>>", "~"] as const;
const asArithmetic = oneOf<ArithmeticOperator>(arithmetic);
const asBinary = oneOf<BinaryOperator>([
  ...arithmetic,
  "==",
  "!=",
  "<",
  "<=",
  ">",
  ">=",
  "is",
  "!is",
  "in",
  "!in",
  "&&",
  "||",
  ",",
]);
const asUnary = oneOf(["&", "*", "+", "-", "!", "~", "++", "--", "throw", "delete"]);

export function addInfix(source: ParsedPhrase, parts: Associator, node: GrammarNode): void {
  const written = source.text(node);
  const operatorStart = source.start(node);
  const operator = asBinary(written === "!" ? written + source.list.text(source.from(node) + 1) : written);
  if (operator) {
    parts.infix(binaryPrecedence[operator], operator === "^^" ? "right" : "left", (left, right, start, end) => ({
      kind: "binary",
      start,
      end,
      operator,
      operatorStart,
      left,
      right,
    }));
    return;
  }
  const combined = written === "=" ? undefined : required(asArithmetic(written.slice(0, -1)));
  parts.infix(Precedence.assignment, "right", (left, right, start, end) => ({
    kind: "assign",
    start,
    end,
    operator: combined,
    operatorStart,
    left,
    right,
  }));
}

export function addPrefix(source: ParsedPhrase, parts: Associator, node: GrammarNode): void {
  const operator = required(asUnary(source.text(node)));
  const precedence = operator === "throw" ? Precedence.assignment : Precedence.prefix;
  parts.prefix(precedence, source.start(node), (operand, start, end) => ({
    kind: "unary",
    start,
    end,
    operator,
    operand,
  }));
}

export function addPostfix(source: ParsedPhrase, parts: Associator, node: GrammarNode): void {
  const operator = required(asUnary(source.text(node)));
  parts.postfix(source.end(node), (operand, start, end) => ({
    kind: "unary",
    start,
    end,
    operator,
    postfix: true,
    operand,
  }));
}
