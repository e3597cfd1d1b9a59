import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";

// Our sources are bundled because loading a few hundred modules one by one would dominate a short run. So are the
// packages that a check loads. The others stay in node_modules.
const inlined = [
  "commander",
  "diff",
  "fastest-levenshtein",
  "get-east-asian-width",
  "jsonc-parser",
  "picomatch",
  "yaml",
  "zod",
];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  // Their builds for Node are CommonJS, which can neither be tree-shaken nor `require` from inside an ES module.
  alias: {
    "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js",
    yaml: "./node_modules/yaml/browser/index.js",
  },
  logLevel: "warning",
};

function buildModules() {
  return build({
    ...shared,
    entryPoints: {
      index: "src/index.ts",
      server: "src/server/commands.ts",
      action: "src/action/main.ts",
      "analysis-process": "src/server/analysis-process.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
  });
}

/** The bundle is a classic script, the only kind whose bytecode Node 20 can save. See src/cli/load-bundle.ts. */
async function buildCommand() {
  const entryPoints = { cli: "src/cli/main.ts", thread: "src/cli/thread/main.ts" };
  await build({ ...shared, entryPoints, outdir: "dist", format: "esm" });
  const { outputFiles } = await build({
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
}

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildModules(), buildCommand()]);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", inlined.map(licenceOf).join("\n\n"));
// Not through npx, which looks elsewhere during a global installation.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
