import type { SourceFile } from "../syntax/source-file.js";
import { type Guard, lineageOf, type OutlineEntry } from "./outline.js";

/** Whether a version identifier is set for a file in every configuration or in none; else undefined. */
export type FixedVersions = (identifier: string, file: SourceFile) => boolean | undefined;

/** Whether a condition is met in every configuration or in none; else undefined. */
export function outcomeOf({ declaration, test }: Guard, file: SourceFile, fixed: FixedVersions): boolean | undefined {
  if (declaration.kind !== "conditionalDeclaration" || declaration.condition.kind !== "version") return undefined;
  const isSet = fixed(declaration.condition.identifier, file);
  return isSet === undefined ? undefined : isSet !== test.startsWith("not ");
}

/** Whether no configuration compiles it. */
export function isDead(entry: OutlineEntry, fixed: FixedVersions): boolean {
  return lineageOf(entry).some(({ guards, file }) => guards.some((guard) => outcomeOf(guard, file, fixed) === false));
}
