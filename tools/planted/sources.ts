import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entryAt, moduleNameOf } from "../../src/diff/outline.js";
import type { FunctionDeclaration, Span } from "../../src/syntax/ast/index.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { type Token, tokenize } from "../../src/syntax/tokens.js";
import type { Place } from "../cases/case.js";
import { compilerLibrary } from "../conformance/compiler/judge.js";

/** A pair of braces between which whole lines can be added. */
export interface Braces {
  readonly path: string;
  readonly openLine: number;
  readonly closeLine: number;
}

export interface Aggregate extends Braces {
  readonly name: string;
}

/** The syntax of one file, in the terms that planting needs. No binding is asked of bindwatch, which is on trial. */
export class Source {
  readonly file: SourceFile;
  readonly module: string;
  readonly #tokens: readonly Token[];
  readonly #byLine = new Map<number, number[]>();
  #aggregates: readonly Aggregate[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.file = sourceFileFromText(path, text);
    this.module = moduleNameOf(this.file);
    this.#tokens = tokenize(text).tokens;
    this.#tokens.forEach(({ start }, index) => {
      const line = this.lineOf(start);
      this.#byLine.set(line, [...(this.#byLine.get(line) ?? []), index]);
    });
  }

  static ofLibrary(path: string): Source {
    return new Source(path, readFileSync(join(compilerLibrary(), path.slice("<std>/".length)), "utf8"));
  }

  lineOf(offset: number): number {
    return this.file.position(offset).line;
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The first use of a name on a line, with the tokens on either side. */
  find({ line }: Place, name: string): { offset: number; before: string; after: string } | undefined {
    const index = this.#byLine.get(line)?.find((it) => this.#tokens[it]?.text === name) ?? -1;
    const [before, token, after] = [this.#tokens[index - 1], this.#tokens[index], this.#tokens[index + 1]];
    return token && { offset: token.start, before: before?.text ?? "", after: after?.text ?? "" };
  }

  /** The function that holds an offset, unless it is in another function. */
  functionAt(offset: number) {
    const entry = entryAt(this.file, offset);
    const declaration: FunctionDeclaration | undefined =
      entry?.declaration.kind === "function" ? entry.declaration : undefined;
    return entry && declaration && { entry, declaration };
  }

  /** Whether only comments follow an offset on its line, and no `else` needs what came before. */
  endsLine(offset: number): boolean {
    const rest = this.text.slice(offset, offset + 400);
    return /^[ \t]*(\/\/.*)?\n/.test(rest) && !/^\s*else\b/.test(rest);
  }

  bracesOf({ start, end }: Span): Braces | undefined {
    const closesAlone = /\n[ \t]*\}$/.test(this.slice({ start, end }));
    if (this.text[start] !== "{" || !this.endsLine(start + 1) || !closesAlone) return undefined;
    return { path: this.path, openLine: this.lineOf(start), closeLine: this.lineOf(end - 1) };
  }

  /** Structs and classes, those in function bodies included. */
  aggregates(): readonly Aggregate[] {
    this.#aggregates ??= this.#tokens.flatMap((keyword, index) => {
      const name = this.#tokens[index + 1];
      if (!["struct", "class"].includes(keyword.text) || name?.kind !== "identifier") return [];
      const body = this.#bodyFrom(index);
      const braces = body && this.bracesOf(body);
      return braces ? [{ ...braces, name: name.text }] : [];
    });
    return this.#aggregates;
  }

  #bodyFrom(first: number): Span | undefined {
    let [depth, start] = [0, 0];
    for (let index = first, token = this.#tokens[index]; token; token = this.#tokens[++index]) {
      if (token.text === ";" && depth === 0) break;
      if (token.text === "{" && depth === 0) start = token.start;
      if (token.text === "{" || token.text === "(") depth++;
      if (token.text === "}" || token.text === ")") depth--;
      if (token.text === "}" && depth === 0) return { start, end: token.end };
    }
    return undefined;
  }
}
