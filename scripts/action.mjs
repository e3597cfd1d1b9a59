// What action.yml runs. A release tag holds the build. From a plain commit it is made first, with no C compiler.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** This runs in the Action's own folder, never in the pull request's, and without the tokens. */
async function build() {
  const { installPackages } = await import("./install-packages.mjs");
  const env = Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value]) => {
      if (/^(?:INPUT|ACTIONS|BINDWATCH)_/.test(name)) return [];
      // The runner's own Node may have an npm beside it.
      return [[name, /^path$/i.test(name) ? `${value}${delimiter}${dirname(process.execPath)}` : value]];
    }),
  );
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  // These are most of the download, and the build needs none of them.
  for (const name of ["@octokit/openapi", "@biomejs/biome", "knip", "vitest"]) delete manifest.devDependencies[name];
  writeFileSync("package.json", JSON.stringify({ ...manifest, optionalDependencies: {} }));
  installPackages(".", env);
  for (const script of ["scripts/build-grammars.mjs", "scripts/build.mjs"]) {
    execFileSync(process.execPath, [script], { env, stdio: "inherit" });
  }
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
try {
  if (!existsSync("dist/action.js")) await build();
} catch {
  console.log("::error title=bindwatch::The Action could not be built, which needs npm; a release tag needs no build");
  process.exit(2);
}

// The input `comment-author` arrives as INPUT_COMMENT-AUTHOR, and is read as BINDWATCH_COMMENT_AUTHOR.
for (const [name, value] of Object.entries(process.env)) {
  if (name.startsWith("INPUT_")) process.env[name.replace("INPUT", "BINDWATCH").replaceAll("-", "_")] = value;
}
await import("../dist/action.js");
