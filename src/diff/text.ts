import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import { type Token, tokenize } from "../syntax/tokens.js";

/** A stretch of one file. */
export interface Passage extends Span {
  readonly file: SourceFile;
}

/** A place on one side of the change. */
export interface Spot {
  readonly side: "base" | "head";
  readonly file: SourceFile;
  readonly offset: number;
}

export function wholeOf(file: SourceFile): Passage {
  return { file, start: 0, end: file.text()?.length ?? 0 };
}

export function textOf({ file, start, end }: Passage): string {
  return file.text()?.slice(start, end) ?? "";
}

export function tokensOf(passage: Passage): readonly Token[] {
  const text = passage.file.text();
  return text === undefined ? [] : tokenize(text, passage).tokens;
}

/** What is left of code without its layout, its comments and its trailing commas. */
export function spellingOf(tokens: readonly Token[]): string {
  const isTrailingComma = (token: Token, index: number): boolean =>
    token.text === "," && /^[)\]]$/.test(tokens[index + 1]?.text ?? "");
  return tokens
    .filter((token, index) => !isTrailingComma(token, index))
    .map((token) => token.text)
    .join(" ");
}

/** Everything that could be an identifier, in strings and comments too. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(/[\p{L}_][\p{ID_Continue}]*/gu));
}

/** The line that holds an offset, without its ending. */
export function lineAt(file: SourceFile, offset: number): Passage {
  const text = file.text() ?? "";
  const end = text.indexOf("\n", offset);
  return { file, start: offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? text.length : end };
}

const wordCharacter = /\p{ID_Continue}/u;

/** Where a text spells a word, in strings and comments too. */
export function* occurrences(text: string, word: string): Generator<number> {
  for (let at = text.indexOf(word); at >= 0 && word !== ""; at = text.indexOf(word, at + word.length)) {
    if (!wordCharacter.test(text.charAt(at - 1)) && !wordCharacter.test(text.charAt(at + word.length))) yield at;
  }
}

/** The longest lead that is looked through for the start of a statement. */
export const longestLead = 1000;

/** Just after the last semicolon or brace before an offset. */
function statementStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && offset - start < longestLead && !";{}".includes(text.charAt(start - 1))) start--;
  return start;
}

const comments = /\/\/[^\n]*|\/\*.*?\*\/|\/\+.*?\+\//gs;

/** Some lines' worth of text before an offset, without its comments. */
export function codeBefore(text: string, offset: number): string {
  return text.slice(Math.max(0, offset - longestLead), offset).replace(comments, "");
}

/** The statement up to an offset, without its comments. */
export function leadTo(text: string, offset: number): string {
  const lead = codeBefore(text, offset);
  return lead.slice(statementStart(lead, lead.length));
}

export function isAfterDot(text: string, offset: number): boolean {
  return text[offset - 1] === "." || leadTo(text, offset).trimEnd().endsWith(".");
}

/** A few tokens' worth of text from an offset, without its comments. */
export function codeFrom(text: string, offset: number): string {
  return text.slice(offset, offset + 200).replace(comments, " ");
}

/** The first character after the word at an offset, past spaces and comments. */
export function characterAfterWord(text: string, offset: number): string | undefined {
  return /^\w+\s*(\S)/.exec(codeFrom(text, offset))?.[1];
}

const delimiters = new WeakMap<Passage, readonly number[]>();

/** The code between the semicolons or braces on either side of an offset. */
export function statementAround(within: Passage, offset: number): Passage {
  const known =
    delimiters.get(within) ?? tokensOf(within).flatMap(({ text, start }) => (/^[;{}]$/.test(text) ? [start] : []));
  delimiters.set(within, known);
  const before = known.findLast((at) => at < offset);
  return {
    file: within.file,
    start: before === undefined ? within.start : before + 1,
    end: known.find((at) => at >= offset) ?? within.end,
  };
}

const wordOrDot = /[\p{L}_]\p{ID_Continue}*|\./gu;

/** Tokens, with the literals of string mixins taken apart into their words and dots. */
export function withMixedInWords(tokens: readonly Token[]): readonly Token[] {
  if (!tokens.some(({ text }) => text === "mixin")) return tokens;
  let depth = 0;
  return tokens.flatMap((token, at): Token[] => {
    if (token.text === "(" && (depth > 0 || tokens[at - 1]?.text === "mixin")) depth++;
    else if (token.text === ")" && depth > 0) depth--;
    if (depth === 0 || token.kind !== "string") return [token];
    return [...token.text.matchAll(wordOrDot)].map(({ 0: text, index }) => {
      const start = token.start + index;
      return { kind: text === "." ? "punctuation" : "identifier", text, start, end: start + text.length };
    });
  });
}
