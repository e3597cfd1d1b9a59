import type { DependencySource } from "../dependencies/source.js";
import { InputError } from "../errors.js";
import type { SourceFile } from "../syntax/source-file.js";
import { folderOf, foldersUpFrom, joinWithin } from "../trees/paths.js";
import { isDSource } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";
import { withImportedC } from "./c-modules.js";
import { Concern } from "./concern.js";
import type { Library } from "./library.js";
import { ModuleLookup } from "./lookup.js";
import type { ImportPath } from "./modules.js";
import type { SideOptions } from "./options.js";
import type { Package } from "./package.js";
import type { Project, Unit } from "./project.js";
import { SourcePool } from "./source-pool.js";
import { type PlannedPackage, UnitBuilder } from "./units.js";
import { Workspace } from "./workspace.js";

const refuse = (): Promise<never> => Promise.reject(new InputError("nothing is fetched in this run"));
const noSource: DependencySource = { fetch: refuse, versions: refuse };

/** Files that no package lists, with the package around them. */
type LooseFiles = readonly [PlannedPackage | undefined, readonly SourceFile[]];

/** The same on both sides of a change, unless the recipe is part of it. */
function keyOf({ recipePath, name }: Package): string {
  return `${recipePath} ${name}`;
}

function unlisted(paths: readonly string[], packages: readonly PlannedPackage[]): string[] {
  const lists = new Set(packages.flatMap(({ plans }) => plans.map(({ plan }) => plan.contributions[0]?.sources ?? [])));
  const listed = new Set([...lists].flat());
  return paths.filter((path) => !listed.has(path));
}

