export interface TreeEntry {
  /**
   * Equal ids mean equal content: a git blob hash where one is known, or a submodule's commit. In a folder, asking for
   * it may read the file, so filter by path first.
   */
  readonly id: string;
  readonly kind: "file" | "symlink" | "submodule";
  /** It is read from a file that may be saved again at any time, and then no longer fits its id. */
  readonly isOnDisk?: true;
}

/** The files of one commit or folder. Paths are relative and use `/`. */
export interface Tree {
  readonly entries: ReadonlyMap<string, TreeEntry>;
  /** Synchronous, because the front end loads modules in the middle of a lookup. A symlink gives its target path. */
  read(path: string): Uint8Array;
  /** Says that these paths will be read, for trees that read many files faster than one at a time. */
  prefetch?(paths: readonly string[]): void;
  /** The files of the submodule at this path, where they are at hand without a download. */
  submodule?(path: string): Tree | undefined;
}

/** For a path that the caller took from the tree. */
export function entryIn<Entry>(entries: ReadonlyMap<string, Entry>, path: string): Entry {
  const entry = entries.get(path);
  if (!entry) throw new Error(`${path} is not in the tree`);
  return entry;
}
