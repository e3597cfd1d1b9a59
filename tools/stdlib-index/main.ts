import { writeFileSync } from "node:fs";
import { packagePath } from "../../src/package-root.js";
import { decodeIndex, indexPath } from "../../src/stdlib/embedded/format.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { buildIndex } from "./build-index.js";

const [folder, ...rest] = process.argv.slice(2);
if (folder === undefined || folder.startsWith("-") || rest.length > 0) {
  console.error(`Usage: npm run stdlib-index -- "$(gdc -print-file-name=include/d)"\nWrites ${indexPath}.`);
  process.exit(2);
}

const bytes = await buildIndex(loadStandardLibrary(folder));
writeFileSync(packagePath(indexPath), bytes);
console.log(`${indexPath}: ${decodeIndex(bytes).moduleNames.length} modules, ${bytes.length} bytes`);