/** Divides one tree's D files among its packages, its single-file packages and the rest. */
export class ProjectLoader {
  readonly #workspace: Workspace;
  readonly #builder: UnitBuilder;
  readonly #packages: readonly Package[];
  readonly #packageByFolder: ReadonlyMap<string, Package>;
  readonly #sources: readonly string[];
  /** Undefined when all of the tree is wanted. */
  readonly #concern: Concern | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly options: SideOptions,
    private readonly changed?: readonly string[],
  ) {
    const { pool = new SourcePool(), dependencySource = noSource, dependent } = options;
    this.#workspace = new Workspace(tree, pool, dependencySource, dependent);
    this.#builder = new UnitBuilder(this.#workspace, options);
    const { home, problems } = this.#workspace;
    home.discover();
    this.#workspace.announceProjects();
    this.#packages = [...home.packages];
    this.#packageByFolder = new Map(this.#packages.toReversed().map((it) => [it.folder, it]));
    this.#sources = this.#ownSources();

    const concern = changed && new Concern(home, changed);
    const isSeenByAll = options.importPaths?.some((path) => concern?.touches(joinWithin("", path) ?? ""));
    this.#concern = isSeenByAll ? undefined : concern;
    problems.keepOnly((path) => this.#concern?.touches(folderOf(path)) ?? true);
  }

  get library(): Library | undefined {
    return this.#workspace.library;
  }

  concernedPackages(): string[] {
    const around = new Set(this.changed?.map((path) => this.#packageAround(path)));
    return this.#packages.filter((it) => around.has(it) || (this.#concern?.sees(it) ?? true)).map(keyOf);
  }

  /** Downloads are made only for the `concerned` packages. Of the others, only those with stray files are kept. */
  async load(concerned?: ReadonlySet<string>): Promise<Project> {
    const { home, library, pool, problems } = this.#workspace;
    const fileAt = (path: string): SourceFile => home.volume.file(path);
    const extraPaths = await this.#extraImportPaths();
    const isConcerned = (it: Package): boolean => concerned?.has(keyOf(it)) ?? true;

    const packages = new Map<Package | undefined, PlannedPackage>();
    for (const root of this.#packages.filter(isConcerned)) packages.set(root, await this.#builder.plan(root, true));
    const elsewhere = new Set(this.#packages.flatMap((it) => (isConcerned(it) ? [] : it.namedPaths("sources"))));
    const rest = unlisted(this.#sources, [...packages.values()]).filter(
      (path) => elsewhere.size === 0 || !foldersUpFrom(path).some((it) => elsewhere.has(it)),
    );

    const headers = pool.headers(rest.map(fileAt));
    const scripts: PlannedPackage[] = [];
    for (const path of rest) {
      const recipe = headers.get(fileAt(path))?.recipe;
      const script = recipe && home.singleFile(path, recipe);
      if (script) scripts.push(await this.#builder.plan(script, this.#concern?.scriptSees(script) ?? true));
    }

    const loose = new Map<PlannedPackage | undefined, SourceFile[]>();
    for (const path of unlisted(rest, scripts)) {
      const around = this.#packageAround(path);
      if (around && !packages.has(around)) packages.set(around, await this.#builder.plan(around, false));
      const group = loose.get(packages.get(around)) ?? [];
      group.push(fileAt(path));
      loose.set(packages.get(around), group);
    }
    // With no recipe to say which submodules hold D code, any may.
    if (loose.has(undefined)) await this.#workspace.reach(home.volume, "", true);

    const lookup = new ModuleLookup(home.volume, extraPaths, this.options.stdlib, pool, library);
    const listing = [...[...packages.values()].filter((it) => isConcerned(it.package)), ...scripts];
    const units = library
      ? await this.#usersOf(library, listing, loose, lookup)
      : this.#units(listing, [...loose], lookup);
    const declared = new Set(home.packages.flatMap((it) => it.configurations.map(({ name }) => name)));
    for (const name of this.options.configurations ?? []) {
      if (!declared.has(name)) problems.notes.add(`No recipe has a configuration named ${name}.`);
    }
    const { dependencies, volumes } = this.#workspace;
    return {
      tree: this.tree,
      units: withImportedC(units, this.#workspace, this.changed),
      dependencies: dependencies.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))),
      notAnalysed: problems.list(),
      missingCode: problems.missing(),
      notes: [...problems.notes].sort(),
      prefetch: (files) => pool.prefetch(files),
      reader: (fact) => pool.reader(fact),
      urlOf: (file, line) => volumes.map((volume) => volume.urlOf(file, line)).find((url) => url !== undefined),
    };
  }

  #units(listing: readonly PlannedPackage[], loose: readonly LooseFiles[], lookup: ModuleLookup): Unit[] {
    return [
      ...listing.flatMap((planned) => this.#builder.packageUnit(planned, lookup) ?? []),
      ...loose.map(([around, files]) => this.#builder.looseUnit(files, around, lookup)),
    ];
  }

  /** The units of a dependent that can see the library, then the library's own. */
  async #usersOf(
    library: Library,
    listing: readonly PlannedPackage[],
    loose: ReadonlyMap<PlannedPackage | undefined, SourceFile[]>,
    lookup: ModuleLookup,
  ): Promise<Unit[]> {
    const uses = ({ plans }: PlannedPackage): boolean =>
      !library.isPackaged || plans.some(({ plan }) => library.isIn(plan));
    // Files outside all packages are taken to be built with the library's own settings.
    const alone = loose.has(undefined) && library.root ? await this.#builder.plan(library.root, true) : undefined;
    const groups = [...loose].filter(([around]) => !around || uses(around));
    const packages = listing.filter(uses);
    const users = this.#units(
      packages,
      groups.map(([around, files]) => [around ?? alone, files]),
      lookup,
    );
    const plans = packages.flatMap((it) => it.plans.map(({ plan }) => plan));
    return [...users, ...library.context(users, library.isPackaged && groups.length === 0 ? plans : "all")];
  }

  #packageAround(path: string): Package | undefined {
    for (let folder = folderOf(path); ; folder = folderOf(folder)) {
      const found = this.#packageByFolder.get(folder);
      if (found || folder === "") return found;
    }
  }

  async #extraImportPaths(): Promise<ImportPath[]> {
    const { home, problems } = this.#workspace;
    const { volume } = home;
    const paths: ImportPath[] = [];
    for (const path of this.options.importPaths ?? []) {
      const folder = volume.resolve("", path);
      if (folder === undefined) {
        throw new InputError(`the import path ${path} must be relative to the tree, and inside it`);
      }
      await this.#workspace.reach(volume, folder, true);
      if (volume.isFolder(folder)) paths.push({ volume, folder });
      else problems.notes.add(`The import path ${path} holds no D files.`);
    }
    return paths;
  }

  /** A link counts through the file that it leads to. */
  #ownSources(): string[] {
    const { home, problems } = this.#workspace;
    const { volume } = home;
    for (const link of [...volume.links].filter(isDSource)) {
      const target = volume.follow(link);
      if (target === undefined) problems.addMissing(link, "the link leads outside the tree, or in a circle");
      else if (!volume.isFile(target) && !volume.isFolder(target))
        problems.addMissing(link, "the link leads to no D file");
    }
    return [...volume.entries.keys()].filter((path) => isDSource(path) && volume.isFile(path)).sort();
  }
}
