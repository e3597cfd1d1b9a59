import type { CharacterLiteral, Expression, InterpolatedString, Span, StringLiteral } from "../ast/index.js";
import type { Token } from "../lexer/lexer.js";
import { interpolationEnd } from "../lexer/skip.js";
import { type Nested, oneOf } from "./parsed-phrase.js";

const asSuffix = oneOf(["c", "w", "d"]);
const escapeSequence = /(?:\\x[\da-fA-F]{2}|\\[0-7]{1,3})+|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|&\w+;|.)/gs;
const controls: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const entities = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }));

/** Bytes that spell UTF-8 are read as that, and any others one by one. */
function fromBytes(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  return Buffer.from(text).equals(bytes) ? text : bytes.toString("latin1");
}

function decodeEscape(sequence: string): string {
  const letter = sequence.charAt(1);
  if (/^\\(x..|[0-7])/.test(sequence)) {
    const parts = sequence.slice(1).split("\\");
    return fromBytes(
      Buffer.from(
        parts.map((part) => (part[0] === "x" ? Number.parseInt(part.slice(1), 16) : Number.parseInt(part, 8))),
      ),
    );
  }
  if (sequence.length === 2) return controls[letter] ?? letter;
  // Of the two thousand named entities, the rest only need to be one character outside ASCII.
  if (letter === "&") return entities.get(sequence.slice(2, -1)) ?? "\ufffd";
  return String.fromCodePoint(Math.min(Number.parseInt(sequence.slice(2), 16), 0x10ffff));
}

function decodeEscapes(text: string): string {
  return text.includes("\\") ? text.replace(escapeSequence, decodeEscape) : text;
}

function delimitedValue(inside: string): string {
  if (!/^[\p{L}_]/u.test(inside)) return inside.slice(1, -1);
  return inside.slice(inside.indexOf("\n") + 1, inside.lastIndexOf("\n") + 1);
}

function stringValue(text: string): string {
  if (text[0] === '"') return decodeEscapes(text.slice(1, -1));
  if (text[0] === "`") return text.slice(1, -1);
  const inside = text.slice(2, -1);
  if (text[0] === "x") return fromBytes(Buffer.from(inside.replace(/\s/g, ""), "hex"));
  return text.startsWith('q"') ? delimitedValue(inside) : inside;
}

function lowerString({ text, start, end }: Token): StringLiteral {
  const suffix = asSuffix(text.slice(-1));
  const quoted = suffix ? text.slice(0, -1) : text;
  const literal = { kind: "string", start, end, value: stringValue(quoted), suffix } as const;
  return text[0] === "x" ? { ...literal, hexBytes: quoted.slice(2, -1).replace(/\s/g, "").length / 2 } : literal;
}

function interpolations({ text, start }: Token): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < text.length; at++) {
    const end = text.startsWith("$(", at) ? interpolationEnd(text, at) : -1;
    if (end >= 0) {
      spans.push({ start: start + at + 2, end: start + end - 1 });
      at = end - 1;
    } else if (text.startsWith("$(", at)) break;
    else if (text[at] === "\\" && text[1] === '"') at++;
  }
  return spans;
}

function lowerInterpolated(token: Token, nested: Nested): InterpolatedString {
  const { text, start, end } = token;
  const spans = interpolations(token);
  const literal = (from: number, to: number): string =>
    text[1] === '"' ? decodeEscapes(text.slice(from, to)) : text.slice(from, to);
  const parts: string[] = [];
  let at = text[1] === "q" ? 3 : 2;
  for (const span of spans) {
    parts.push(literal(at, span.start - start - 2), text.slice(span.start - start, span.end - start));
    at = span.end - start + 1;
  }
  parts.push(literal(at, text.length - 1));
  return { kind: "interpolated", start, end, parts, expressions: spans.flatMap((span) => nested.expressions(span)) };
}

function characterType(escapeLetter: string, codePoint: number): CharacterLiteral["type"] {
  if (escapeLetter === "u") return "wchar";
  if (escapeLetter === "U" || escapeLetter === "&") return "dchar";
  if (codePoint < 0x80 || /[x0-7]/.test(escapeLetter)) return "char";
  return codePoint < 0xd800 || (codePoint >= 0xe000 && codePoint < 0xfffe) ? "wchar" : "dchar";
}

function lowerCharacter({ text, start, end }: Token): CharacterLiteral {
  const codePoint = decodeEscapes(text.slice(1, -1)).codePointAt(0) ?? 0;
  const type = characterType(text[1] === "\\" ? text.charAt(2) : "", codePoint);
  return { kind: "character", start, end, codePoint, type };
}

/** Gives nothing for a token that is no number, character or string. */
export function lowerLiteral(token: Token, nested: Nested): Expression | undefined {
  const { kind, text, start, end } = token;
  if (kind === "integer" || kind === "float") return { kind, start, end, text };
  if (kind === "character") return lowerCharacter(token);
  if (kind !== "string") return undefined;
  return text[0] === "i" ? lowerInterpolated(token, nested) : lowerString(token);
}
