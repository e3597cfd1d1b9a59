import { getOrAdd, memoised } from "../collections.js";
import type { Environment } from "../semantics/environment.js";
import type { StandardLibrary } from "../stdlib/standard-library.js";
import type { SourceFile } from "../syntax/source-file.js";
import { childOf, folderOf, foldersUpFrom } from "../trees/paths.js";
import { isDSource } from "../trees/relevance.js";
import { findCModule } from "./c-modules.js";
import type { Contribution } from "./contribution.js";
import type { Library } from "./library.js";
import { findMoved, findOnPath, findOnPaths, type ImportPath, ModuleIndex, nearness } from "./modules.js";
import type { Plan } from "./plan.js";
import type { SourcePool } from "./source-pool.js";
import type { Volume } from "./volume.js";

export type FindModule = Environment["findModule"];

const importPathsOf = memoised((contributions: readonly Contribution[]): readonly ImportPath[] =>
  contributions.flatMap(({ volume, importPaths }) => importPaths.map((folder) => ({ volume, folder }))),
);

const movesOf = memoised((contributions: readonly Contribution[]) =>
  contributions.flatMap(({ volume, moves }) => moves.map((move) => ({ volume, move }))),
);

const sourcesKey = memoised((sources: readonly string[]) => sources.join("\0"));

/** Decides which file an import means. */
export class ModuleLookup {
  readonly #indexes = new Map<readonly string[], ModuleIndex>();
  readonly #finders = new Map<string, FindModule>();
  readonly #numbers = new Map<object, number>();
  readonly #sourceLists = new Map<string, number>();
  #everything: ModuleIndex | undefined;

  constructor(
    private readonly home: Volume,
    private readonly extraPaths: readonly ImportPath[],
    private readonly stdlib: StandardLibrary,
    private readonly pool: SourcePool,
    private readonly library?: Library,
  ) {}

  /** Where no recipe says that a dependent uses the library, it takes the place of a submodule or a missing module. */
  #orInLibrary(name: string, found: SourceFile | undefined): SourceFile | undefined {
    const isReplaceable = !found || (found.origin === "dependency" && this.home.pathOf(found) !== undefined);
    return (isReplaceable ? this.library?.findModule(name) : undefined) ?? found;
  }

  #amongSources({ volume, sources }: Contribution, name: string): SourceFile | undefined {
    const index = this.#indexes.get(sources) ?? new ModuleIndex(volume, sources, this.pool);
    this.#indexes.set(sources, index);
    const path = index.nearest(name, sources[0] ?? "");
    return path === undefined ? undefined : volume.file(path);
  }

  /** As in a dub build: the package's sources, all import paths, then the standard library. */
  #inPlan({ contributions }: Plan, name: string): SourceFile | undefined {
    const [own, ...others] = contributions;
    const found =
      (own && this.#amongSources(own, name)) ??
      movesOf(contributions).flatMap(({ volume, move }) => findMoved(volume, move, name) ?? [])[0] ??
      findOnPaths(this.extraPaths, name) ??
      findOnPaths(importPathsOf(contributions), name);
    if (found || this.stdlib.findModule(name)) return found;
    // A source library's files are compiled with the package, so they need not lie where their names say.
    return others.map((other) => this.#amongSources(other, name)).find((file) => file !== undefined);
  }

  /** Only where there is no such module in D, so that a library's `object.h` or `time.c` does no harm. */
  #inC(contributions: readonly Contribution[], above: readonly ImportPath[], name: string): SourceFile | undefined {
    return findCModule(name, contributions, [...this.extraPaths, ...importPathsOf(contributions), ...above]);
  }

  /** Most platforms and configurations of a package find modules alike, and get the same function. */
  forPackage(plan: Plan): FindModule {
    const numberOf = (it: object): number => getOrAdd(this.#numbers, it, () => this.#numbers.size);
    const parts = plan.contributions.map(({ volume, sources, cSources, importPaths, moves }) => [
      numberOf(volume),
      getOrAdd(this.#sourceLists, sourcesKey(sources), () => this.#sourceLists.size),
      cSources,
      importPaths,
      moves,
    ]);
    return getOrAdd(this.#finders, JSON.stringify(parts), () => this.#finderFor(plan));
  }

  #finderFor(plan: Plan): FindModule {
    const known = new Map<string, SourceFile | undefined>();
    return (name) => {
      if (!known.has(name)) {
        const found =
          this.#inPlan(plan, name) ?? this.stdlib.findModule(name) ?? this.#inC(plan.contributions, [], name);
        known.set(name, this.library?.isPackaged ? found : this.#orInLibrary(name, found));
      }
      return known.get(name);
    };
  }

  /** For files that no package lists. They see the whole tree, and what the package around them sees, if any. */
  forLooseFiles(around?: { readonly plan: Plan; readonly folder: string }): FindModule {
    const inPackage = around && this.forPackage(around.plan);
    const find = (name: string, importer: SourceFile): SourceFile | undefined => {
      const from = this.home.pathOf(importer) ?? "";
      const packaged = inPackage?.(name, importer);
      const given = packaged && packaged.origin !== "stdlib" ? packaged : findOnPaths(this.extraPaths, name);
      if (given && importer.origin === "dependency") return given;
      const nearest = this.#all().nearest(name, from, (it) => this.stdlib.findModule(it) !== undefined);
      if (given) {
        const givenPath = this.home.pathOf(given) ?? childOf(around?.folder ?? "", ".");
        const isNearer = nearest !== undefined && nearness(from, nearest) > nearness(from, givenPath);
        const isItsSource = given.origin === "tree" && givenPath === `${nearest}i`;
        return nearest !== undefined && (isNearer || isItsSource) ? this.home.file(nearest) : given;
      }
      if (nearest !== undefined) return this.home.file(nearest);
      const above = foldersUpFrom(folderOf(from)).map((folder) => ({ volume: this.home, folder }));
      return this.#unnamedByPath(name, from) ?? this.stdlib.findModule(name) ?? this.#inC([], above, name);
    };
    const known = new Map<string, SourceFile | undefined>();
    return (name, importer) => {
      const key = `${name} ${folderOf(importer.path)}`;
      if (!known.has(key)) known.set(key, this.#orInLibrary(name, find(name, importer)));
      return known.get(key);
    };
  }

  #all(): ModuleIndex {
    const paths = (): string[] =>
      [...this.home.entries.keys()].filter((path) => isDSource(path) && this.home.isFile(path));
    this.#everything ??= new ModuleIndex(this.home, paths(), this.pool);
    return this.#everything;
  }

  /** A file with no `module` declaration takes the name that it is imported by. */
  #unnamedByPath(name: string, importer: string): SourceFile | undefined {
    return foldersUpFrom(folderOf(importer))
      .map((folder) => findOnPath({ volume: this.home, folder }, name))
      .find((file) => file && file.declaredModuleName() === undefined);
  }
}
