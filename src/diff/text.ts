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
