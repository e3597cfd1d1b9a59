/**
 * The folders of src/, in the pipeline's order. A folder imports only from those before it, and files that lie
 * directly in src/, but for the library's entry point, come before all.
 */
const layers: readonly string[] = [
  "syntax",
  "cache",
  "stdlib",
  "semantics",
  "findings",
  "config",
  "trees",
  "dependencies",
  "project",
  "diff",
  "verdict",
  "impact",
  "compare",
  "rules",
  "fixes",
  "analysis",
  "dependents",
  "upgrade",
  "reporters",
  "github",
  "server",
  "action",
  "cli",
  "index.ts",
];

/** Why the file `from` may not import the file `to`, if it may not. Both are relative to the package. */
export function violation(from: string, to: string): string | undefined {
  if (!to.startsWith("src/")) return `${from} imports ${to}, which is outside src/`;
  const [importer, imported] = [layerOf(from), layerOf(to)];
  if (importer === undefined) return `${from} is in a folder that has no place in the order of layers`;
  return imported !== undefined && imported > importer ? `${from} imports ${to}, which is a later stage` : undefined;
}

function layerOf(path: string): number | undefined {
  const [, name = "", ...rest] = path.split("/");
  return layers.includes(name) || rest.length === 0 ? layers.indexOf(name) : undefined;
}
