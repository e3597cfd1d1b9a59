import type { SyntaxProblem } from "./source-file.js";

/** Raise it whenever the same text lowers to other syntax, so that stored parts are left behind. */
export const syntaxVersion = 10;

export interface Part<Syntax> {
  readonly syntax: Syntax;
  readonly problems: readonly SyntaxProblem[];
}

/** Keeps the lowered parts of one text between runs. A part is known by the offset at which it starts. */
export interface PartStore {
  load<Syntax>(offset: number): Part<Syntax> | undefined;
  save<Syntax>(offset: number, part: Part<Syntax>): void;
}

export interface SyntaxCache {
  /** The name must tell the text from every other, as a hash of it does. */
  partsOf(name: string): PartStore;
}
