import { join, relative, resolve, sep } from "node:path";
import type { DependencyRequest, DependencySource, FetchedDependency } from "../dependencies/source.js";
import { bestVersion } from "../dependencies/versions.js";
import { InputError } from "../errors.js";
import { limits } from "../limits.js";
import { parseGitmodules } from "../trees/gitmodules.js";
import { childOf, isWithin, joinWithin, nameOf } from "../trees/paths.js";
import type { Tree } from "../trees/tree.js";
import { Catalogue } from "./catalogue.js";
import { Library } from "./library.js";
import type { Package } from "./package.js";
import { Problems } from "./problems.js";
import type { LoadedDependency, Place } from "./project.js";
import type { SourcePool } from "./source-pool.js";
import { type Mount, Volume, type VolumeEntry } from "./volume.js";

function submodulePlace(path: string, commit: string): Place {
  // A diff shows a submodule as a file of one line, which names the commit.
  return { path, line: 1, key: `submodule ${path} ${commit}` };
}

/** The analysed tree, and all that has been brought in from outside it. */
export class Workspace {
  readonly problems = new Problems();
  readonly home: Catalogue;
  /** The analysed tree, when `home` is one of its dependents. */
  readonly library: Library | undefined;
  readonly dependencies: LoadedDependency[] = [];
  readonly #catalogues = new Map<Volume, Catalogue>();
  readonly #fetched = new Map<string, Promise<Catalogue>>();
  readonly #submodules = new Map<VolumeEntry, Promise<void>>();
  readonly #unmounted = new Map<Volume, [string, VolumeEntry][]>();
  readonly #bestVersions = new Map<string, Promise<string>>();
  readonly #requests = new Map<string, Promise<FetchedDependency>>();

  constructor(
    tree: Tree,
    readonly pool: SourcePool,
    readonly source: DependencySource,
    dependent?: Mount,
  ) {
    const analysed = this.catalogue(new Volume({ folder: "", tree, diskFolder: source.treeFolder }, pool));
    this.library = dependent && new Library(analysed, pool);
    // What is wrong with the library's other recipes is for its own check to say.
    if (dependent) this.problems.keepOnly(() => false);
    this.home = dependent ? this.catalogue(new Volume(dependent, pool)) : analysed;
  }

  get volumes(): Volume[] {
    return [...this.#catalogues.keys()];
  }

  catalogue(volume: Volume): Catalogue {
    const catalogue = this.#catalogues.get(volume) ?? new Catalogue(volume, this.pool, this.problems);
    this.#catalogues.set(volume, catalogue);
    return catalogue;
  }

  /** The keys of all the lines in the analysed tree that configure it. */
  keys(): string[] {
    const own = [...this.#catalogues.values()].filter(({ volume }) => !volume.root.dependency);
    const submodules = own
      .flatMap(({ volume }) => [...volume.root.tree.entries])
      .filter(([, it]) => it.kind === "submodule");
    return [...own.flatMap((it) => it.keys()), ...submodules.map(([path, { id }]) => submodulePlace(path, id).key)];
  }

  /** Lets the source search the packages that dub keeps beside those of the tree. */
  announceProjects(): void {
    const { folder: top, diskFolder } = this.home.volume.root;
    if (diskFolder === undefined) return;
    const folders = new Set([top, ...this.home.packages.map(({ folder }) => folder)]);
    for (const folder of folders) this.source.addProject?.(join(diskFolder, folder.slice(top.length)));
  }

  bestVersion(name: string, specifications: readonly string[], known?: string): Promise<string> {
    const key = JSON.stringify([name, specifications, known]);
    const counted: DependencySource = { fetch: (it) => this.#request(it), versions: (it) => this.source.versions(it) };
    const best = this.#bestVersions.get(key) ?? bestVersion(name, specifications, counted, known);
    this.#bestVersions.set(key, best);
    return best;
  }

  /** Brings in a dub package, once. Rejects with an `InputError` if it is unavailable. */
  async fetch(name: string, request: DependencyRequest, version: string): Promise<Package> {
    const key = JSON.stringify([name, request]);
    const fetched =
      this.#fetched.get(key) ??
      this.#request(request).then(({ tree, webUrl, diskFolder }) => {
        const dependency = { name, version, pathPrefix: `<dep>/${name}/` };
        return this.catalogue(new Volume({ folder: "", tree, webUrl, diskFolder, dependency }, this.pool));
      });
    this.#fetched.set(key, fetched);
    const found = (await fetched).at("");
    if (!found) throw new InputError("it has no usable recipe");
    return found;
  }

  /** Says that a build has this volume. Others were read only to choose versions. */
  use({ root: { dependency } }: Volume): void {
    if (dependency && !this.dependencies.includes(dependency)) this.dependencies.push(dependency);
  }

  /** The package that a `path` leads to. Rejects with an `InputError` if there is none. */
  async packageAt(name: string, from: Pick<Package, "volume" | "folder">, written: string): Promise<Package> {
    const { folder: top, diskFolder } = from.volume.root;
    const inside = joinWithin(from.folder, written);
    if (inside !== undefined && isWithin(inside, top)) return this.#packageIn(from.volume, inside);
    if (diskFolder === undefined || this.source.treeFolder === undefined) {
      throw new InputError("its path leads outside the tree");
    }
    const path = resolve(join(diskFolder, from.folder.slice(top.length)), written.replaceAll("\\", "/"));
    const home = this.home.volume.root;
    const way = relative(home.diskFolder ?? this.source.treeFolder, path).replaceAll(sep, "/");
    const backInside = home.diskFolder === undefined ? undefined : joinWithin("", way);
    if (backInside !== undefined) return this.#packageIn(this.home.volume, childOf(home.folder, backInside));
    const found = await this.fetch(name, { kind: "folder", path }, way);
    this.problems.notes.add(`${name} is outside the tree, and was read as it is now in ${way}.`);
    return found;
  }

  async #packageIn(volume: Volume, written: string): Promise<Package> {
    const folder = volume.follow(written);
    if (folder === undefined) throw new InputError("its path leads outside the tree");
    await this.reach(volume, folder, false);
    const found = this.catalogue(volume).at(volume.follow(written) ?? folder);
    if (!found) throw new InputError("there is no usable recipe at its path");
    return found;
  }

