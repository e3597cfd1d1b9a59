import { lineageOf, moduleNameOf, type OutlineEntry } from "../outline.js";
import type { SourceDiff } from "../source-diff.js";

const renames = new WeakMap<SourceDiff, ReadonlyMap<string, string>>();

export function qualifiedName(entry: OutlineEntry): string {
  const names = lineageOf(entry).map(({ name }) => name);
  return [moduleNameOf(entry.file), ...names.reverse()].join(".");
}

function renamesOf(diff: SourceDiff): ReadonlyMap<string, string> {
  const known =
    renames.get(diff) ??
    new Map(
      diff.entries.pairs
        .filter(({ base }) => ["aggregate", "enum", "template"].includes(base.declaration.kind))
        .map(({ base, head }) => [qualifiedName(base), qualifiedName(head)] as const)
        .filter(([before, after]) => before !== after),
    );
  renames.set(diff, known);
  return known;
}

/** How head spells a type or an instance of base, now that some types have been moved or renamed. */
export function spelledInHead(diff: SourceDiff, type: string): string {
  const renamed = renamesOf(diff);
  if (renamed.size === 0) return type;
  return type.replace(/[\p{ID_Continue}.]+/gu, (name) => {
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
      const now = renamed.get(name.slice(0, end));
      if (now !== undefined) return now + name.slice(end);
    }
    return name;
  });
}

/** `const(T)` and `T*` have the members of `T`. */
export function ownerOfMembers(type: string): string {
  return type.replace(/\b(?:const|immutable|shared|inout)\b|[()*\s]/g, "");
}
