import { maxBracketDepth } from "../nesting.js";

// Each function finds where a construct ends, without reading what is inside. -1 means that it never does.

export function matchEnd(sticky: RegExp, text: string, at: number): number {
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : -1;
}

function endOfNext(text: string, needle: string, from: number): number {
  const index = text.indexOf(needle, from);
  return index < 0 ? -1 : index + needle.length;
}

const restOfLine = /[^\n\u2028\u2029]*/y;
const nestingCommentMark = /\/\+|\+\//g;

export function lineEnd(text: string, at: number): number {
  return matchEnd(restOfLine, text, at);
}

export function opensComment(text: string, slash: number): boolean {
  const next = text.charCodeAt(slash + 1);
  return next === 0x2f || next === 0x2a || next === 0x2b;
}

export function commentEnd(text: string, slash: number): number {
  const next = text[slash + 1];
  if (next === "/") return lineEnd(text, slash);
  if (next === "*") return endOfNext(text, "*/", slash + 2);
  let at = slash + 2;
  for (let depth = 1; depth > 0 && at >= 0; ) {
    at = matchEnd(nestingCommentMark, text, at);
    depth += text[at - 1] === "+" ? 1 : -1;
  }
  return at;
}

const characterLiteral = /'(?:\\.[^'\n]{0,40}|[^'\\\n])'/uy;

export function characterEnd(text: string, quote: number): number {
  return matchEnd(characterLiteral, text, quote);
}

const quoteOrEscape = /["\\]/g;

function escapedStringEnd(text: string, quote: number): number {
  let at = matchEnd(quoteOrEscape, text, quote + 1);
  while (at >= 0 && text[at - 1] === "\\") at = matchEnd(quoteOrEscape, text, at + 1);
  return at;
}

const heredocOpening = /[\p{L}_][\p{L}\p{N}_]*/uy;
const closers: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };

function delimitedStringEnd(text: string, quote: number): number {
  const nameEnd = matchEnd(heredocOpening, text, quote + 1);
  if (nameEnd >= 0) return endOfNext(text, `\n${text.slice(quote + 1, nameEnd)}"`, nameEnd);
  const opener = text.charAt(quote + 1);
  const closer = closers[opener];
  if (!closer) return endOfNext(text, `${opener}"`, quote + 2);
  for (let at = quote + 1, depth = 0; at < text.length; at++) {
    if (text[at] === opener) depth++;
    else if (text[at] === closer && --depth === 0) return text[at + 1] === '"' ? at + 2 : -1;
  }
  return -1;
}

/** The `)` of the `$(` at `dollar` in an interpolated string. */
export function interpolationEnd(text: string, dollar: number): number {
  for (let at = dollar + 1, depth = 0; at >= 0 && at < text.length; ) {
    const character = text[at];
    if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return at + 1;
    if (character === '"') at = escapedStringEnd(text, at);
    else if (character === "`") at = endOfNext(text, "`", at + 1);
    else if (character === "'") at = Math.max(characterEnd(text, at), at + 1);
    else at++;
  }
  return -1;
}

function interpolatedStringEnd(text: string, quote: number): number {
  for (let at = quote + 1; at >= 0 && at < text.length; ) {
    if (text[at] === '"') return at + 1;
    if (text.startsWith("$(", at)) at = interpolationEnd(text, at);
    else at += text[at] === "\\" ? 2 : 1;
  }
  return -1;
}

export function isWordCharacter(code: number): boolean {
  return (
    (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || (code >= 0x30 && code <= 0x39) || code === 0x5f
  );
}

/** Any string that opens with `"` or a backquote, whose one-letter prefix, if any, precedes `quote`. */
export function stringEnd(text: string, quote: number): number {
  if (text[quote] === "`") return endOfNext(text, "`", quote + 1);
  const prefix = isWordCharacter(text.charCodeAt(quote - 2)) ? "" : text[quote - 1];
  if (prefix === "r") return endOfNext(text, '"', quote + 1);
  if (prefix === "q") return delimitedStringEnd(text, quote);
  return prefix === "i" ? interpolatedStringEnd(text, quote) : escapedStringEnd(text, quote);
}

const braceOrQuoting = /[{}"'`]|\/(?=[/*+])/g;

export const nestedTooDeeply = -2;

/** Also gives up, with `nestedTooDeeply`, so that no later stage recurses without bound. */
export function bracesEnd(text: string, brace: number, limit: number): number {
  for (let at = brace + 1, depth = 1; at >= 0; ) {
    at = matchEnd(braceOrQuoting, text, at);
    if (at < 0 || at > limit) break;
    const code = text.charCodeAt(at - 1);
    if (code === 0x7b) {
      if (++depth > maxBracketDepth) return nestedTooDeeply;
    } else if (code === 0x7d) {
      if (--depth === 0) return at;
    } else if (code === 0x2f) at = commentEnd(text, at - 1);
    else if (code === 0x27) at = Math.max(characterEnd(text, at - 1), at);
    else at = stringEnd(text, at - 1);
  }
  return -1;
}
