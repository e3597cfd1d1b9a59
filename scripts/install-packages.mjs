import { execSync } from "node:child_process";

/** `npm ci` with no install script, whatever options an npm that runs us has put in the environment. */
export function installPackages(folder, env = process.env) {
  const flags = "--global=false --location=project --dry-run=false --include=dev --include=optional --ignore-scripts";
  // Standard output is left to `npm pack`, whose callers read it.
  execSync(`npm ci ${flags} --no-audit --no-fund --loglevel=error`, { cwd: folder, env, stdio: ["ignore", 2, 2] });
}
