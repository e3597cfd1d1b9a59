import { createSourceFile } from "../syntax/create-source-file.js";
import type { SyntaxCache } from "../syntax/parts.js";
import type { SourceFile, SourceOrigin } from "../syntax/source-file.js";
import { blobId, hasBlobId } from "../trees/blob-id.js";
import { folderOf } from "../trees/paths.js";
import type { Tree, TreeEntry } from "../trees/tree.js";
import { type Fact, type FactReader, FactTable } from "./fact-table.js";
import { type Header, headerFact } from "./header.js";
import { parseRecipe, recipeText } from "./recipe/read.js";
import type { Recipe } from "./recipe/recipe.js";

/** A file of some tree. */
export interface Location {
  readonly tree: Tree;
  readonly path: string;
  readonly entry: TreeEntry;
}

interface Pooled {
  readonly file: SourceFile;
  readonly location: Location;
  wasRead: boolean;
  /** False if the file was saved again between being listed and being read. */
  matchesId: boolean;
}

/** What is known of one fact. */
interface Knowledge<Value> {
  readonly values: Map<SourceFile, Value>;
  readonly tables: Map<string, FactTable<Value>>;
}

/** Gives the projects loaded with it one `SourceFile` for equal path and content, so that it is parsed once. */
export class SourcePool {
  readonly headers: FactReader<Header> = this.reader(headerFact);
  readonly #byPath = new Map<string, Pooled[]>();
  readonly #byFile = new Map<SourceFile, Pooled>();
  readonly #recipes = new Map<string, Recipe>();

  constructor(private readonly cache?: SyntaxCache) {}

  file(reportedPath: string, origin: SourceOrigin, location: Location): SourceFile {
    const versions = this.#byPath.get(reportedPath) ?? [];
    const isSame = ({ file, location: { entry } }: Pooled): boolean =>
      file.origin === origin && (entry === location.entry || entry.id === location.entry.id);
    const known = versions.find(isSame);
    if (known) return known.file;
    const { cache } = this;
    const { tree, path, entry } = location;
    const read = (): Uint8Array => {
      const content = tree.read(path);
      pooled.wasRead = true;
      if (cache && entry.isOnDisk) pooled.matchesId = hasBlobId(content, entry.id);
      return content;
    };
    const nameOf = (content: () => Uint8Array): string => (entry.isOnDisk ? blobId(content()) : entry.id);
    const knownHeader = (): Header | undefined => this.headers([]).get(file);
    const file: SourceFile = createSourceFile(reportedPath, read, origin, cache && { cache, nameOf, knownHeader });
    const pooled: Pooled = { file, location, wasRead: false, matchesId: !entry.isOnDisk };
    this.#byPath.set(reportedPath, [...versions, pooled]);
    this.#byFile.set(file, pooled);
    return file;
  }

  /** Throws an `InputError` that names the line at fault. */
  recipe({ tree, path, entry }: Location, format: "json" | "sdl"): Recipe {
    const key = `${format} ${entry.id}`;
    const recipe = this.#recipes.get(key) ?? parseRecipe(recipeText(tree.read(path)), format);
    this.#recipes.set(key, recipe);
    return recipe;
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

  reader<Value>(fact: Fact<Value>): FactReader<Value> {
    const knowledge: Knowledge<Value> = { values: new Map(), tables: new Map() };
    return (files) => {
      const unknown = files.filter((file) => !knowledge.values.has(file));
      if (unknown.length > 0) this.#learn(fact, knowledge, unknown);
      return knowledge.values;
    };
  }

  #learn<Value>(fact: Fact<Value>, { values, tables }: Knowledge<Value>, files: readonly SourceFile[]): void {
    const tableFor = (file: SourceFile): FactTable<Value> | undefined => {
      const folder = folderOf(file.path);
      if (this.cache && !tables.has(folder)) tables.set(folder, new FactTable(this.cache, fact, folder));
      return tables.get(folder);
    };
    const stored = files.map((file) => {
      const pooled = this.#byFile.get(file);
      return pooled && tableFor(file)?.get(pooled.location.entry.id);
    });
    const unmet = files.filter((_, at) => stored[at] === undefined);
    this.prefetch(unmet);
    // Bounded searches go by this order, so it must not show what the cache held.
    for (const [at, file] of files.entries()) {
      const [pooled, known] = [this.#byFile.get(file), stored[at]];
      const value = known === undefined ? fact.of(file) : known;
      values.set(file, value);
      if (known === undefined && pooled?.matchesId) tableFor(file)?.set(pooled.location.entry.id, value);
    }
    for (const table of new Set(unmet.map(tableFor))) table?.save();
  }
}
