import { isCPath } from "../syntax/c/paths.js";
import { nameOf } from "./paths.js";
import type { TreeEntry } from "./tree.js";

/** In dub's order of precedence. */
export const recipeNames: readonly string[] = ["dub.json", "dub.sdl", "package.json"];
export const selectionsName = "dub.selections.json";

export function isDSource(path: string): boolean {
  return path.endsWith(".d") || path.endsWith(".di");
}

/** D, or C, which D can import. */
export function isSource(path: string): boolean {
  return isDSource(path) || isCPath(path);
}

/** Whether a change to this entry can change a binding. Links and submodules may stand for D sources. */
export function isRelevantPath(path: string, entry?: Pick<TreeEntry, "kind">): boolean {
  const name = nameOf(path);
  if (entry && entry.kind !== "file") return true;
  return isSource(path) || recipeNames.includes(name) || name === selectionsName || name === ".gitmodules";
}
