import type { Environment } from "../semantics/environment.js";
import type { SourceFile } from "../syntax/source-file.js";
import { type Entry, type Guard, lineageOf } from "./outline.js";

/** Whether a version identifier is set for a file in every configuration or in none; else undefined. */
export type FixedVersions = (identifier: string, file: SourceFile) => boolean | undefined;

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

/** Whether a condition is met in every configuration or in none; else undefined. */
export function outcomeOf({ declaration, test }: Guard, file: SourceFile, fixed: FixedVersions): boolean | undefined {
  if (declaration.kind !== "conditionalDeclaration" || declaration.condition.kind !== "version") return undefined;
  const isSet = fixed(declaration.condition.identifier, file);
  return isSet === undefined ? undefined : isSet !== test.startsWith("not ");
}

/** Whether no configuration compiles it. */
export function isDead(entry: Entry, fixed: FixedVersions): boolean {
  return lineageOf(entry).some(({ guards, file }) => guards.some((guard) => outcomeOf(guard, file, fixed) === false));
}
