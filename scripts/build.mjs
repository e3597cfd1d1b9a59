import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

// Bundled because loading a few hundred modules one by one would dominate a short run.
const entryPoints = Object.fromEntries(
  Object.entries({
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    action: "src/action/main.ts",
    "analysis-process": "src/server/analysis-process.ts",
  }).filter(([, path]) => existsSync(path)),
);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
