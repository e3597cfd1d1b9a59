import { isDeepStrictEqual } from "node:util";
import { parseDeclarationMixin } from "../../src/syntax/mixins.js";
import type { SourceFile } from "../../src/syntax/source-file.js";
import { expanded } from "./expand.js";

/** Whether lowering a file part by part, on demand, gives the same as lowering all of it at once. */
export function isSameWhenLazy(file: SourceFile): boolean {
  const whole = parseDeclarationMixin(file.text() ?? "");
  return isDeepStrictEqual(expanded(file, file.syntax().declarations), expanded(file, whole));
}
