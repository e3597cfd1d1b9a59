// npm runs this after installing in a clone, before packing, and in the clone that it makes for a git URL.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { installPackages } from "./install-packages.mjs";

const { npm_command: command, INIT_CWD: startFolder = "." } = process.env;

function addonsLoad() {
  try {
    return ["tree-sitter", "tree-sitter-c", "tree-sitter-d"].every(createRequire(import.meta.url));
  } catch {
    return false;
  }
}

// `npm install --global --install-links git+URL`, which pre-commit runs, leaves the clone without the packages that
// build it: npm passes --global on to the installation that should bring them.
if (!existsSync("node_modules/esbuild")) installPackages(".");

// A package may end up where no addon loads. A clone that is only being installed needs WebAssembly if none loads here.
const staysHere = ["ci", "install"].includes(command) && realpathSync(startFolder) === realpathSync(".");
if (!staysHere || !addonsLoad()) await import("./build-grammars.mjs");
await import("./build.mjs");
