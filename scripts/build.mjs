import { execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

// Our sources are bundled because loading a few hundred modules one by one would dominate a short run. So are the
// packages of many small files that a check loads. The others stay in node_modules.
const inlined = ["diff", "picomatch", "yaml", "zod"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const entryPoints = Object.fromEntries(
  Object.entries({
    cli: "src/cli/main.ts",
    "analysis-thread": "src/cli/thread/main.ts",
    index: "src/index.ts",
    action: "src/action/main.ts",
    "analysis-process": "src/server/analysis-process.ts",
  }).filter(([, path]) => existsSync(path)),
);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  // Its build for Node is CommonJS, which can neither be tree-shaken nor `require` from inside an ES module.
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  logLevel: "warning",
  plugins: [
    {
      name: "stages-still-to-come",
      setup: (builder) =>
        builder.onResolve(
          { filter: /\/(binder|load|commands|disk-cache|folder|create-source-file)\.js$/ },
          ({ path, resolveDir }) =>
            path.startsWith(".") &&
            !existsSync(`${resolveDir}/${path.replace(/js$/, "ts")}`) &&
            !resolveDir.includes("node_modules")
              ? { external: true }
              : undefined,
        ),
    },
  ],
});

const licences = inlined.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join("\n\n"));

execSync("npx --no-install tsc --project tsconfig.types.json", { stdio: "inherit" });
