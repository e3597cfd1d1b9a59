import { folderOf, foldersUpFrom, isWithin, joinWithin, nameOf } from "../trees/paths.js";
import { selectionsName } from "../trees/relevance.js";
import type { Catalogue } from "./catalogue.js";
import { baseName, type Package } from "./package.js";
import type { Volume } from "./volume.js";

/** The changed paths, and the links by which any of them can be reached. */
function withLinks(changed: readonly string[], volume: Volume): Set<string> {
  const paths = new Set(changed);
  const leads = [...volume.links].flatMap((link) =>
    [volume.follow(link), joinWithin(folderOf(link), volume.linkTarget(link))].map((target) => ({ link, target })),
  );
  for (const path of paths) {
    for (const { link, target } of leads) {
      if (target !== undefined && (isWithin(path, target) || isWithin(target, path))) paths.add(link);
    }
  }
  return paths;
}

/**
 * Tells from the recipes alone which packages can see a change, in any configuration. It errs towards more. The
 * others need no plan, no downloads and no mention in the report.
 */
export class Concern {
  readonly #changed: ReadonlySet<string>;
  readonly #foldersOfChanged: ReadonlySet<string>;
  readonly #foldersOfSelections: readonly string[];
  readonly #seeing = new Set<Package>();

  constructor(
    private readonly catalogue: Catalogue,
    changed: readonly string[],
  ) {
    this.#changed = withLinks(changed, catalogue.volume);
    this.#foldersOfChanged = new Set([...this.#changed].flatMap((path) => foldersUpFrom(folderOf(path))));
    this.#foldersOfSelections = [...this.#changed].filter((path) => nameOf(path) === selectionsName).map(folderOf);
    const dependents = new Map<Package, Package[]>(catalogue.packages.map((it) => [it, []]));
    for (const candidate of catalogue.packages) {
      if (this.#seesDirectly(candidate)) this.#seeing.add(candidate);
      else for (const dependency of this.#dependenciesOf(candidate)) dependents.get(dependency)?.push(candidate);
    }
    for (const seeing of this.#seeing) {
      for (const dependent of dependents.get(seeing) ?? []) this.#seeing.add(dependent);
    }
  }

  /** Whether the path was changed, holds a changed one, or lies in a changed submodule or behind a changed link. */
  touches(path: string): boolean {
    return this.#foldersOfChanged.has(path) || this.#isReplaced(path);
  }

  sees(candidate: Package): boolean {
    return this.#seeing.has(candidate);
  }

  /** For a single-file package, which is found later than the others and has no dependents. */
  scriptSees(script: Package): boolean {
    return this.#seesDirectly(script) || this.#dependenciesOf(script).some((it) => this.#seeing.has(it));
  }

  #isReplaced(path: string): boolean {
    return foldersUpFrom(path).some((it) => this.#changed.has(it));
  }

  #seesDirectly(candidate: Package): boolean {
    const { base } = candidate;
    const recipes = [candidate.recipePath, base.recipePath];
    return (
      [...recipes, ...candidate.namedPaths("all")].some((path) => this.touches(path)) ||
      this.#foldersOfSelections.some((folder) => isWithin(base.folder, folder) || candidate.folder === folder) ||
      this.#pathDependencies(candidate).some(({ folder }) => this.#isReplaced(folder))
    );
  }

  /** A selection may redirect the dependency of a dependency too, so all of them count. */
  #pathDependencies(dependent: Package): { readonly name?: string; readonly folder: string }[] {
    const selected = [...(this.catalogue.selectionsFor(dependent)?.values() ?? [])];
    return [
      ...dependent.requirements().map(({ name, path }) => ({ name, from: dependent.folder, path })),
      ...selected.map(({ folder, locator }) => ({ name: undefined, from: folder, path: locator.path })),
    ].flatMap(({ name, from, path }) => {
      const folder = path === undefined ? undefined : joinWithin(from, path);
      return folder === undefined ? [] : [{ name, folder }];
    });
  }

  #dependenciesOf(dependent: Package): Package[] {
    const { catalogue } = this;
    const byPath = this.#pathDependencies(dependent).flatMap(({ name, folder }) => {
      const real = catalogue.volume.follow(folder);
      const found = real === undefined ? undefined : catalogue.known(real);
      if (!found) return [];
      return name === undefined || name.includes(":") ? [found, ...found.subPackages] : [found];
    });
    const byName = dependent.requirements().flatMap((requirement) => {
      const name = dependent.fullName(requirement.name);
      const isRelative = baseName(name) === dependent.base.name;
      const isPinned = requirement.path !== undefined || catalogue.selectionsFor(dependent)?.has(baseName(name));
      if (isPinned && !isRelative) return [];
      const family = isRelative ? dependent.base : catalogue.onlyOneNamed(baseName(name));
      return family ? [family, ...family.subPackages].filter((it) => it.name === name) : [];
    });
    return [...byPath, ...byName];
  }
}
