import type { Platform } from "../config/config.js";
import type { NotAnalysed } from "../findings/report.js";
import type { Environment } from "../semantics/environment.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Tree } from "../trees/tree.js";
import type { Fact, FactReader } from "./fact-table.js";

/** A line of a recipe, a selections file or `.gitmodules`. */
export interface Place {
  readonly path: string;
  readonly line: number;
  /** What the line says, whatever its position and spelling. */
  readonly key: string;
}

/** Something that recipes gave to a build. */
export interface Setting {
  readonly kind: "version" | "debug" | "path" | "exclusion" | "dependency";
  /** An identifier, or a file or folder as reported. A dependency's is `<dep>/NAME`. */
  readonly subject: string;
  /** A dependency's version. */
  readonly value?: string;
  /** The lines of the tree that lead to it, nearest first. */
  readonly trail: readonly Place[];
}

/** One way to compile a unit. */
export interface Build {
  /** Such as `linux`, `windows unittest` or `macos config:library`. Names a configuration only where there are several. */
  readonly label: string;
  readonly platform: Platform;
  readonly unittest: boolean;
  readonly configuration: string | undefined;
  readonly environment: Environment;
  readonly settings: readonly Setting[];
  /** Whether any line that configures the project has this key, even one that this build does not use. */
  isStated(key: string): boolean;
}

/** Files that share a module namespace: a dub package, or the files near one that no package lists. */
export interface Unit {
  /** The package's name, such as `vibe-d:http`; empty for files in no package. */
  readonly name: string;
  readonly folder: string;
  readonly recipePath: string | undefined;
  /** Never empty. The default comes first: the first platform and configuration, with `unittest` if that is wanted. */
  readonly builds: readonly Build[];
  /** A library in the check of a dependent: changes to its files count, but it has no sites of its own. */
  readonly isContext?: boolean;
}

/** Code from outside the tree: a dub package or a git submodule. */
export interface LoadedDependency {
  readonly name: string;
  readonly version: string;
  /** `<dep>/NAME/`. */
  readonly pathPrefix: string;
  /** For a submodule of the tree: the line that decides its version. */
  readonly pinnedAt?: Place;
}

export function dependencySetting(
  dependency: LoadedDependency,
  trail: readonly Place[] = dependency.pinnedAt ? [dependency.pinnedAt] : [],
): Setting {
  return { kind: "dependency", subject: dependency.pathPrefix.slice(0, -1), value: dependency.version, trail };
}

export interface Project {
  readonly tree: Tree;
  readonly units: readonly Unit[];
  readonly dependencies: readonly LoadedDependency[];
  readonly notAnalysed: readonly NotAnalysed[];
  /** Those of `notAnalysed` that are about code out of reach, and so matter only where it is imported. */
  readonly missingCode: readonly NotAnalysed[];
  readonly notes: readonly string[];
  /** Reads these files in one batch, which is much faster than one by one for a git commit. */
  prefetch(files: readonly SourceFile[]): void;
  /** Keep the reader, which remembers its answers. */
  reader<Value>(fact: Fact<Value>): FactReader<Value>;
  /** A page that shows a line of a public dependency. */
  urlOf(file: SourceFile, line: number): string | undefined;
}
