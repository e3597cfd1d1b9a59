import { createSourceFile, type SyntaxCache } from "../syntax/create-source-file.js";
import type { SourceFile, SourceOrigin } from "../syntax/source-file.js";
import type { Tree, TreeEntry } from "../trees/tree.js";
import { findEmbeddedRecipe } from "./recipe/embedded.js";

/** A file of some tree. */
export interface Location {
  readonly tree: Tree;
  readonly path: string;
  readonly entry: TreeEntry;
}

/** What the top of a file says about its place in a project. */
export interface Header {
  readonly module: string | undefined;
  readonly hasRecipe: boolean;
}

interface Pooled {
  readonly file: SourceFile;
  readonly location: Location;
  wasRead: boolean;
  header?: Header;
}

/** Gives the projects loaded with it one `SourceFile` for equal path and content, so that it is parsed once. */
export class SourcePool {
  readonly #byPath = new Map<string, Pooled[]>();
  readonly #byFile = new Map<SourceFile, Pooled>();

  constructor(private readonly cache?: SyntaxCache) {}

  file(reportedPath: string, origin: SourceOrigin, location: Location): SourceFile {
    const versions = this.#byPath.get(reportedPath) ?? [];
    const isSame = ({ file, location: { entry } }: Pooled): boolean =>
      file.origin === origin && (entry === location.entry || entry.id === location.entry.id);
    const known = versions.find(isSame);
    if (known) return known.file;
    const read = (): Uint8Array => {
      pooled.wasRead = true;
      return location.tree.read(location.path);
    };
    const pooled: Pooled = { file: createSourceFile(reportedPath, read, origin, this.cache), location, wasRead: false };
    this.#byPath.set(reportedPath, [...versions, pooled]);
    this.#byFile.set(pooled.file, pooled);
    return pooled.file;
  }

  prefetch(files: readonly SourceFile[]): void {
    const batches = new Map<Tree, string[]>();
    for (const file of files) {
      const pooled = this.#byFile.get(file);
      if (!pooled || pooled.wasRead) continue;
      const { tree, path } = pooled.location;
      const batch = batches.get(tree) ?? [];
      batch.push(path);
      batches.set(tree, batch);
    }
    for (const [tree, paths] of batches) tree.prefetch?.(paths);
  }

  headers(files: readonly SourceFile[]): Map<SourceFile, Header> {
    this.prefetch(files.filter((file) => !this.#byFile.get(file)?.header));
    return new Map(files.map((file) => [file, this.header(file)]));
  }

  header(file: SourceFile): Header {
    const pooled = this.#byFile.get(file);
    const header = pooled?.header ?? {
      module: file.declaredModuleName(),
      hasRecipe: findEmbeddedRecipe(file.text() ?? "") !== undefined,
    };
    if (pooled) pooled.header = header;
    return header;
  }
}
