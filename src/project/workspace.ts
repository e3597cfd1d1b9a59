import type { DependencyRequest, DependencySource, FetchedDependency } from "../dependencies/source.js";
import { InputError } from "../errors.js";
import { limits } from "../limits.js";
import { parseGitmodules } from "../trees/gitmodules.js";
import { isWithin, nameOf } from "../trees/paths.js";
import type { Tree } from "../trees/tree.js";
import { Catalogue } from "./catalogue.js";
import { Library } from "./library.js";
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
  #requests = 0;

  constructor(
    tree: Tree,
    readonly pool: SourcePool,
    readonly source: DependencySource,
    dependent?: Mount,
  ) {
    const analysed = this.catalogue(new Volume({ folder: "", tree }, pool));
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

  /** Brings in a dub package, once. Rejects with an `InputError` if it is unavailable. */
  fetch(name: string, request: DependencyRequest, pinnedAt: Place): Promise<Catalogue> {
    const key = JSON.stringify(request);
    const version = request.kind === "git" ? request.commit : request.version;
    const fetched =
      this.#fetched.get(key) ??
      this.#request(request).then(({ tree, webUrl }) => {
        const dependency = { name, version, pathPrefix: `<dep>/${name}/`, pinnedAt };
        this.dependencies.push(dependency);
        return this.catalogue(new Volume({ folder: "", tree, webUrl, dependency }, this.pool));
      });
    this.#fetched.set(key, fetched);
    return fetched;
  }

  async #request(request: DependencyRequest): Promise<FetchedDependency> {
    if (++this.#requests > limits.dependencies) {
      throw new InputError(`the tree has more than the limit of ${limits.dependencies} dependencies`);
    }
    return this.source.fetch(request);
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
    const pinnedAt = outer?.pinnedAt ?? submodulePlace(path, entry.id);
    const dependency = { name, version: entry.id, pathPrefix: `<dep>/${name}/`, pinnedAt };
    try {
      const local = tree.submodule?.(path);
      const url = parseGitmodules(tree).get(path)?.url;
      if (!local && url === undefined)
        throw new InputError("it is not checked out, and .gitmodules gives no URL for it");
      const request = { kind: "git", url: url ?? "", commit: entry.id } as const;
      const fetched = local ? { tree: local, webUrl: this.source.webUrlOf?.(request) } : await this.#request(request);
      volume.mount({ ...fetched, folder, dependency });
      this.#unmounted.delete(volume);
      this.dependencies.push(dependency);
    } catch (error) {
      const what = `the submodule ${name} at ${entry.id.slice(0, 12)} is unavailable`;
      this.problems.addError(volume.reported(folder), what, error);
    }
  }
}
