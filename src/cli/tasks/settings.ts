import { resolve } from "node:path";
import type { CheckOptions } from "../../analysis/options.js";
import { openDiskCache } from "../../cache/disk-cache.js";
import { cacheFolder } from "../../cache/folder.js";
import { type Config, configPath, defaultConfig } from "../../config/config.js";
import { InputError } from "../../errors.js";
import { requireFolder } from "../../trees/disk.js";
import type { Tree } from "../../trees/tree.js";
import type { SharedOptions } from "../options.js";
import { WorkMeter } from "./work-meter.js";

/** The file that `--config` names, else the tree's own, else the defaults. */
export async function loadConfig({ config: file }: SharedOptions, tree: Tree): Promise<Config> {
  const bytes = file?.bytes ?? treeConfig(tree);
  if (bytes === undefined || bytes.length === 0) return defaultConfig;
  const { parseConfig } = await import("../../config/parse-config.js");
  return parseConfig(bytes, file?.path);
}

function treeConfig(tree: Tree): Uint8Array | undefined {
  const entry = tree.entries.get(configPath);
  const misnamed = configPath.replace(/yml$/, "yaml");
  if (!entry && tree.entries.has(misnamed)) throw new InputError(`${misnamed} is not read; rename it to ${configPath}`);
  if (entry && entry.kind !== "file") throw new InputError(`${configPath} must be a file, not a ${entry.kind}`);
  return entry && tree.read(configPath);
}

/** Checked early, so that a mistyped folder is refused even when the change needs no library. */
export function requireLibrary(choice: string | undefined): void {
  if (choice !== undefined && choice !== "embedded") requireFolder(choice);
}

// One for the thread, because a standard library is reused only with the cache that it was loaded with.
let diskCache: ReturnType<typeof openDiskCache> | undefined;

/** Runs an analysis with what the shared flags ask for, then saves what it parsed. `folder` holds the tree. */
export async function withSettings<T>(
  command: SharedOptions & Pick<CheckOptions, "exhaustive">,
  { config, folder }: { readonly config: Config; readonly folder: string },
  analyse: (options: CheckOptions) => Promise<T>,
): Promise<T> {
  requireLibrary(command.stdlib);
  if (command.cache) diskCache ??= openDiskCache();
  const meter = new WorkMeter();
  const result = await analyse({
    config,
    importPaths: command.importPath,
    versions: command.dVersion,
    stdlib: command.stdlib,
    cache: diskCache,
    exhaustive: command.exhaustive,
    budget: command.budget,
    onProgress: meter.show,
    dependencies: {
      offline: command.offline,
      cacheFolder: command.cache ? cacheFolder() : undefined,
      treeFolder: resolve(folder),
    },
  }).finally(() => meter.clear());
  diskCache?.flush();
  return result;
}