  async #request(request: DependencyRequest): Promise<FetchedDependency> {
    const key = JSON.stringify(request);
    if (!this.#requests.has(key) && this.#requests.size >= limits.dependencies) {
      throw new InputError(`the tree has more than the limit of ${limits.dependencies} dependencies`);
    }
    const fetched = this.#requests.get(key) ?? this.source.fetch(request);
    this.#requests.set(key, fetched);
    return fetched;
  }

  /** Mounts the submodules that hold a path and, if `below`, those under it. Others are never fetched. */
  async reach(volume: Volume, path: string, below: boolean): Promise<void> {
    for (;;) {
      const all = this.#unmounted.get(volume) ?? [...volume.entries].filter(([, it]) => it.entry.kind === "submodule");
      this.#unmounted.set(volume, all);
      const wanted = all.filter(([folder]) => isWithin(path, folder) || (below && isWithin(folder, path)));
      if (wanted.length === 0) return;
      await Promise.all(
        wanted.map(([folder, found]) => {
          const mounted = this.#submodules.get(found) ?? this.#mount(volume, folder, found);
          this.#submodules.set(found, mounted);
          return mounted;
        }),
      );
      // What was mounted may have submodules of its own.
      if (!wanted.some(([folder]) => !volume.entries.has(folder))) return;
    }
  }

  async #mount(volume: Volume, folder: string, { tree, path, entry, mount }: VolumeEntry): Promise<void> {
    const outer = mount.dependency;
    const namesakes = [...tree.entries].filter(([it, { kind }]) => kind === "submodule" && nameOf(it) === nameOf(path));
    const shortest = namesakes.length > 1 ? path : nameOf(path);
    const name = outer ? `${outer.name}/${path}` : shortest;
    const pinnedAt = outer ? outer.pinnedAt : submodulePlace(path, entry.id);
    const dependency = { name, version: entry.id, pathPrefix: `<dep>/${name}/`, pinnedAt };
    try {
      const local = tree.submodule?.(path);
      const url = parseGitmodules(tree).get(path)?.url;
      if (!local && url === undefined)
        throw new InputError("it is not checked out, and .gitmodules gives no URL for it");
      const request = { kind: "git", url: url ?? "", commit: entry.id } as const;
      const fetched = local ? { tree: local, webUrl: this.source.webUrlOf?.(request) } : await this.#request(request);
      volume.mount({ tree: fetched.tree, webUrl: fetched.webUrl, folder, dependency });
      this.#unmounted.delete(volume);
      this.dependencies.push(dependency);
    } catch (error) {
      const what = `the submodule ${name} at ${entry.id.slice(0, 12)} is unavailable`;
      if (!(error instanceof InputError)) throw error;
      this.problems.addMissing(volume.reported(folder), `${what}: ${error.message}`);
    }
  }
}
