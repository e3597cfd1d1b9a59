// Checks that imports between the folders of src/ point one way, imports of types included.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { packagePath } from "../../src/package-root.js";
import { violation } from "./layers.js";

const relativeImport = /\b(?:from|import)[ (]"(\.\.?\/[^"]+)\.js"/g;

const files = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => `src/${path.replaceAll(sep, "/")}`);

const violations = files.flatMap((from) =>
  [...readFileSync(packagePath(from), "utf8").matchAll(relativeImport)].flatMap(
    ([, specifier]) => violation(from, posix.join(posix.dirname(from), `${specifier}.ts`)) ?? [],
  ),
);

for (const message of new Set(violations)) console.error(message);
if (violations.length > 0) process.exitCode = 1;
else console.log(`The imports of ${files.length} files point one way.`);
