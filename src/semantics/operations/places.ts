import type { Expression, IndexExpression, Span } from "../../syntax/ast/index.js";
import { tokenize } from "../../syntax/tokens.js";
import type { Scope } from "../model/scope.js";

/** The token that stands for an operation, and all the code that makes it. */
export interface Place {
  readonly offset: number;
  readonly span: Span;
  /** Tells apart operations of one kind at one token. */
  readonly tag?: string;
}

function tokenOf(expression: Expression): number {
  switch (expression.kind) {
    case "name":
    case "member":
      return expression.nameStart;
    case "binary":
    case "assign":
      return expression.operatorStart;
    case "call":
      return tokenOf(expression.callee);
    case "index":
      return tokenOf(expression.object);
    case "unary":
      return expression.postfix ? expression.end - expression.operator.length : expression.start;
    default:
      return expression.start;
  }
}

/** An expression's last name, or its operator. */
export function placeOf(expression: Expression): Place {
  return { offset: tokenOf(expression), span: expression };
}

/** The opening bracket of an element, which the syntax does not keep. */
export function placeOfBracket({ object, end }: IndexExpression, span: Span, { file, mixin }: Scope): Place {
  const text = mixin?.text ?? file.text() ?? "";
  if (text[object.end] === "[") return { offset: object.end, span };
  const bracket = tokenize(text, { start: object.end, end }).tokens.find((token) => token.text === "[");
  return { offset: bracket?.start ?? object.end, span };
}
