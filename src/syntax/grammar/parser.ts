/** Its grammar is the package `tree-sitter-LANGUAGE`. */
export type Language = "d" | "c";

/** What we use of tree-sitter's cursor. */
export interface Cursor {
  readonly nodeTypeId: number;
  readonly nodeType: string;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
}

/** Gives a cursor on the root, which lasts until the next parse, or nothing if the text has any error. */
export type Parse = (text: string) => Cursor | undefined;
