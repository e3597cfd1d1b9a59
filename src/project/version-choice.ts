import { fitting, pinnedVersion } from "../dependencies/versions.js";
import { InputError } from "../errors.js";
import type { Selected } from "./catalogue.js";
import { baseName, describeLocator, type Package } from "./package.js";
import type { Place } from "./project.js";
import type { Locator, Requirement } from "./recipe/recipe.js";
import type { Substitute, Substitutes } from "./substitutes.js";
import type { Workspace } from "./workspace.js";

/** A requirement, in any configuration of its owner. */
interface Demand {
  readonly owner: Package;
  readonly requirement: Requirement;
}

/** What stands for one package name, and for its sub-packages. */
export interface Choice {
  /** Absent when it is unavailable, or was not to be fetched. */
  readonly family?: Package;
  /** Why it is unavailable. */
  readonly problem?: string;
  readonly note?: string;
  /** The line that selects it. */
  readonly pin?: Place;
}

export interface ChoiceSettings {
  readonly selections: ReadonlyMap<string, Selected> | undefined;
  /** If not, dependencies from outside the tree are passed over in silence. */
  readonly mayFetch: boolean;
  readonly substitutes?: Substitutes;
}

function isRange({ path, repository }: Locator): boolean {
  return path === undefined && repository === undefined;
}

/** The member of a family that a dependency's full name means. */
export function memberNamed(family: Package, name: string): Package | undefined {
  const members = [family, family.base, ...family.base.subPackages];
  // A path may lead to a package whose recipe spells the name otherwise, or straight to a sub-package.
  const respelled = family.base.name + name.slice(baseName(name).length);
  return (
    members.find((it) => it.name === name) ??
    members.find((it) => it.name === respelled) ??
    (name.endsWith(`:${family.name}`) ? family : undefined)
  );
}

/**
 * Chooses one version of each package that a root needs in any configuration, as dub does. It walks the graph depth
 * first and by name, and every requirement that it meets narrows the choice. If a package then ends up at another
 * version than the one whose recipe was read, a further walk finds what that version needs.
 */
export class VersionChooser {
  readonly #chosen = new Map<string, Choice>();
  readonly #demands = new Map<string, Demand[]>();
  /** Stand-ins for what is selected. What they require overrules the selections, as it would in `dub upgrade`. */
  readonly #newcomers = new Set<Package>();

  constructor(
    private readonly root: Package,
    private readonly workspace: Workspace,
    private readonly settings: ChoiceSettings,
  ) {}

  /** By base name. The root's own family is not among them. */
  async choose(): Promise<ReadonlyMap<string, Choice>> {
    await this.#prefetchSelected();
    for (let count = -1; count < this.#chosen.size; ) {
      count = this.#chosen.size;
      this.#demands.clear();
      await this.#walk(this.root, new Set(), "gather");
      await this.#walk(this.root, new Set(), "settle");
    }
    return this.#chosen;
  }

