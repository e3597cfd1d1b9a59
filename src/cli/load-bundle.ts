import type * as Bundle from "./bundle.js";

// Importing Node's own modules would evaluate all of their lazy exports.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { Script } = process.getBuiltinModule("node:vm");

/**
 * Runs the bundle from the bytecode that the build saved, because a short check would otherwise spend much of its time
 * compiling functions that it calls once. Another Node finds no bytecode, and under other flags V8 rejects it; the
 * source is then compiled as usual.
 */
export function loadBundle(): typeof Bundle {
  const url = new URL("bundle.js", import.meta.url);
  const bytecode = new URL(`bundle-${process.platform}-${process.arch}-${process.versions.v8}.bytecode`, url);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const script = new Script(readFileSync(url, "latin1"), { filename: fileURLToPath(url), cachedData });
  return script.runInThisContext()(createRequire(url), url.href, {});
}
