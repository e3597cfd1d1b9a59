import { type Contribution, contribute } from "./contribution.js";
import type { Graph, Member } from "./graph.js";
import { haveVersion, type Package } from "./package.js";
import type { Target } from "./platforms.js";
import { dependencySetting, type Setting } from "./project.js";
import type { Workspace } from "./workspace.js";

/** What dub would give the compiler for one configuration on one platform. */
export interface Plan {
  /** The root package's first. */
  readonly contributions: readonly Contribution[];
  readonly settings: readonly Setting[];
}

/** Works out each package's contribution once, however many builds it is part of. */
export class Planner {
  readonly #contributions = new Map<Package, Map<string, Promise<Contribution>>>();

  constructor(private readonly workspace: Workspace) {}

  async plan({ members, names }: Graph, target: Target): Promise<Plan> {
    const contributions: Contribution[] = [];
    const settings: Setting[] = [];
    for (const member of members) {
      const contribution = await this.#contribution(member, target);
      contributions.push(contribution);
      for (const setting of contribution.settings) {
        settings.push(member.trail.length > 0 ? { ...setting, trail: [...setting.trail, ...member.trail] } : setting);
      }
      const dependency = member.package.volume.mountOf(member.package.folder).dependency;
      if (dependency) settings.push(dependencySetting(dependency, member.trail));
    }
    for (const [name, trail] of names) {
      settings.push({ kind: "version", subject: haveVersion(name), trail });
    }
    return { contributions, settings };
  }

  #contribution({ package: owner, configuration }: Member, target: Target): Promise<Contribution> {
    const known = this.#contributions.get(owner) ?? new Map<string, Promise<Contribution>>();
    this.#contributions.set(owner, known);
    const varies = owner.scopes(configuration).some(({ lists }) => lists.some(({ platform }) => platform !== ""));
    const key = `${owner.configurations.indexOf(configuration)} ${varies ? target.platform : ""}`;
    const contribution = known.get(key) ?? contribute(owner, configuration, target, this.workspace);
    known.set(key, contribution);
    return contribution;
  }
}
