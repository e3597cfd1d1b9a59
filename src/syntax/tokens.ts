import type { Span } from "./ast/index.js";
import { Lexer, type Token } from "./lexer/lexer.js";

export type { Token } from "./lexer/lexer.js";

export interface TokenizedText {
  readonly tokens: readonly Token[];
  /** With their delimiters. */
  readonly comments: readonly Token[];
}

/** Splits decoded text, or a span of it that starts between tokens. A string of any form is one token. */
export function tokenize(text: string, span: Span = { start: 0, end: text.length }): TokenizedText {
  const tokens: Token[] = [];
  const comments: Token[] = [];
  const lexer = new Lexer(text, span.start, span.end, comments);
  for (let token = lexer.next(); token; token = lexer.next()) tokens.push(token);
  return { tokens, comments };
}
