import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Selection } from "./bindings.js";

/** The code that a binder surveys. The templates of any site are resolved for the instances that this code makes. */
export interface Reach {
  /** The most urgent first. Those outside a build's sources count only in the instances of their templates. */
  readonly selections: readonly Selection[];
  /** Whether what is declared at a place may behave differently, so that all of an instance that is given it counts. */
  isAffected(file: SourceFile, offset: number): boolean;
  /** Whether the sites in a file are anyone's concern. Other files are only passed through. */
  hasSites(file: SourceFile): boolean;
}

/** What a change has altered itself. An answer that reads none of it is the same on both sides. */
export interface Alterations {
  /** Those whose lookup in this module, or in an aggregate of it, may find something else. */
  namesIn(file: SourceFile): ReadonlySet<string> | undefined;
  /** Whether a place is in a declaration that was edited, moved, added or removed. */
  holds(file: SourceFile, offset: number): boolean;
}

/** All of some files, and every instance that they make. */
export function wholeReach(files: readonly SourceFile[]): Reach {
  const isOwn = ({ origin }: SourceFile): boolean => origin === "tree";
  return { selections: files.map((file) => ({ file })), isAffected: isOwn, hasSites: isOwn };
}

/** Code that was wanted and not resolved. */
export interface Omission extends Span {
  readonly file: SourceFile;
  readonly reason: string;
  /** The budget ran out. Without one, it would have been resolved. */
  readonly isOverBudget: boolean;
}

export const overBudget = { reason: "the work budget ran out", isOverBudget: true } as const;

/** What a mixin among declarations brings into its scope. */
export interface MixedInCode {
  readonly names: readonly string[];
  /** Some of it could not be evaluated, so it may declare any name. */
  readonly isOpen: boolean;
  /** That of a string mixin, or of a template's members; and of the mixins among those. */
  readonly texts: readonly string[];
}
