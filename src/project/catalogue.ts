import { InputError } from "../errors.js";
import { limits } from "../limits.js";
import { childOf, folderOf, foldersUpFrom, nameOf } from "../trees/paths.js";
import { isSource, recipeNames, selectionsName } from "../trees/relevance.js";
import { describeLocator, Package, type PackageSite } from "./package.js";
import type { Problems } from "./problems.js";
import type { Place } from "./project.js";
import type { EmbeddedRecipe } from "./recipe/embedded.js";
import { parseRecipe, recipeText } from "./recipe/read.js";
import type { Locator, Recipe } from "./recipe/recipe.js";
import { parseSelections, type Selections } from "./recipe/selections.js";
import type { SourcePool } from "./source-pool.js";
import type { Volume } from "./volume.js";

export interface Selected {
  readonly locator: Locator;
  /** What a path is relative to. */
  readonly folder: string;
  readonly place: Place;
}

interface SelectionsFile {
  readonly inheritable: boolean;
  readonly selected: ReadonlyMap<string, Selected>;
}

const npmKeys = /"(?:scripts|devDependencies|peerDependencies|main|bin|private|engines|exports)"\s*:/;

function tooManyPackages(): InputError {
  return new InputError(`the tree has more than the limit of ${limits.packages} packages`);
}

/** The packages of one volume. */
export class Catalogue {
  /** All that were read so far, sub-packages included. */
  readonly packages: Package[] = [];
  readonly #byFolder = new Map<string, Package | undefined>();
  readonly #byName = new Map<string, Package | undefined>();
  readonly #selections = new Map<string, SelectionsFile | undefined>();

  constructor(
    readonly volume: Volume,
    private readonly pool: SourcePool,
    private readonly problems: Problems,
  ) {}

