import type { FixedVersions } from "../diff/conditions.js";
import type { Environment } from "../semantics/environment.js";
import type { SourceFile } from "../syntax/source-file.js";

export function fixedVersions(environments: readonly Environment[]): FixedVersions {
  const specified = new Map<SourceFile, ReadonlySet<string | undefined>>();
  return (identifier, file) => {
    const own =
      specified.get(file) ?? new Set([...(file.text() ?? "").matchAll(/\bversion\s*=\s*(\w+)/g)].map((it) => it[1]));
    specified.set(file, own);
    if (identifier === "all" || environments.every(({ versions }) => versions.has(identifier))) return true;
    return own.has(identifier) || environments.some(({ versions }) => versions.has(identifier)) ? undefined : false;
  };
}
