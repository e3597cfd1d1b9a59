import type { BlockStatement, Declaration, DeclarationBlock, Deferred, ModuleSyntax, Span } from "./ast/index.js";

export type SourceOrigin = "tree" | "dependency" | "stdlib";

/** Both start at 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface SyntaxProblem extends Span {
  readonly reason: string;
}

/**
 * One D file, read and parsed on demand. Every method returns the same objects when called again, and nothing
 * changes them, so base and head share the `SourceFile` of a file that the change leaves alone.
 */
export interface SourceFile {
  /** As reported: relative to the tree, or under `<std>/` or `<dep>/NAME/`. */
  readonly path: string;
  readonly origin: SourceOrigin;
  /** Decoded, with every line ending as LF. The embedded index has no text. */
  text(): string | undefined;
  /** The name in the `module` declaration, found without parsing. */
  declaredModuleName(): string | undefined;
  syntax(): ModuleSyntax;
  members(body: DeclarationBlock | Deferred): readonly Declaration[];
  block(body: BlockStatement | Deferred): BlockStatement;
  position(offset: number): Position;
  /** What failed to parse in the parts that were asked for so far. */
  problems(): readonly SyntaxProblem[];
}
