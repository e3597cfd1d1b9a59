import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { packageVersion } from "../package-version.js";
import { workflowCommand } from "../reporters/workflow-commands.js";
import { syntaxVersion } from "../syntax/parts.js";

// The folder of parsed files and downloads, kept between runs in the repository's Actions cache. The check is right
// without it, so no failure here fails the step.

const keyPrefix = (): string => `bindwatch-${packageVersion()}-${syntaxVersion}-`;

/** Files are named by their content and only grow, so a run that added nothing has the key that it restored. */
function keyOf(folder: string): string | undefined {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .sort()
    .map((path) => ({ path, stats: statSync(join(folder, path)) }))
    .flatMap(({ path, stats }) => (stats.isFile() ? `${path} ${stats.size}` : []));
  return files.length === 0 ? undefined : keyPrefix() + createHash("sha256").update(files.join("\n")).digest("hex");
}

function warn(error: unknown): void {
  process.stdout.write(workflowCommand("warning", { title: "bindwatch: cache" }, String(error)));
}

/** Gives the folder, or nothing if the input turns the cache off or the runner has none. */
export async function restoreCache(env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const { BINDWATCH_CACHE: wanted, ACTIONS_RUNTIME_TOKEN: token, RUNNER_TEMP: temporary, GITHUB_STATE: state } = env;
  if (wanted?.toLowerCase() === "false" || !token || !temporary || !state) return undefined;
  // The path is part of what GitHub matches, so it is the same in every run.
  const folder = join(temporary, "bindwatch-cache");
  try {
    const service = await import("@actions/cache");
    if (!service.isFeatureAvailable()) return undefined;
    mkdirSync(folder, { recursive: true });
    const restoredKey = await service.restoreCache([folder], keyPrefix(), [keyPrefix()]);
    appendFileSync(state, `cacheFolder=${folder}\nrestoredKey=${restoredKey ?? ""}\n`);
    return folder;
  } catch (error) {
    warn(error);
    return undefined;
  }
}

/** For the step that runs when the job ends, to which the runner hands the state that `restoreCache` wrote. */
export async function saveCache({ STATE_cacheFolder: folder, STATE_restoredKey }: NodeJS.ProcessEnv): Promise<void> {
  try {
    const key = folder && keyOf(folder);
    if (!key || key === STATE_restoredKey) return;
    const service = await import("@actions/cache");
    await service.saveCache([folder], key);
  } catch (error) {
    warn(error);
  }
}
