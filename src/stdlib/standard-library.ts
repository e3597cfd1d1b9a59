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

/** Says which library it is, as in `LDC's for D 2.112, in /usr/include/d`. */
export function describeLibrary({ kind, compiler, languageVersion, importPaths }: StandardLibrary): string {
  const release = languageVersion === undefined ? "an unknown release" : `D ${(languageVersion / 1000).toFixed(3)}`;
  if (kind === "embedded") return `the embedded index of ${release}`;
  return `${compiler.toUpperCase()}'s for ${release}, in ${importPaths.join(" and ")}`;
}
