// Compiles the grammars to data/grammars/*.wasm, unless those were made from the same inputs. It needs only npm.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "./install-packages.mjs";
import { licenceOf } from "./licence.mjs";

const languages = ["d", "c"];
const inputs = "scripts/grammars";
const output = "data/grammars";
const stamp = join(output, "inputs.sha256");

const hash = createHash("sha256");
for (const name of readdirSync(inputs).sort())
  if (name !== "node_modules") hash.update(readFileSync(join(inputs, name)));
const digest = hash.digest("hex");
const isComplete = [stamp, ...languages.map((language) => join(output, `${language}.wasm`))].every(existsSync);

if (!isComplete || readFileSync(stamp, "utf8") !== digest) {
  installPackages(inputs);
  const { compileGrammars } = await import("./grammars/compile.mjs");
  const modules = await compileGrammars(languages);
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  for (const [language, bytes] of modules) writeFileSync(join(output, `${language}.wasm`), bytes);
  const packages = ["tree-sitter", ...languages.map((language) => `tree-sitter-${language}`)];
  const licences = packages.map((name) => licenceOf(join(inputs, "node_modules", name)));
  writeFileSync(join(output, "THIRD-PARTY-LICENSES.txt"), licences.join("\n\n"));
  writeFileSync(stamp, digest);
}
