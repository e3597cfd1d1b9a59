import type { ModuleSyntax } from "../ast/index.js";
import { decodeText } from "../decode.js";
import { LineMap } from "../line-map.js";
import type { SourceFile, SourceOrigin } from "../source-file.js";
import { lowerC } from "./module.js";

/** A C file as the module that ImportC makes of it. */
export function createCSourceFile(path: string, read: () => Uint8Array, origin: SourceOrigin): SourceFile {
  let decoded: string | undefined;
  let lowered: ModuleSyntax | undefined;
  let lines: LineMap | undefined;
  const text = (): string => {
    decoded ??= decodeText(read());
    return decoded;
  };
  const declaredModuleName = (): string | undefined => /^[ \t]*__module[ \t]+([\w.]+)/m.exec(text())?.[1];
  const neverDeferred = (): never => {
    throw new RangeError(`That body is not of ${path}`);
  };
  return {
    path,
    origin,
    text,
    declaredModuleName,
    syntax() {
      lowered ??= { name: declaredModuleName(), declarations: lowerC(text()) };
      return lowered;
    },
    members: (body) => (body.kind === "deferred" ? neverDeferred() : body.declarations),
    block: (body) => (body.kind === "deferred" ? neverDeferred() : body),
    position(offset) {
      lines ??= new LineMap(text());
      return lines.position(offset);
    },
    problems: () => [],
  };
}
