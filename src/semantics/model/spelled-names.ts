import { memoised } from "../../collections.js";

function collect(node: unknown, names: Set<string>): void {
  if (typeof node !== "object" || node === null) return;
  if ("kind" in node) {
    if (node.kind === "name" && "name" in node && typeof node.name === "string") names.add(node.name);
    if (node.kind === "keyword" && "keyword" in node && typeof node.keyword === "string") names.add(node.keyword);
  }
  for (const child of Object.values(node)) collect(child, names);
}

/** The unqualified names, and keywords such as `this`, that a piece of syntax uses. */
export const spelledNames: (node: object) => ReadonlySet<string> = memoised((node) => {
  const names = new Set<string>();
  collect(node, names);
  return names;
});
