import { resolve } from "node:path";
import { hasRecipe } from "../dependencies/dub-cache.js";
import { InputError } from "../errors.js";
import type { Substitute, Substitutes } from "../project/substitutes.js";
import { requireFolder } from "../trees/disk.js";

export const stdlibName = "stdlib";

/** By the name of a dependency, or `stdlib`: a version, a range of versions, a folder, or in `to` also `newest`. */
export interface UpgradeRequest {
  /** Default for each name: what is selected now. */
  readonly from?: Readonly<Record<string, string>>;
  /** Default for a name in `from`, and for all dependencies if nothing is named: `newest`, which the recipes allow. */
  readonly to?: Readonly<Record<string, string>>;
}

/** A folder with such a name can be written `./1.2.3`. */
export function looksLikeVersion(what: string): boolean {
  return /^(?:\*$|~[\w>]|[<>=^]|v?\d+\.\d+\.\d+(?:$|[-+]))/.test(what) && !/[\\/]/.test(what);
}

function substituteOf(name: string, what: string): Substitute {
  if (what === "newest") return { kind: "newest" };
  if (looksLikeVersion(what)) return { kind: "version", version: what.replace(/^v/, "") };
  if (/^v?[\d.]+$/.test(what) && /\d/.test(what) && !hasRecipe(what)) {
    throw new InputError(`${name}=${what}: a version has three numbers, and a range starts like ~>1.2`);
  }
  requireFolder(what);
  if (!hasRecipe(what)) throw new InputError(`${name}=${what}: the folder has no dub.json or dub.sdl`);
  return { kind: "folder", path: resolve(what), label: what };
}

function named(side: Readonly<Record<string, string>>): Map<string, Substitute> {
  const dependencies = Object.entries(side).filter(([name]) => name !== stdlibName);
  // A sub-package has no version of its own.
  return new Map(dependencies.map(([name, what]) => [name.replace(/:.*/, ""), substituteOf(name, what)]));
}

export function substitutesOf({ from = {}, to = {} }: UpgradeRequest): Record<"base" | "head", Substitutes> {
  const [base, head] = [named(from), named(to)];
  for (const name of base.keys()) if (!head.has(name)) head.set(name, { kind: "newest" });
  const renewsAll = Object.keys({ ...from, ...to }).length === 0;
  return { base: { named: base }, head: { named: head, renewsAll } };
}
