import type { Span } from "../ast/index.js";

export interface CToken extends Span {
  /** A directive is one token, from its `#` to the end of its line. */
  readonly kind: "word" | "number" | "string" | "character" | "punctuator" | "directive";
  readonly text: string;
}

const lineComment = /\/\/(?:\\\n|[^\n])*/y;
const patterns: readonly (readonly [CToken["kind"], RegExp])[] = [
  ["string", /(?:u8|[uUL])?"(?:\\[\s\S]|[^"\\\n])*"/y],
  ["character", /(?:u8|[uUL])?'(?:\\[\s\S]|[^'\\\n])+'/y],
  ["word", /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy],
  ["number", /\.?\d(?:[eEpP][+-]|[\w.])*/y],
  ["punctuator", /\.\.\.|<<|[\s\S]/y],
];

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Past one comment, space or spliced line break; `at` itself if there is none. */
function skipBlank(text: string, at: number): number {
  if (text.startsWith("/*", at)) {
    const close = text.indexOf("*/", at + 2);
    return close < 0 ? text.length : close + 2;
  }
  if (text.startsWith("\\\n", at)) return at + 2;
  return endOf(lineComment, text, at) ?? (/\s/.test(text.charAt(at)) ? at + 1 : at);
}

function tokenAt(text: string, start: number): CToken {
  for (const [kind, pattern] of patterns) {
    const end = endOf(pattern, text, start);
    if (end !== undefined) return { kind, start, end, text: text.slice(start, end) };
  }
  throw new RangeError("There is no token past the end");
}

function directiveAt(text: string, start: number): CToken {
  let end = start + 1;
  for (let at = end; at < text.length && text[at] !== "\n"; ) {
    const next = skipBlank(text, at);
    if (next === at) end = tokenAt(text, at).end;
    at = Math.max(next, end);
  }
  return { kind: "directive", start, end, text: text.slice(start, end) };
}

/** The tokens of a C text, or of a span of it. */
export function tokenizeC(text: string, { start, end }: Span = { start: 0, end: text.length }): CToken[] {
  const tokens: CToken[] = [];
  let startsLine = start === 0;
  for (let at = start; at < end; ) {
    const next = skipBlank(text, at);
    if (next > at) {
      startsLine ||= text[at] === "\n";
      at = next;
      continue;
    }
    const token = startsLine && text[at] === "#" ? directiveAt(text, at) : tokenAt(text, at);
    tokens.push(token);
    [at, startsLine] = [token.end, false];
  }
  return tokens;
}

/** What follows the `#`, such as `define`, `N` and `1`. */
export function partsOf(directive: CToken, text: string): CToken[] {
  return tokenizeC(text, { start: directive.start + 1, end: directive.end });
}