  /** Reads every recipe of the analysed tree. Outer ones come first, so that they can claim their sub-packages. */
  discover(): void {
    const own = [...this.volume.entries.keys()].filter((path) => !isSource(path));
    const recipes = own.filter((path) => recipeNames.includes(nameOf(path)) && !/(?:^|\/)\.dub\//.test(path));
    if (recipes.filter((path) => nameOf(path) !== "package.json").length > limits.packages) throw tooManyPackages();
    const isRead = (path: string): boolean => nameOf(path) !== "package.json" || this.#hasSources(folderOf(path));
    this.volume.root.tree.prefetch?.(own.filter(isRead).map((path) => this.volume.locate(path).path));
    for (const folder of recipes.map(folderOf).sort((a, b) => a.length - b.length)) this.at(folder);
    for (const it of this.packages) this.#byName.set(it.name, this.#byName.has(it.name) ? undefined : it);
  }

  /** Reads nothing. */
  known(folder: string): Package | undefined {
    return this.#byFolder.get(folder);
  }

  /** Among the packages that `discover` found. */
  onlyOneNamed(name: string): Package | undefined {
    return this.#byName.get(name);
  }

  at(folder: string, parent?: Package): Package | undefined {
    const known = this.#byFolder.get(folder);
    const adopts = parent && known && !known.parent && known !== parent.base;
    if (this.#byFolder.has(folder) && !adopts) return known;
    if (known) this.packages.splice(this.packages.indexOf(known), 1);
    this.#byFolder.set(folder, undefined);
    for (const name of recipeNames) {
      const recipePath = this.#fileIn(folder, name);
      if (recipePath === undefined || (name === "package.json" && !this.#hasSources(folder))) continue;
      try {
        if (name === "package.json" && !this.#isLegacyRecipe(recipePath, folder)) return undefined;
        const recipe = this.pool.recipe(this.volume.locate(recipePath), name === "dub.sdl" ? "sdl" : "json");
        return this.#add({ volume: this.volume, folder, recipePath }, recipe, parent, folder);
      } catch (error) {
        return this.problems.addError(this.volume.reported(recipePath), "the recipe was not used", error);
      }
    }
    return undefined;
  }

  /** The package that a source file's leading comment describes. */
  singleFile(path: string, embedded: EmbeddedRecipe): Package | undefined {
    try {
      const written = parseRecipe(embedded.text, embedded.format);
      const recipe: Recipe = {
        ...written,
        name: written.name ?? nameOf(path).replace(/\.d$/, ""),
        targetType: written.targetType ?? "executable",
        mainSourceFile: { text: nameOf(path), line: 1 },
        lists: [
          ...written.lists,
          { field: "sourcePaths", platform: "", values: [] },
          { field: "importPaths", platform: "", values: [] },
        ],
      };
      return this.#add({ volume: this.volume, folder: folderOf(path), recipePath: path }, recipe);
    } catch (error) {
      return this.problems.addError(path, "the recipe in its first comment was not used", error);
    }
  }

  /** The versions chosen for a package's dependencies; undefined if no selections file applies to it. */
  selectionsFor({ base, folder: own }: Package): ReadonlyMap<string, Selected> | undefined {
    const ofSubPackage = own === base.folder ? undefined : this.#selectionsIn(own);
    if (ofSubPackage) return ofSubPackage.selected;
    const isSingleFile = base.recipePath.endsWith(".d");
    for (const folder of foldersUpFrom(base.folder)) {
      const file = this.#selectionsIn(folder);
      if (file) return file.inheritable || (folder === base.folder && !isSingleFile) ? file.selected : undefined;
    }
    return undefined;
  }

  /** The keys of all recipe and selections lines that were read. */
  keys(): string[] {
    const selected = [...this.#selections.values()].flatMap((file) => [...(file?.selected.values() ?? [])]);
    return [...this.packages.flatMap((it) => it.allPlaces()), ...selected.map(({ place }) => place)].map(
      ({ key }) => key,
    );
  }

  #fileIn(folder: string, name: string): string | undefined {
    const written = childOf(folder, name);
    if (!this.volume.entries.has(written)) return undefined;
    const path = this.volume.follow(written);
    if (path !== undefined && this.volume.isFile(path)) return path;
    return this.problems.add(this.volume.reported(written), "the link does not lead to a recipe in the tree");
  }

  #hasSources(folder: string): boolean {
    return this.volume.sourcesUnder(folder).size > 0;
  }

  /** dub still accepts the name that npm uses too. */
  #isLegacyRecipe(path: string, folder: string): boolean {
    const text = recipeText(this.volume.read(path));
    if (npmKeys.test(text)) return false;
    const hasSources = (name: string): boolean => this.#hasSources(childOf(folder, name));
    return /"(?:sourcePaths|importPaths|targetType)"/.test(text) || hasSources("source") || hasSources("src");
  }

  #add(site: PackageSite, recipe: Recipe, parent?: Package, ownFolder?: string): Package {
    if (this.packages.length >= limits.packages) throw tooManyPackages();
    const added = new Package(site, recipe, parent);
    this.packages.push(added);
    parent?.subPackages.push(added);
    if (ownFolder !== undefined) this.#byFolder.set(ownFolder, added);
    // dub allows no sub-packages in a sub-package.
    for (const sub of parent ? [] : recipe.subPackages) {
      if (!("text" in sub)) {
        this.#add(site, sub, added);
        continue;
      }
      const folder = this.volume.resolve(site.folder, sub.text);
      if (folder !== undefined && this.at(folder, added)) continue;
      const fault = folder === undefined ? "is outside the tree" : "has no usable recipe";
      this.problems.addMissing(
        this.volume.reported(site.recipePath),
        `line ${sub.line}: the sub-package ${sub.text} ${fault}`,
      );
    }
    return added;
  }

  #selectionsIn(folder: string): SelectionsFile | undefined {
    if (this.#selections.has(folder)) return this.#selections.get(folder);
    const path = this.#fileIn(folder, selectionsName);
    let file: SelectionsFile | undefined;
    if (path !== undefined) {
      try {
        file = locate(parseSelections(recipeText(this.volume.read(path))), folder, path);
      } catch (error) {
        this.problems.addError(path, "the selections were not used", error);
      }
    }
    this.#selections.set(folder, file);
    return file;
  }
}

function locate({ inheritable, versions }: Selections, folder: string, path: string): SelectionsFile {
  const selected = new Map<string, Selected>();
  for (const [name, locator] of versions) {
    const place = { path, line: locator.line, key: `${path} ${name} ${describeLocator(locator)}` };
    selected.set(name, { locator, folder, place });
  }
  return { inheritable, selected };
}
