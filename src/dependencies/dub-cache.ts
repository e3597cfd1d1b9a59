import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFolder, namesIn, textOf } from "../stdlib/disk.js";
import { recipeNames } from "../trees/relevance.js";
import { readJson } from "./dub-settings.js";
import { itemsOf, member } from "./untyped.js";

interface Registered {
  readonly name: unknown;
  readonly version: string;
  readonly path: string;
}

export function hasRecipe(folder: string): boolean {
  return recipeNames.some((recipe) => existsSync(join(folder, recipe)));
}

/** dub asks git for the version of a checkout whose recipe states none; only its branch is read here. */
function checkoutAt(path: string): Registered {
  const [json, sdl] = [readJson(join(path, "dub.json")), textOf(join(path, "dub.sdl"))];
  const stated = (key: string): unknown => member(json, key) ?? new RegExp(`^${key}\\s+"(.*?)"`, "m").exec(sdl)?.[1];
  const branch = /^ref: refs\/heads\/(.+)/.exec(textOf(join(path, ".git", "HEAD")))?.[1] ?? "master";
  const version = stated("version");
  return { name: stated("name"), version: typeof version === "string" ? version : `~${branch}`, path };
}

/** What `dub add-local` and `dub add-path` have made known. */
function registeredIn(folder: string): Registered[] {
  return itemsOf(readJson(join(folder, "local-packages.json"))).flatMap((entry) => {
    const [name, version, path] = ["name", "version", "path"].map((key) => member(entry, key));
    if (typeof path !== "string") return [];
    if (name !== "*") return typeof version === "string" ? [{ name, version, path }] : [];
    return namesIn(path)
      .map((inner) => join(path, inner))
      .filter(hasRecipe)
      .map(checkoutAt);
  });
}

/** The packages that dub has on this machine. */
export class DubCache {
  readonly #folders: string[];
  #registered: readonly Registered[] | undefined;

  constructor(folders: readonly string[]) {
    this.#folders = [...folders];
  }

  searchFirst(folders: readonly string[]): void {
    const added = folders.filter((it) => !this.#folders.includes(it) && isFolder(it));
    if (added.length === 0) return;
    this.#folders.unshift(...added);
    this.#registered = undefined;
  }

  /** dub has used `NAME/VERSION/NAME` since 1.33, and `NAME-VERSION/NAME` before. */
  find(name: string, version: string): string | undefined {
    const older = `${name}-${version.replace(/^~/, "").replaceAll("+", "_")}`;
    return [
      ...this.#named(name).flatMap((it) => (it.version === version ? [it.path] : [])),
      ...this.#folders.flatMap((folder) => [join(folder, name, version, name), join(folder, older, name)]),
    ].find(hasRecipe);
  }

  versions(name: string): string[] {
    const older = this.#folders
      .flatMap(namesIn)
      .filter((entry) => entry.startsWith(`${name}-`))
      .map((entry) => entry.slice(name.length + 1).replaceAll("_", "+"))
      .map((version) => (/^\d/.test(version) ? version : `~${version}`));
    const newer = this.#folders.flatMap((folder) => namesIn(join(folder, name)));
    const registered = this.#named(name).map(({ version }) => version);
    return [...registered, ...newer, ...older].filter((version) => this.find(name, version) !== undefined);
  }

  #named(name: string): Registered[] {
    this.#registered ??= this.#folders.flatMap(registeredIn);
    return this.#registered.filter((it) => it.name === name);
  }
}
