import type { Span } from "../ast/index.js";
import { keywords } from "./keywords.js";
import {
  bracesEnd,
  characterEnd,
  commentEnd,
  isWordCharacter,
  lineEnd,
  matchEnd,
  opensComment,
  stringEnd,
} from "./skip.js";

/** `invalid` is a stray character, or the first line of a string or comment that never ends. */
export type TokenKind =
  "identifier" | "keyword" | "punctuation" | "integer" | "float" | "character" | "string" | "comment" | "invalid";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

/** Compilers differ in the characters beyond ASCII that they allow, so any is taken that is not a space or a control. */
const word = /(?:\w|[^\0-\xa7\p{Z}\ufeff])+/uy;
const punctuation = /[(){}[\];,?:@$#]|\.{1,3}|=>|&&|\|\||\+\+|--|(?:>>>|>>|<<|\^\^|[-+*/%&|^~<>=!])=?/y;
const hexadecimal = /0[xX][\da-fA-F_]*(?:(?:\.[\da-fA-F_]*)?[pP][+-]?[\d_]+)?[uUL]*[fF]?i?/y;
const decimal =
  /0[bB][01_]*[uUL]*|(?:\d[\d_]*(?:\.(?![.\p{L}_])[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?[\d_]+)?[uUL]*[fF]?i?/uy;
const lineDirective = /#[ \t]*(?:line\b|\d)/y;
const stringSuffix = /[cwd](?!\w)/y;

/** Each search for an end that never comes reads the whole text, so after this many the rest is given up. */
export const maxUnclosed = 20;

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Reads the tokens of a stretch of text, passing over white space, a shebang and `#line`, and stopping at `__EOF__`. */
export class Lexer {
  private unclosed = 0;

  constructor(
    private readonly text: string,
    /** Where the next token is looked for. */
    public offset = 0,
    private readonly limit = text.length,
    private readonly comments?: Token[],
  ) {
    if (offset === 0 && text.startsWith("#!")) this.offset = lineEnd(text, 0);
    // The compiler takes such a file for a page of documentation.
    if (offset === 0 && /^Ddoc\s/.test(text)) this.offset = limit;
  }

  next(): Token | undefined {
    const { text } = this;
    while (this.offset < this.limit) {
      const start = this.offset;
      const code = text.charCodeAt(start);
      if (code === 0x20 || (code >= 0x09 && code <= 0x0d) || code === 0x2028 || code === 0x2029) this.offset++;
      else if (code === 0x2f && opensComment(text, start)) {
        const end = commentEnd(text, start);
        if (end < 0) return this.take("invalid", end);
        if (this.comments) this.comments.push(this.take("comment", end));
        else this.offset = end;
      } else if (code === 0x23 && matchEnd(lineDirective, text, start) >= 0) this.offset = lineEnd(text, start);
      else if (code === 0 || code === 0x1a) break;
      else return this.read(code);
    }
    return undefined;
  }

  private read(code: number): Token | undefined {
    const { text, offset } = this;
    if (isDigit(code) || (code === 0x2e && isDigit(text.charCodeAt(offset + 1)))) return this.number();
    if (isWordCharacter(code) || code > 0x7f) return this.word();
    if (code === 0x22 || code === 0x60) return this.string(stringEnd(text, offset));
    if (code === 0x27) {
      const end = characterEnd(text, offset);
      return end < 0 ? this.take("invalid", offset + 1) : this.take("character", end);
    }
    const end = matchEnd(punctuation, text, offset);
    return end < 0 ? this.take("invalid", offset + 1) : this.take("punctuation", end);
  }

  private number(): Token {
    const { text, offset } = this;
    const hexadecimalEnd = matchEnd(hexadecimal, text, offset);
    const end = hexadecimalEnd < 0 ? matchEnd(decimal, text, offset) : hexadecimalEnd;
    const floatMark = hexadecimalEnd < 0 ? /[.eEfFi]/ : /[pPi]/;
    return this.take(floatMark.test(text.slice(offset, end)) ? "float" : "integer", end);
  }

  private word(): Token | undefined {
    const { text, offset: start } = this;
    let end = start;
    while (isWordCharacter(text.charCodeAt(end))) end++;
    if (text.charCodeAt(end) > 0x7f) end = matchEnd(word, text, start);
    if (end < 0) return this.take("invalid", start + 1);
    const spelling = text.slice(start, end);
    if (spelling.length <= 2) {
      const next = text[end];
      if (next === "{" && (spelling === "q" || spelling === "iq")) return this.string(bracesEnd(text, end, this.limit));
      const isPrefix =
        next === '"' ? spelling.length === 1 && "rqxi".includes(spelling) : next === "`" && spelling === "i";
      if (isPrefix) return this.string(stringEnd(text, end));
    }
    if (spelling === "__EOF__") return undefined;
    this.offset = end;
    return { kind: keywords.has(spelling) ? "keyword" : "identifier", text: spelling, start, end };
  }

  private string(end: number): Token {
    return this.take("string", end < 0 ? end : Math.max(end, matchEnd(stringSuffix, this.text, end)));
  }

  private take(kind: TokenKind, end: number): Token {
    const { text, offset: start } = this;
    const isClosed = end >= 0 && end <= this.limit;
    if (isClosed) this.offset = end;
    else this.offset = ++this.unclosed > maxUnclosed ? this.limit : Math.min(lineEnd(text, start), this.limit);
    return { kind: isClosed ? kind : "invalid", text: text.slice(start, this.offset), start, end: this.offset };
  }
}
