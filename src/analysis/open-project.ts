import { defaultConfig, type Platform } from "../config/config.js";
import { createDependencySource } from "../dependencies/create-source.js";
import { InputError } from "../errors.js";
import { loadProject } from "../project/load-project.js";
import type { ProjectOptions } from "../project/options.js";
import type { Project } from "../project/project.js";
import { SourcePool } from "../project/source-pool.js";
import { loadStandardLibrary } from "../stdlib/load.js";
import type { Tree } from "../trees/tree.js";
import type { CheckOptions } from "./options.js";

export interface BuildOptions
  extends Omit<CheckOptions, "baseStdlib" | "dependent" | "substitutes" | "fixes" | "exhaustive"> {
  /** Default: Linux, unless the config leaves it out. */
  readonly platform?: Platform;
  /** One of the dub recipe's. Default: the one that dub would choose. */
  readonly configuration?: string;
  /** Default: false, unless the config says true. */
  readonly unittest?: boolean;
}

/** The config with the other options added to it. Trees that are loaded with the same result share their files. */
export function projectOptionsOf(options: CheckOptions): ProjectOptions {
  const { config = defaultConfig, stdlib, cache } = options;
  return {
    ...config,
    stdlib: typeof stdlib === "object" ? stdlib : loadStandardLibrary(stdlib, cache),
    importPaths: [...(options.importPaths ?? []), ...config.importPaths],
    versions: [...(options.versions ?? []), ...config.versions],
    dependent: options.dependent,
    pool: new SourcePool(cache),
    substitutes: options.substitutes,
    dependencySource: options.dependencySource ?? createDependencySource(options.dependencies),
  };
}

/** Loads one tree, for the default platform alone or with the config's other platforms after it. */
export async function openProject(tree: Tree, options: BuildOptions, extent: "default" | "all"): Promise<Project> {
  const { config = defaultConfig, platform, configuration } = options;
  const platforms = platform ? [platform] : defaultConfig.platforms.filter((it) => config.platforms.includes(it));
  const unittest = options.unittest ?? config.unittest;
  const project = await loadProject(tree, {
    ...projectOptionsOf(options),
    platforms: extent === "all" ? platforms : platforms.slice(0, 1),
    unittest: extent === "all" ? unittest : unittest === true,
    configurations: configuration === undefined ? config.configurations : [configuration],
  });
  const builds = project.units.flatMap((unit) => unit.builds);
  if (configuration !== undefined && !builds.some((build) => build.configuration === configuration)) {
    throw new InputError(`no dub recipe here has a configuration named ${configuration} for ${platforms.join(" or ")}`);
  }
  return project;
}
