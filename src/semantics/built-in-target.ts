import type { SourceFile } from "../syntax/source-file.js";
import type { Target } from "./bindings.js";

export function builtInTarget(file: SourceFile, offset: number): Target {
  return {
    symbol: "<built-in>",
    kind: "builtin",
    file,
    offset,
    declaration: undefined,
    container: "module",
    needsObject: false,
    overridden: () => [],
  };
}
