import type { PartStore, SyntaxCache } from "../syntax/parts.js";
import type { SourceFile } from "../syntax/source-file.js";

/** Something that follows from a file's text alone, and so can be kept between runs under the id of its content. */
export interface Fact<Value> {
  /** Change it whenever `of` would give another value for the same text. */
  readonly name: string;
  /** The value must survive `JSON.stringify`, and not be undefined. */
  of(file: SourceFile): Value;
}

/** Gives a map that has at least these files. It reads, in one batch, only those whose content no run has met. */
export type FactReader<Value> = (files: readonly SourceFile[]) => ReadonlyMap<SourceFile, Value>;

/** Room for the files' earlier versions, and for other projects' folders of the same name. */
const spareRows = 256;

/** One fact about the files of one folder, by content id. One cache entry for each file would cost too many reads. */
export class FactTable<Value> {
  readonly #store: PartStore;
  readonly #stored: Map<string, Value>;
  readonly #used = new Map<string, Value>();
  #hasNews = false;

  constructor(cache: SyntaxCache, fact: Fact<Value>, folder: string) {
    this.#store = cache.partsOf(`\0fact\0${fact.name}\0${folder}`);
    this.#stored = new Map(this.#store.load<[string, Value][]>(0)?.syntax);
  }

  get(id: string): Value | undefined {
    const value = this.#stored.get(id);
    if (value !== undefined) this.#used.set(id, value);
    return value;
  }

  set(id: string, value: Value): void {
    this.#stored.set(id, value);
    this.#used.set(id, value);
    this.#hasNews = true;
  }

  save(): void {
    if (!this.#hasNews) return;
    const others = [...this.#stored].filter(([id]) => !this.#used.has(id)).slice(0, this.#used.size + spareRows);
    this.#store.save(0, { syntax: [...this.#used, ...others], problems: [] });
    this.#hasNews = false;
  }
}
