import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// `npm install --global --install-links git+URL`, which pre-commit runs, leaves the clone without the packages that
// build it: npm passes --global on to the installation that should bring them.
const isGlobal = process.env.npm_config_global === "true" || process.env.npm_config_location === "global";
if (isGlobal && !existsSync("node_modules")) {
  const flags = "--global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund";
  execSync(`npm ci ${flags}`, { stdio: "inherit" });
}
await import("./build.mjs");
