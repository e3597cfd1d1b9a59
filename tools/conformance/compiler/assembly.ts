import { posix } from "node:path";
import type { Place } from "../../cases/case.js";

export interface Assembly {
  /** Where each function that it defines is declared, by symbol. */
  readonly functions: ReadonlyMap<string, Place>;
  /** Each is placed at its statement. */
  readonly calls: readonly (Place & { readonly symbol: string })[];
}

const symbol = String.raw`"?([^\s"@*.][^\s"@]*?)"?`;
const directive = new RegExp(
  String.raw`^(?:\t\.file\t(\d+) (?:"(.*?)" )?"(.*?)".*|\t\.loc\t(\d+) (\d+) .*|\t(?:callq|bl)\t${symbol}(?:@PLT)?|${symbol}:)$`,
  "gm",
);

function unescaped(path: string): string {
  const bytes = path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
  return bytes === path ? path : Buffer.from(bytes, "latin1").toString();
}

/** Reads LLVM's assembly with line tables. A function's first position is that of its declaration. */
export function parseAssembly(text: string, spell: (path: string) => string): Assembly {
  const files = new Map<string, { path: string; mixinLine: number | undefined }>();
  const functions = new Map<string, Place>();
  const calls = new Map<string, Place & { symbol: string }>();
  let opened: string | undefined;
  let place: Place | undefined;
  for (const [, fileId, folder = "", name = "", inFile, line = "0", callee, label] of text.matchAll(directive)) {
    if (fileId !== undefined) {
      // What a string mixin declares is placed in `path-mixin-LINE`; bindwatch places it at the mixin.
      const [path = "", mixinLine] = unescaped(name.startsWith("/") ? name : posix.join(folder, name)).split("-mixin-");
      files.set(fileId, { path: spell(path), mixinLine: mixinLine === undefined ? undefined : Number(mixinLine) });
    } else if (inFile !== undefined) {
      const file = files.get(inFile);
      // Line 0 is code that belongs to no line.
      if (file && line !== "0") place = { path: file.path, line: file.mixinLine ?? Number(line) };
      if (opened !== undefined && place) functions.set(opened, place);
      opened = undefined;
    } else if (label !== undefined) [opened, place] = [label, undefined];
    else if (callee !== undefined && place)
      calls.set(`${place.path}:${place.line} ${callee}`, { ...place, symbol: callee });
  }
  return { functions, calls: [...calls.values()] };
}
