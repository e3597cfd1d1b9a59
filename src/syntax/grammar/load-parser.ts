import { existsSync } from "node:fs";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-root.js";
import { loadAddon } from "./addon.js";
import type { Language, Parse } from "./parser.js";
import { loadWasm, wasmPath } from "./wasm.js";

/** The addon where it loads, else WebAssembly. `BINDWATCH_PARSER=wasm` passes over the addon. */
export function loadParser(language: Language): Parse {
  if (process.env.BINDWATCH_PARSER !== "wasm") {
    try {
      return loadAddon(language);
    } catch (error) {
      // Running out of stack says nothing about the addon.
      if (error instanceof RangeError) throw error;
    }
  }
  if (existsSync(wasmPath(language))) return loadWasm(language);
  const remedy = existsSync(packagePath("scripts", "grammars"))
    ? `run \`npm run build:grammars\` in ${packagePath()}`
    : "install bindwatch again";
  throw new InputError(`the ${language.toUpperCase()} grammar ${wasmPath(language)} is missing; ${remedy}`);
}
