import type { SourceFile } from "../syntax/source-file.js";

export type Compiler = "dmd" | "ldc" | "gdc";

/** Phobos and druntime. */
export interface StandardLibrary {
  /** `embedded` has interface facts only, so its answers may be fewer. */
  readonly kind: "sources" | "embedded";
  /** The folders that hold `object.d` and `std/`; none when embedded. */
  readonly importPaths: readonly string[];
  readonly compiler: Compiler;
  /** What that compiler predefines on every platform, such as `GNU` or `DigitalMars`. */
  readonly versions: readonly string[];
  /** Its `__VERSION__`, where that can be told. */
  readonly languageVersion: number | undefined;
  /** Gives the same file each time, with a path such as `<std>/std/file.d`. */
  findModule(name: string): SourceFile | undefined;
}
