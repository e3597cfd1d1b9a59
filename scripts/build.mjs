import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";

// Our sources are bundled because loading a few hundred modules one by one would dominate a short run. So are the
// packages that a check loads. The others stay in node_modules.
const inlined = ["diff", "fastest-levenshtein", "get-east-asian-width", "picomatch", "yaml", "zod"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const shared = {
  bundle: true,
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
        builder.onResolve({ filter: /\/(binder|load|disk-cache|folder)\.js$/ }, ({ path, resolveDir }) =>
          path.startsWith(".") &&
          !existsSync(`${resolveDir}/${path.replace(/js$/, "ts")}`) &&
          !resolveDir.includes("node_modules")
            ? { external: true }
            : undefined,
        ),
    },
  ],
};

function buildModules() {
  return build({
    ...shared,
    entryPoints: {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      action: "src/action/main.ts",
      "analysis-process": "src/server/analysis-process.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
  });
}

/** The command's thread is a classic script, the only kind whose bytecode Node 20 can save. See boot.ts. */
async function buildThread() {
  const outfile = "dist/thread/analysis.js";
  await build({ ...shared, entryPoints: ["src/cli/thread/boot.ts"], outfile: "dist/thread/boot.cjs", format: "cjs" });
  await build({
    ...shared,
    entryPoints: ["src/cli/thread/main.ts"],
    outfile,
    format: "cjs",
    banner: { js: "(function (require, moduleUrl) {" },
    footer: { js: "})" },
    define: { "import.meta.url": "moduleUrl" },
    supported: { "dynamic-import": false },
  });
  // Compiles every function now. The flag goes back before saving, as V8 rejects bytecode saved under other flags.
  setFlagsFromString("--no-lazy");
  const script = new Script(readFileSync(outfile, "utf8"));
  setFlagsFromString("--lazy");
  const name = `analysis-${process.platform}-${process.arch}-${process.versions.v8}.bytecode`;
  writeFileSync(`dist/thread/${name}`, script.createCachedData());
}

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildModules(), buildThread()]);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", inlined.map(licenceOf).join("\n\n"));
execSync("npx --no-install tsc --project tsconfig.types.json", { stdio: "inherit" });
