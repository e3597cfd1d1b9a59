import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { CheckOptions } from "../../analysis/options.js";
import { openDiskCache } from "../../cache/disk-cache.js";
import { cacheFolder } from "../../cache/folder.js";
import { type Config, configPath, defaultConfig, maxConfigBytes } from "../../config/config.js";
import { InputError } from "../../errors.js";
import { requireFolder, unreadable } from "../../trees/disk.js";
import type { Tree } from "../../trees/tree.js";
import type { SharedOptions } from "../options.js";

/** The file that `--config` names, else the tree's own, else the defaults. */
export async function loadConfig({ config: path }: SharedOptions, tree: Tree): Promise<Config> {
  const bytes = path === undefined ? treeConfig(tree) : readConfigFile(path);
  if (bytes === undefined || bytes.length === 0) return defaultConfig;
  const { parseConfig } = await import("../../config/parse-config.js");
  return parseConfig(bytes, path);
}

function treeConfig(tree: Tree): Uint8Array | undefined {
  const entry = tree.entries.get(configPath);
  if (entry && entry.kind !== "file") throw new InputError(`${configPath} must be a file, not a ${entry.kind}`);
  return entry && tree.read(configPath);
}

/** Stops just past the size limit, because the path may name a pipe or a device that never ends. */
function readConfigFile(path: string): Uint8Array {
  const bytes = new Uint8Array(maxConfigBytes + 1);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).isDirectory()) throw new InputError(`${path} is a folder, not a configuration file`);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes.subarray(length));
    }
    return bytes.subarray(0, length);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Checked early, so that a mistyped folder is refused even when the change needs no library. */
export function requireLibrary(choice: string | undefined): void {
  if (choice !== undefined && choice !== "embedded") requireFolder(choice);
}

// One for the thread, because a standard library is reused only with the cache that it was loaded with.
let diskCache: ReturnType<typeof openDiskCache> | undefined;

/** Runs an analysis with what the shared flags ask for, then saves what it parsed. */
export async function withSettings<T>(
  command: SharedOptions,
  config: Config,
  analyse: (options: CheckOptions) => Promise<T>,
): Promise<T> {
  requireLibrary(command.stdlib);
  if (command.cache) diskCache ??= openDiskCache();
  const result = await analyse({
    config,
    importPaths: command.importPath,
    versions: command.dVersion,
    stdlib: command.stdlib,
    cache: diskCache,
    dependencies: { offline: command.offline, cacheFolder: command.cache ? cacheFolder() : undefined },
  });
  diskCache?.flush();
  return result;
}
