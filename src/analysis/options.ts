import type { Config } from "../config/config.js";
import type { DependencyOptions } from "../dependencies/source.js";
import type { ProjectOptions } from "../project/options.js";
import type { StandardLibrary } from "../stdlib/standard-library.js";
import type { SyntaxCache } from "../syntax/parts.js";

/** A loaded library, a folder of sources, or `embedded`. */
type StandardLibraryChoice = StandardLibrary | string;

export interface CheckOptions {
  /** Default: that of an empty config file. */
  readonly config?: Config;
  /** Relative to the tree; added to the config's. */
  readonly importPaths?: readonly string[];
  /** Version identifiers; added to the config's. */
  readonly versions?: readonly string[];
  /** Default: an installed compiler's, else the embedded index. */
  readonly stdlib?: StandardLibraryChoice;
  /** For a compiler upgrade: the library of base. Default: `stdlib`. */
  readonly baseStdlib?: StandardLibraryChoice;
  /** Keeps parsed files between runs. The caller flushes it. */
  readonly cache?: SyntaxCache;
  /** How dependencies are fetched, or that they are not. */
  readonly dependencies?: DependencyOptions;
  /** Check this user of the library in place of the library itself. `checkDependent` sets it. */
  readonly dependent?: ProjectOptions["dependent"];
  /** In place of a new one made from `dependencies`, to share what it has fetched. */
  readonly dependencySource?: ProjectOptions["dependencySource"];
  /** Other versions of dependencies for each side. `checkUpgrade` sets it. */
  readonly substitutes?: ProjectOptions["substitutes"];
  /** Whether to look for fixes, each of which is verified by resolving again. Default: true. */
  readonly fixes?: boolean;
  /** Is told now and then, in a long check, how many expressions have been evaluated. */
  readonly onProgress?: (evaluated: number) => void;
  /** How many expressions may be evaluated. What is left then is listed as not analysed. */
  readonly budget?: number;
  /** Compare every site in every build, not only those that the change can reach, with no budget. Default: false. */
  readonly exhaustive?: boolean;
}
