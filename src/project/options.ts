import type { Platform } from "../config/config.js";
import type { DependencySource } from "../dependencies/source.js";
import type { StandardLibrary } from "../stdlib/standard-library.js";
import type { SourcePool } from "./source-pool.js";
import type { Substitutes } from "./substitutes.js";
import type { Mount } from "./volume.js";

/** Its settings are named as in `Config`, so that one can be spread into it. */
export interface ProjectOptions {
  readonly stdlib: StandardLibrary;
  /** Pass the same one for all the trees that are compared. */
  readonly pool?: SourcePool;
  /** Without it, only path dependencies and checked-out submodules are available. */
  readonly dependencySource?: DependencySource;
  /** A user of the tree's library. It is then what is loaded, at its folder, with the tree as one of its dependencies. */
  readonly dependent?: Omit<Mount, "dependency">;
  /** For an upgrade: what stands in for the selected dependencies on each side. */
  readonly substitutes?: Readonly<Record<"base" | "head", Substitutes>>;
  /** Relative to the tree; searched before any recipe's. */
  readonly importPaths?: readonly string[];
  readonly versions?: readonly string[];
  /** Default: Linux alone. */
  readonly platforms?: readonly Platform[];
  /** Default: without. */
  readonly unittest?: boolean | "both";
  /** Default: all, up to the limit. A package that has none of those named gets its first. */
  readonly configurations?: readonly string[];
}

/** The options of one tree. */
export interface SideOptions extends Omit<ProjectOptions, "substitutes"> {
  readonly substitutes?: Substitutes;
}
