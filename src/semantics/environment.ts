import type { SourceFile } from "../syntax/source-file.js";

/** One way to compile a set of sources: all that the front end knows of the world. */
export interface Environment {
  /** The project's own files. Their calls make the template instances that are analysed. */
  readonly sources: readonly SourceFile[];
  /** Every version identifier that is set, the predefined ones and `unittest` included. */
  readonly versions: ReadonlySet<string>;
  /** Debug identifiers; the empty string turns on plain `debug`. */
  readonly debugIdentifiers: ReadonlySet<string>;
  /** The compiler's `__VERSION__`, such as 2100, when known. */
  readonly languageVersion: number | undefined;
  /** The importer decides between modules of one name, such as those of separate programs. */
  findModule(name: string, importer: SourceFile): SourceFile | undefined;
}
