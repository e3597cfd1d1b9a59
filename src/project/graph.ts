import { chooseConfigurations, type DependencyMap } from "./configuration-choice.js";
import { baseName, noConfiguration, type Package } from "./package.js";
import type { Target } from "./platforms.js";
import type { Place } from "./project.js";
import type { Configuration } from "./recipe/recipe.js";
import { type Choice, type ChoiceSettings, memberNamed, VersionChooser } from "./version-choice.js";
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

/** The dependencies of one package of the analysed tree. All its builds use the same version of each. */
export class DependencyResolver {
  readonly #dependencies: DependencyMap;

  private constructor(
    private readonly root: Package,
    private readonly workspace: Workspace,
    private readonly choices: ReadonlyMap<string, Choice>,
  ) {
    const dependencies = new Map<Package, Package[]>();
    const visit = (owner: Package): void => {
      const names = owner.requirements().map(({ name }) => owner.fullName(name));
      const found = [...new Set(names)].sort().flatMap((name) => this.#find(owner, name) ?? []);
      dependencies.set(owner, found);
      for (const dependency of found) if (!dependencies.has(dependency)) visit(dependency);
    };
    visit(root);
    this.#dependencies = dependencies;
  }

  static async of(root: Package, workspace: Workspace, settings: ChoiceSettings): Promise<DependencyResolver> {
    return new DependencyResolver(root, workspace, await new VersionChooser(root, workspace, settings).choose());
  }

  /** Level by level, so that a package's trail is the shortest. Only what a build lacks is reported. */
  graph(configuration: Configuration, target: Target): Graph {
    const { root } = this;
    const configurations = chooseConfigurations(this.#dependencies, root, configuration, target);
    const members: Member[] = [{ package: root, configuration, trail: [] }];
    const names = new Map<string, readonly Place[]>([[root.name, []]]);
    for (const member of members) {
      const owner = member.package;
      for (const scope of owner.scopes(member.configuration).toReversed()) {
        for (const requirement of scope.dependencies) {
          const name = owner.fullName(requirement.name);
          const choice = this.#choiceOf(owner, name);
          if (names.has(name) || !choice) continue;
          const written = owner.requirementPlaces(scope, requirement.name, requirement);
          const trail = [...(choice.pin ? [choice.pin] : []), ...written, ...member.trail];
          names.set(name, trail);
          const found = this.#use(choice, name);
          if (found) members.push(this.#member(found, configurations, trail));
        }
      }
    }
    return { members, names };
  }

  #member(dependency: Package, chosen: ReadonlyMap<Package, Configuration>, trail: readonly Place[]): Member {
    const configuration = chosen.get(dependency) ?? noConfiguration;
    const requests = [...chosen].flatMap(([owner, own]) => owner.subConfiguration(own, dependency.name)?.places ?? []);
    const pin = dependency.volume.mountOf(dependency.folder).dependency?.pinnedAt;
    const mounted = pin && !dependency.volume.root.dependency ? [pin] : [];
    const chosenBy = [...requests, ...dependency.configurationPlaces(configuration)];
    return { package: dependency, configuration, trail: [...mounted, ...trail, ...chosenBy] };
  }

  /** Undefined for an optional dependency that is left out. */
  #choiceOf(owner: Package, name: string): Choice | undefined {
    const relative = [this.root, owner].find((it) => it.base.name === baseName(name));
    return relative ? { family: relative } : this.choices.get(baseName(name));
  }

  #find(owner: Package, name: string): Package | undefined {
    const family = this.#choiceOf(owner, name)?.family;
    return family && memberNamed(family, name);
  }

  #use({ family, problem, note }: Choice, name: string): Package | undefined {
    const { problems } = this.workspace;
    const path = `<dep>/${baseName(name)}`;
    if (problem !== undefined) problems.addMissing(path, problem);
    if (note !== undefined) problems.notes.add(note);
    if (!family) return undefined;
    this.workspace.use(family.volume);
    return memberNamed(family, name) ?? problems.addMissing(path, `${baseName(name)} has no sub-package ${name}`);
  }
}
