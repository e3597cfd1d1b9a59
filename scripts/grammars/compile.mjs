import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runClang } from "@yowasp/clang";
import { embedTables } from "./embed-tables.mjs";

const here = fileURLToPath(new URL(".", import.meta.url));

/** A folder as the compiler's virtual file system takes it. */
function treeOf(folder) {
  const contentOf = (entry) => (entry.isDirectory() ? treeOf : readFileSync)(join(folder, entry.name));
  return Object.fromEntries(readdirSync(folder, { withFileTypes: true }).map((it) => [it.name, contentOf(it)]));
}

/**
 * Through standard output, because that file system copies a whole file at each write. Without optimisation the build is
 * twice as fast, but V8 then spends a second of every check on optimising the lexer.
 */
async function compile(args, files) {
  const chunks = [];
  const stdout = (bytes) => bytes && chunks.push(Buffer.from(bytes));
  await runClang(["clang", "-c", "-O1", "-w", "-DNDEBUG", "-o", "-", ...args], files, { stdout });
  return Buffer.concat(chunks);
}

async function link(objects) {
  const files = Object.fromEntries(objects.map((bytes, index) => [`${index}.o`, bytes]));
  const flags = ["-mexec-model=reactor", "-Wl,--strip-all,--stack-first,-z,stack-size=1048576", "-o", "output"];
  return (await runClang(["clang", ...flags, ...Object.keys(files)], files, { decodeASCII: false })).output;
}

/** Gives the WebAssembly module for each language, such as `d` for the package `tree-sitter-d`. */
export async function compileGrammars(languages) {
  // Loads the compiler, which would otherwise print its progress.
  await runClang(null, {}, { fetchProgress() {} });
  const runtime = await compile(["-Isrc", "-Iinclude", "entry.c"], {
    ...treeOf(join(here, "node_modules/tree-sitter/vendor/tree-sitter/lib")),
    "entry.c": readFileSync(join(here, "entry.c")),
  });
  const modules = new Map();
  for (const language of languages) {
    const files = treeOf(join(here, `node_modules/tree-sitter-${language}/src`));
    Object.assign(files, embedTables(files["parser.c"].toString().replace("#pragma clang optimize off", "")));
    files.tree_sitter["parser.h"] += readFileSync(join(here, "lex-step.h"));
    const objects = [runtime];
    for (const source of Object.keys(files).filter((name) => name.endsWith(".c"))) {
      objects.push(await compile([`-Dtree_sitter_${language}=grammar`, source], files));
    }
    modules.set(language, await link(objects));
  }
  return modules;
}
