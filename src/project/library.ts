import { InputError } from "../errors.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isWithin } from "../trees/paths.js";
import { isDSource, recipeNames } from "../trees/relevance.js";
import type { Catalogue } from "./catalogue.js";
import { ModuleIndex } from "./modules.js";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";
import type { Build, Unit } from "./project.js";
import type { SourcePool } from "./source-pool.js";
import type { Volume } from "./volume.js";

/** No package of a dependent has the library among its dependencies. */
export class LibraryNotUsed extends InputError {}

/** The analysed tree as a dependent sees it: in place of whichever version of it the dependent asks for. */
export class Library {
  readonly volume: Volume;
  /** Undefined without a recipe at the top of the tree. */
  readonly root: Package | undefined;
  /** Whether recipes cover all its sources, so that those of a dependent tell whether it uses them. */
  readonly isPackaged: boolean;
  /** The root alone, or else the outermost ones. An example's name must not capture an unrelated dependency. */
  readonly #packages: readonly Package[];
  readonly #names: Set<string>;
  readonly #modules: ModuleIndex;

  constructor(catalogue: Catalogue, pool: SourcePool) {
    this.volume = catalogue.volume;
    this.root = catalogue.at("");
    const recipe = recipeNames.slice(0, 2).find((name) => this.volume.entries.has(name));
    if (!this.root && recipe) throw new InputError(`the library's own ${recipe} cannot be read`);
    if (!this.root) catalogue.discover();
    const all = catalogue.packages.filter((it) => !it.parent);
    this.#packages = all.filter((it) => !all.some((outer) => outer !== it && isWithin(it.folder, outer.folder)));
    this.#names = new Set(this.#packages.map(({ name }) => name));
    const sources = this.#sources();
    this.isPackaged = sources.every((path) => this.#packages.some(({ folder }) => isWithin(path, folder)));
    this.#modules = new ModuleIndex(this.volume, sources, pool);
  }

  /** A change may rename the package, and a release must not then stand in for it on one side. */
  shareNamesWith(other: Library): void {
    for (const name of this.#names) other.#names.add(name);
    for (const name of other.#names) this.#names.add(name);
  }

  isNamed(name: string): boolean {
    return this.#names.has(name);
  }

  packageNamed(name: string): Package | undefined {
    return this.#packages.find((it) => it.name === name) ?? this.root;
  }

  isIn({ contributions }: Plan): boolean {
    return contributions.some(({ volume }) => volume === this.volume);
  }

  /** For where no recipe leads to it. */
  findModule(name: string): SourceFile | undefined {
    const path = this.#modules.nearest(name, "");
    return path === undefined ? undefined : this.volume.file(path);
  }

  /** The files that its users can import, as a unit whose changes count but whose own sites do not. */
  context(users: readonly Unit[], plans: readonly Plan[] | "all"): Unit[] {
    const [first] = users;
    if (!first) return [];
    const paths = plans === "all" ? this.#sources() : this.#sourcesIn(plans);
    const sources = paths.map((path) => this.volume.file(path)).filter(({ origin }) => origin === "tree");
    const finders = [...new Set(users.flatMap(({ builds }) => builds.map((it) => it.environment.findModule)))];
    const findModule = (name: string, importer: SourceFile): SourceFile | undefined => {
      for (const find of finders) {
        const file = find(name, importer);
        if (file) return file;
      }
      return undefined;
    };
    const builds = first.builds.map(
      (it): Build => ({ ...it, environment: { ...it.environment, sources, findModule } }),
    );
    return [{ name: this.root?.name ?? "", folder: "", recipePath: this.root?.recipePath, builds, isContext: true }];
  }

  #sources(): string[] {
    return [...this.volume.entries.keys()].filter((path) => isDSource(path) && this.volume.isFile(path)).sort();
  }

  #sourcesIn(plans: readonly Plan[]): string[] {
    const own = [...new Set(plans.flatMap((it) => it.contributions))].filter((it) => it.volume === this.volume);
    const moved = own.flatMap(({ moves }) => moves.map((move) => ("path" in move ? move.path : "")));
    const folders = new Set([...own.flatMap((it) => it.importPaths), ...moved]);
    const importable = [...folders].flatMap((folder) => [...this.volume.sourcesUnder(folder).keys()]);
    return [...new Set([...own.flatMap((it) => it.sources), ...importable])].sort();
  }
}
