import { readFileSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { packagePath } from "../../src/package-root.js";
import { decodeIndex, indexPath } from "../../src/stdlib/embedded/format.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import type { StandardLibrary } from "../../src/stdlib/standard-library.js";
import { buildIndex, indexModules } from "./build-index.js";

async function write(library: StandardLibrary): Promise<void> {
  const bytes = await buildIndex(library);
  writeFileSync(packagePath(indexPath), bytes);
  console.log(`${indexPath}: ${decodeIndex(bytes).moduleNames.length} modules, ${bytes.length} bytes`);
}

/** Compares syntax, because the compressed bytes depend on the release of Node. */
async function check(library: StandardLibrary): Promise<void> {
  const index = decodeIndex(readFileSync(packagePath(indexPath)));
  if (index.compiler !== library.compiler || index.languageVersion !== library.languageVersion) {
    program.error(`${indexPath} was made from the library of ${index.compiler} for D ${index.languageVersion}`);
  }
  const modules = await indexModules(library);
  const names = new Set([...modules.keys(), ...index.moduleNames]);
  const stale = [...names].filter((name) => !isDeepStrictEqual(modules.get(name), index.read(name)));
  if (stale.length > 0) program.error(`${indexPath} is out of date; run npm run stdlib-index: ${stale.join(" ")}`);
  console.log(`${indexPath}: all ${names.size} modules are up to date`);
}

const program = new Command("npm run stdlib-index --")
  .description(`Writes ${indexPath}.`)
  .argument("[folder]", "the library's sources (default: those of the compiler that DC names)")
  .option("--check", "write nothing, and fail if the index is not what would be written")
  .parse();

const [folder] = program.args;
if (folder === undefined && !process.env.DC)
  program.error("Set DC to the ldc2 of LDC 1.42, or name a library's folder.");
await (program.opts().check ? check : write)(loadStandardLibrary(folder));
