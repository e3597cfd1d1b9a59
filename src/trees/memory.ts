import { blobId } from "./blob-id.js";
import { entryIn, type Tree, type TreeEntry } from "./tree.js";

export type MemoryFile = string | Uint8Array | { readonly symlink: string } | { readonly submodule: string };
export type MemoryFiles = Readonly<Record<string, MemoryFile>> | ReadonlyMap<string, MemoryFile>;

class MemoryEntry implements TreeEntry {
  #id: string | undefined;

  constructor(
    readonly kind: TreeEntry["kind"],
    readonly content: Uint8Array,
    id?: string,
  ) {
    this.#id = id;
  }

  get id(): string {
    this.#id ??= blobId(this.content);
    return this.#id;
  }
}

function entryOf(file: MemoryFile): MemoryEntry {
  if (typeof file === "string") return new MemoryEntry("file", Buffer.from(file));
  if (file instanceof Uint8Array) return new MemoryEntry("file", file);
  if ("symlink" in file) return new MemoryEntry("symlink", Buffer.from(file.symlink));
  return new MemoryEntry("submodule", new Uint8Array(), file.submodule);
}

export function memoryTree(files: MemoryFiles): Tree {
  const entries = new Map<string, MemoryEntry>();
  for (const [path, file] of files instanceof Map ? files : Object.entries(files)) entries.set(path, entryOf(file));
  return { entries, read: (path) => entryIn(entries, path).content };
}

/** `tree` with some files replaced or added. */
export function overlayTree(tree: Tree, edits: MemoryFiles): Tree {
  const edited = memoryTree(edits);
  return {
    entries: new Map([...tree.entries, ...edited.entries]),
    read: (path) => (edited.entries.has(path) ? edited : tree).read(path),
    prefetch: (paths) => tree.prefetch?.(paths.filter((path) => !edited.entries.has(path))),
    submodule: (path) => tree.submodule?.(path),
  };
}
