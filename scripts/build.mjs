import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";
import { licenceOf } from "./licence.mjs";

// Our sources are bundled because loading a few hundred modules one by one would dominate a short run. So is every
// package that they import, but for the `dependencies` of package.json, which are large or seldom needed.
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  // Their builds for Node are CommonJS, which cannot be tree-shaken.
  alias: {
    "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js",
    yaml: "./node_modules/yaml/browser/index.js",
  },
  metafile: true,
  logLevel: "warning",
};

const modules = {
  ...shared,
  outdir: "dist",
  splitting: true,
  format: "esm",
  // For the CommonJS packages within.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
};

function buildLibraryAndApp() {
  const entryPoints = { index: "src/index.ts", server: "src/server/commands.ts" };
  return build({ ...modules, entryPoints, chunkNames: "chunks/[name]-[hash]" });
}

/** With all of its packages, because a runner installs none. */
function buildAction() {
  const entryPoints = {
    action: "src/action/main.ts",
    "action-post": "src/action/post.ts",
    "analysis-process": "src/server/analysis-process.ts",
  };
  return build({ ...modules, entryPoints, chunkNames: "action-chunks/[name]-[hash]", external: [] });
}

/** The bundle is a classic script, the only kind whose bytecode Node 20 can save. See src/cli/load-bundle.ts. */
async function buildCommand() {
  const entryPoints = { cli: "src/cli/main.ts", thread: "src/cli/thread/main.ts" };
  await build({ ...shared, entryPoints, outdir: "dist", format: "esm" });
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: ["src/cli/bundle.ts"],
    write: false,
    format: "cjs",
    banner: { js: "(function (require, moduleUrl, module) {" },
    footer: { js: "return module.exports; })" },
    define: { "import.meta.url": "moduleUrl" },
    supported: { "dynamic-import": false },
  });
  // ASCII loads fastest, and esbuild leaves other characters in patterns and comments.
  const source = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync("dist/bundle.js", source);

  // Compiles every function now. The flag goes back before saving, as V8 rejects bytecode saved under other flags.
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: "bindwatch/dist/bundle.js" });
  setFlagsFromString("--lazy");
  const target = `${process.platform}-${process.arch}-${process.versions.v8}`;
  writeFileSync(`dist/bundle-${target}.bytecode`, script.createCachedData());
  return { metafile };
}

function licencesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map(licenceOf).join("\n\n");
}

rmSync("dist", { recursive: true, force: true });
const builds = await Promise.all([buildLibraryAndApp(), buildAction(), buildCommand()]);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(builds));
// Not through npx, which looks elsewhere during a global installation.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
