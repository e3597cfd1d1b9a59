import type { Span } from "../ast/index.js";
import { Lexer, maxUnclosed, type Token } from "../lexer/lexer.js";
import { bracesEnd, nestedTooDeeply } from "../lexer/skip.js";
import { maxBracketDepth } from "../nesting.js";
import type { SyntaxProblem } from "../source-file.js";

/** The text of the one token that stands for a pair of braces and all between them. */
export const braces = "{}";

const holdsSemicolons = new Set(["for", "foreach", "foreach_reverse", "out"]);
const statementHeads = new Set(
  "if while for foreach foreach_reverse switch with catch scope synchronized version debug pragma".split(" "),
);

export function insideBraces(text: string, { start, end }: Span): Span {
  return { start: start + 1, end: text[end - 1] === "}" ? end - 1 : end };
}

/** Where braces that never close were meant to: at the first line that is indented no more than the one they open on. */
function endByIndentation(text: string, brace: number, limit: number): number {
  const indentation = text.slice(text.lastIndexOf("\n", brace) + 1, brace + 1).search(/\S/);
  const outdented = new RegExp(`\\n[ \\t]{0,${Math.min(indentation, 1000)}}(?![\\s/#]|\\w+:)`, "g");
  outdented.lastIndex = brace;
  const match = outdented.exec(text);
  if (!match || outdented.lastIndex >= limit) return limit;
  const isOwnBrace = text[outdented.lastIndex] === "}" && match[0].length > indentation;
  return isOwnBrace ? outdented.lastIndex + 1 : match.index + 1;
}

/** The tokens of one level of braces, with their brackets paired. */
export class TokenList {
  readonly tokens: Token[] = [];
  /** The tokens at which nesting passed the limit. They are `invalid`. */
  private readonly tooDeep = new Set<Token>();
  private readonly partners: number[] = [];
  private readonly enclosers: number[] = [];

  constructor(text: string, span: Span, problems: SyntaxProblem[]) {
    const lexer = new Lexer(text, span.start, span.end);
    const open: number[] = [];
    let unclosed = 0;
    for (let token = lexer.next(); token; token = lexer.next()) {
      if (token.text === "{") {
        const { start } = token;
        const end = bracesEnd(text, start, span.end);
        const givesUp = end === nestedTooDeeply || (end < 0 && ++unclosed > maxUnclosed);
        if (end === -1) problems.push({ start, end: start + 1, reason: "`{` is never closed" });
        if (givesUp) lexer.offset = span.end;
        else lexer.offset = end < 0 ? endByIndentation(text, start, span.end) : end;
        token = { kind: givesUp ? "invalid" : "punctuation", text: braces, start, end: lexer.offset };
        if (end === nestedTooDeeply) this.tooDeep.add(token);
      } else if (open.length > maxBracketDepth) {
        token = { ...token, kind: "invalid" };
        this.tooDeep.add(token);
      }
      this.add(token, open);
    }
  }

  private add(token: Token, open: number[]): void {
    const index = this.tokens.push(token) - 1;
    this.partners.push(index);
    this.enclosers.push(open.length > 0 ? (open[open.length - 1] ?? -1) : -1);
    const { text } = token;
    if (text === "(" || text === "[") open.push(index);
    else if (text === ")" || text === "]") {
      const opener = open.pop() ?? index;
      this.partners[opener] = index;
      this.partners[index] = opener;
    } else if (text === ";" && open.length > 0 && !holdsSemicolons.has(this.text((open.at(-1) ?? 0) - 1))) {
      // These brackets will never close, and must not swallow the statements that follow.
      open.length = 0;
    }
  }

  /** Empty past either end. */
  text(index: number): string {
    return index >= 0 && index < this.tokens.length ? (this.tokens[index]?.text ?? "") : "";
  }

  kind(index: number): Token["kind"] | undefined {
    return index >= 0 && index < this.tokens.length ? this.tokens[index]?.kind : undefined;
  }

  at(index: number): Token {
    const token = this.tokens[index];
    if (!token) throw new RangeError(`No token at ${index}`);
    return token;
  }

  /** The bracket that pairs with the one at `index`; any other token is its own partner. */
  partner(index: number): number {
    return this.partners[index] ?? index;
  }

  /** The innermost bracket that is open at `index`, or -1. */
  encloser(index: number): number {
    return this.enclosers[index] ?? -1;
  }

  /** The index after the token at `index` and any parentheses that follow it. */
  afterArguments(index: number): number {
    return (this.text(index + 1) === "(" ? this.partner(index + 1) : index) + 1;
  }

  /** The word before the parentheses that close at `index`: the `if` of `if (a)`. */
  headOf(index: number): string {
    return this.text(index) === ")" ? this.text(this.partner(index) - 1) : "";
  }

  closesStatementHead(index: number): boolean {
    return statementHeads.has(this.headOf(index));
  }

  nestsTooDeeply(from: number, to: number): boolean {
    return this.tokens.slice(from, to).some((token) => this.tooDeep.has(token));
  }

  span(from: number, to: number): Span {
    return { start: this.at(from).start, end: this.at(to - 1).end };
  }
}
