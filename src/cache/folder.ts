import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** Where bindwatch keeps what it can make again: `BINDWATCH_CACHE_DIR`, else the platform's usual place. */
export function cacheFolder(env: NodeJS.ProcessEnv = process.env, platform = process.platform): string {
  const { BINDWATCH_CACHE_DIR: chosen, XDG_CACHE_HOME: xdg, LOCALAPPDATA: local } = env;
  if (chosen) return resolve(chosen);
  if (xdg && isAbsolute(xdg)) return join(xdg, "bindwatch");
  if (platform === "win32") return join(local || join(homedir(), "AppData", "Local"), "bindwatch", "Cache");
  return join(homedir(), platform === "darwin" ? "Library/Caches" : ".cache", "bindwatch");
}
