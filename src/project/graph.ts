import { bestVersion } from "../dependencies/versions.js";
import { InputError } from "../errors.js";
import type { Selected } from "./catalogue.js";
import { baseName, describeLocator, type Package } from "./package.js";
import type { Target } from "./platforms.js";
import type { Place } from "./project.js";
import type { Configuration, Locator, Requirement } from "./recipe/recipe.js";
import type { Volume } from "./volume.js";
import type { Workspace } from "./workspace.js";

/** A package in a build, with the lines that put it there. */
export interface Member {
  readonly package: Package;
  readonly configuration: Configuration;
  readonly trail: readonly Place[];
}

export interface Graph {
  /** The root first. */
  readonly members: readonly Member[];
  /** The names of all packages in the build, those that could not be loaded included. */
  readonly names: ReadonlyMap<string, readonly Place[]>;
}

interface Need {
  readonly name: string;
  readonly requirement: Requirement;
  readonly owner: Package;
  readonly trail: readonly Place[];
}

function within(family: Package, name: string): Package | undefined {
  return [family, family.base, ...family.base.subPackages].find((member) => member.name === name);
}

/** Finds the dependencies of one package of the analysed tree. All its builds use the same version of each. */
export class DependencyResolver {
  readonly #selections: ReadonlyMap<string, Selected> | undefined;
  readonly #families = new Map<string, Promise<Package | undefined>>();

  constructor(
    private readonly root: Package,
    private readonly workspace: Workspace,
    /** If not, dependencies from outside the tree are passed over in silence. */
    private readonly mayFetch = true,
  ) {
    this.#selections = workspace.home.selectionsFor(root);
  }

  /** Level by level, so that the requirement nearest to the root decides a version or a configuration. */
  async graph(configuration: Configuration, target: Target): Promise<Graph> {
    const members: Member[] = [];
    const names = new Map<string, readonly Place[]>([[this.root.name, []]]);
    const requested = new Map<string, { readonly text: string; readonly places: readonly Place[] }>();
    for (let level: Member[] = [{ package: this.root, configuration, trail: [] }]; level.length > 0; ) {
      members.push(...level);
      const needs: Need[] = [];
      for (const member of level) {
        const owner = member.package;
        for (const scope of owner.scopes(member.configuration).toReversed()) {
          for (const [name, value] of scope.subConfigurations) {
            const fullName = owner.fullName(name);
            if (!requested.has(fullName)) requested.set(fullName, owner.state(scope, `uses ${name}`, value));
          }
          for (const requirement of scope.dependencies) {
            const name = owner.fullName(requirement.name);
            if (names.has(name) || !this.#isWanted(name, requirement)) continue;
            const pin = this.#selections?.get(baseName(name))?.place;
            const written = owner.requirementPlaces(scope, requirement.name, requirement);
            const trail = [...(pin ? [pin] : []), ...written, ...member.trail];
            names.set(name, trail);
            needs.push({ name, requirement, owner, trail });
          }
        }
      }
      const found = await Promise.all(needs.map((need) => this.#find(need)));
      level = needs.flatMap(({ name, trail }, index) => {
        const dependency = found[index];
        if (!dependency) return [];
        const request = requested.get(name);
        const suitable = dependency.configurationsFor(target);
        const chosen =
          suitable.find((it) => it.name === request?.text) ??
          suitable.find((it) => dependency.targetType(it) !== "executable") ??
          suitable[0];
        if (!chosen) return [];
        const pin = dependency.volume.mountOf(dependency.folder).dependency?.pinnedAt;
        const chosenBy = [...(request?.places ?? []), ...dependency.configurationPlaces(chosen)];
        const mounted = pin && dependency.volume === this.root.volume ? [pin] : [];
        return [{ package: dependency, configuration: chosen, trail: [...mounted, ...trail, ...chosenBy] }];
      });
    }
    return { members, names };
  }

  #isWanted(name: string, { optional, isDefault }: Requirement): boolean {
    if (!optional || baseName(name) === this.root.base.name) return true;
    // A user may well turn it on, whatever is selected now.
    if (this.workspace.library?.isNamed(baseName(name))) return true;
    return this.#selections ? this.#selections.has(baseName(name)) : isDefault;
  }

  async #find(need: Need): Promise<Package | undefined> {
    const { name, owner } = need;
    const relative = [this.root, owner].find((it) => it.base.name === baseName(name));
    let pending = relative ?? this.#families.get(baseName(name));
    if (!pending) {
      pending = this.#load(need);
      this.#families.set(baseName(name), pending);
    }
    const family = await pending;
    if (!family) return undefined;
    // A path may lead to a package whose recipe spells the name otherwise, or straight to a sub-package.
    const found = within(family, name) ?? within(family, family.base.name + name.slice(baseName(name).length));
    if (found) return found;
    if (name.endsWith(`:${family.name}`)) return family;
    return this.workspace.problems.add(`<dep>/${baseName(name)}`, `${baseName(name)} has no sub-package ${name}`);
  }

  async #load(need: Need): Promise<Package | undefined> {
    const name = baseName(need.name);
    const { library } = this.workspace;
    if (library?.isNamed(name)) return library.packageNamed(name);
    const selected = this.#selections?.get(name);
    const locator = selected?.locator ?? need.requirement;
    try {
      if (locator.path === undefined) return await this.#fetch(name, locator, selected !== undefined, need.trail);
      if (selected) return await this.#atPath(this.root.volume, selected.folder, locator.path);
      return await this.#atPath(need.owner.volume, need.owner.folder, locator.path);
    } catch (error) {
      const what = `the dependency ${name} (${describeLocator(locator).replace(/\/\/[^/@]*@/, "//")}) is unavailable`;
      return this.workspace.problems.addError(`<dep>/${name}`, what, error);
    }
  }

  async #atPath(volume: Volume, from: string, written: string): Promise<Package> {
    const folder = volume.resolve(from, written);
    if (folder === undefined) throw new InputError("its path leads outside the tree");
    await this.workspace.reach(volume, folder, false);
    const found = this.workspace.catalogue(volume).at(volume.resolve(from, written) ?? folder);
    if (!found) throw new InputError("there is no usable recipe at its path");
    return found;
  }

  async #fetch(
    name: string,
    locator: Locator,
    isSelected: boolean,
    trail: readonly Place[],
  ): Promise<Package | undefined> {
    const { workspace } = this;
    const { repository, version: wanted = "*" } = locator;
    const pinnedAt = trail[0] ?? { path: this.root.recipePath, line: 1, key: "" };
    const isOpen = !repository && !isSelected;
    if (isOpen) {
      // Packages that are developed together name each other by version, and are joined with `dub add-local`.
      const local = workspace.home.onlyOneNamed(name);
      if (local) return local;
    }
    if (!this.mayFetch) return undefined;
    const version = isOpen ? await bestVersion(name, wanted, workspace.source) : wanted;
    const catalogue = await workspace.fetch(
      name,
      repository ? { kind: "git", name, url: repository, commit: version } : { kind: "release", name, version },
      pinnedAt,
    );
    const found = catalogue.at("");
    if (!found) throw new InputError("it has no usable recipe");
    if (version !== wanted.replace(/^==\s*/, "")) {
      workspace.problems.notes.add(`No dub.selections.json chooses a version of ${name}, so ${version} was used.`);
    }
    return found;
  }
}
