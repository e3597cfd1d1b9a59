import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { namesIn } from "../../../src/stdlib/disk.js";
import type { Place } from "../../cases/case.js";

const run = (command: string, ...args: readonly string[]): string =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30 });

/**
 * A program only refers to the functions that LDC's library holds compiled, so their places are looked up in that
 * library's debug build, in `folder`. Gives those that it finds.
 */
export function libraryFunctionFinder(folder: string): (symbols: readonly string[]) => ReadonlyMap<string, Place> {
  const places = new Map<string, Place>();
  let libraries: { readonly path: string; readonly addresses: Map<string, string> }[] | undefined;

  function addressesIn(path: string): Map<string, string> {
    const listed = run("nm", "--defined-only", "--dynamic", path).matchAll(/^(\w+) T (_D\S+)$/gm);
    return new Map([...listed].map(([, address = "", symbol = ""]) => [symbol, address]));
  }

  return (symbols) => {
    const wanted = [...new Set(symbols)].filter((symbol) => symbol.startsWith("_D") && !places.has(symbol));
    if (wanted.length === 0) return places;
    libraries ??= namesIn(folder)
      .filter((name) => name.endsWith("-ldc-debug-shared.so"))
      .map((name) => ({ path: join(folder, name), addresses: addressesIn(join(folder, name)) }));
    for (const { path, addresses } of libraries) {
      const held = wanted.filter((symbol) => addresses.has(symbol));
      if (held.length === 0) continue;
      const lines = run("addr2line", "-e", path, ...held.flatMap((symbol) => addresses.get(symbol) ?? [])).split("\n");
      for (const [index, symbol] of held.entries()) {
        const [, file, line] = /\/(?:phobos|druntime\/src)\/(\S+):(\d+)/.exec(lines[index] ?? "") ?? [];
        if (file !== undefined) places.set(symbol, { path: `<std>/${file}`, line: Number(line) });
      }
    }
    return places;
  };
}