  /** The walk needs one recipe after another, but those that are sure to be needed can be downloaded together. */
  async #prefetchSelected(): Promise<void> {
    const { selections, mayFetch, substitutes } = this.settings;
    if (!mayFetch || substitutes || this.workspace.library) return;
    const seen = new Set([this.root]);
    const visit = (owner: Package): Promise<unknown> =>
      Promise.all(
        this.#requirementsOf(owner).map(async ({ name }) => {
          const relative = this.#relative(owner, name);
          if (!relative && !selections?.has(baseName(name))) return;
          const family = relative ?? (await this.#best(baseName(name))).family;
          const member = family && memberNamed(family, name);
          if (!member || seen.has(member)) return;
          seen.add(member);
          await visit(member);
        }),
      );
    await visit(this.root);
  }

  async #walk(owner: Package, seen: Set<Package>, phase: "gather" | "settle"): Promise<void> {
    seen.add(owner);
    const requirements = this.#requirementsOf(owner);
    for (const requirement of phase === "gather" ? requirements : []) {
      const name = baseName(requirement.name);
      this.#demands.set(name, [...(this.#demands.get(name) ?? []), { owner, requirement }]);
    }
    // Where dub chooses all versions, even an optional package that it then leaves out has a say in them.
    const { selections, substitutes } = this.settings;
    const hearsAll = phase === "gather" && (!selections || substitutes?.renewsAll);
    for (const { name } of requirements.filter((it) => hearsAll || this.#isWanted(owner, it))) {
      const family = this.#relative(owner, name) ?? (await this.#choiceFor(baseName(name), phase))?.family;
      const member = family && memberNamed(family, name);
      if (member && !seen.has(member)) await this.#walk(member, seen, phase);
    }
  }

  async #choiceFor(name: string, phase: "gather" | "settle"): Promise<Choice | undefined> {
    if (!this.#demands.has(name)) return this.#chosen.get(name);
    const choice = this.#chosen.get(name) ?? (await this.#best(name));
    if (phase === "settle") this.#chosen.set(name, choice);
    return choice;
  }

  #requirementsOf(owner: Package): Requirement[] {
    return owner
      .requirements()
      .map((it) => ({ ...it, name: owner.fullName(it.name) }))
      .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  #relative(owner: Package, name: string): Package | undefined {
    return [this.root, owner].find((it) => it.base.name === baseName(name));
  }

  #isWanted(owner: Package, { name, optional, isDefault }: Requirement): boolean {
    const { selections, substitutes } = this.settings;
    const base = baseName(name);
    if (!optional || this.#relative(owner, name)) return true;
    // The point of the check is what happens to those who turn it on.
    if (this.workspace.library?.isNamed(base) || substitutes?.named.has(base)) return true;
    return selections ? selections.has(base) : isDefault;
  }

  /** Given the demands so far. */
  async #best(name: string): Promise<Choice> {
    const { selections, substitutes } = this.settings;
    const { library } = this.workspace;
    if (library?.isNamed(name)) return this.#newcomer({ family: library.packageNamed(name) });
    const demands = (this.#demands.get(name) ?? []).toSorted(
      (a, b) => Number(a.requirement.optional) - Number(b.requirement.optional),
    );
    const selected = selections?.get(name);
    const substitute = substitutes?.named.get(name);
    if (substitute && substitute.kind !== "newest") return this.#newcomer(await this.#substituted(name, substitute));
    if (!selected) return this.#unselected(name, demands);
    const { locator, folder, place: pin } = selected;
    const { version = "*" } = locator;
    if (isRange(locator)) {
      const overruling = await this.#overruling(version, demands);
      if (substitute || substitutes?.renewsAll || overruling.length > 0) {
        return this.#newcomer(await this.#unselected(name, [...overruling, ...demands], version));
      }
    }
    return { ...(await this.#located(name, locator, { volume: this.root.volume, folder })), pin };
  }

  #newcomer(choice: Choice): Choice {
    if (choice.family) this.#newcomers.add(choice.family.base);
    return choice;
  }

  async #overruling(version: string, demands: readonly Demand[]): Promise<Demand[]> {
    const found: Demand[] = [];
    for (const demand of demands.filter((it) => this.#newcomers.has(it.owner.base) && isRange(it.requirement))) {
      const left = await fitting([version], demand.requirement.version ?? "*").catch(() => [version]);
      if (left.length === 0) found.push(demand);
    }
    return found;
  }

  #substituted(name: string, substitute: Exclude<Substitute, { kind: "newest" }>): Promise<Choice> {
    const { workspace } = this;
    if (substitute.kind === "folder") {
      return attempt(name, substitute.label, () =>
        workspace.fetch(name, { kind: "folder", path: substitute.path }, substitute.label),
      );
    }
    return attempt(name, substitute.version, async () =>
      this.#release(name, await workspace.bestVersion(name, [substitute.version])),
    );
  }

  /** A path or a repository comes before any version. */
  async #unselected(name: string, demands: readonly Demand[], formerVersion?: string): Promise<Choice> {
    const placed = demands.find(({ requirement }) => !isRange(requirement));
    if (placed) return this.#located(name, placed.requirement, placed.owner);
    // Packages that are developed together name each other by version, and are joined with `dub add-local`.
    const local = formerVersion === undefined ? this.workspace.home.onlyOneNamed(name) : undefined;
    if (local || !this.settings.mayFetch) return { family: local };
    const wanted = demands.map(({ requirement }) => requirement.version ?? "*");
    let version: string | undefined;
    const choice = await attempt(name, wanted[0] ?? "*", async () => {
      version = await this.workspace.bestVersion(name, wanted, formerVersion);
      return this.#release(name, version);
    });
    const isGuess = choice.family && formerVersion === undefined && !wanted.some(pinnedVersion);
    if (!isGuess) return choice;
    return { ...choice, note: `No dub.selections.json chooses a version of ${name}, so ${version} was used.` };
  }

  #located(name: string, locator: Locator, from: Pick<Package, "volume" | "folder">): Promise<Choice> {
    const { workspace } = this;
    const { path, repository, version = "*" } = locator;
    return attempt(name, describeLocator(locator), async () => {
      if (path !== undefined) return workspace.packageAt(name, from, path);
      if (!this.settings.mayFetch) return undefined;
      if (repository === undefined) return this.#release(name, version);
      return workspace.fetch(name, { kind: "git", name, url: repository, commit: version }, version);
    });
  }

  #release(name: string, version: string): Promise<Package> {
    return this.workspace.fetch(name, { kind: "release", name, version }, version);
  }
}

async function attempt(name: string, wanted: string, load: () => Promise<Package | undefined>): Promise<Choice> {
  try {
    return { family: await load() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const withoutPassword = wanted.replace(/\/\/[^/@]*@/, "//");
    return { problem: `the dependency ${name} (${withoutPassword}) is unavailable: ${error.message}` };
  }
}
