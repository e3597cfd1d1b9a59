import type { Platform } from "../config/config.js";
import type { SourceFile } from "../syntax/source-file.js";
import { DependencyResolver } from "./graph.js";
import { identifiersOf } from "./identifiers.js";
import type { FindModule, ModuleLookup } from "./lookup.js";
import type { SideOptions } from "./options.js";
import type { Package, Stated } from "./package.js";
import { type Plan, Planner } from "./plan.js";
import { predefinedVersions, type Target } from "./platforms.js";
import { type Build, dependencySetting, type Setting, type Unit } from "./project.js";
import type { Configuration, ListField } from "./recipe/recipe.js";
import type { ChoiceSettings } from "./version-choice.js";
import type { Workspace } from "./workspace.js";

/** A build, but for whether it has `unittest`. */
interface Variant {
  readonly platform: Platform;
  readonly configuration: string | undefined;
  readonly sources: readonly SourceFile[];
  readonly settings: readonly Setting[];
  readonly findModule: FindModule;
}

export interface PlannedPackage {
  readonly package: Package;
  /** By platform, then by configuration. */
  readonly plans: readonly { readonly platform: Platform; readonly configuration: string; readonly plan: Plan }[];
}

function subjects(settings: readonly Setting[], kind: Setting["kind"]): string[] {
  return settings.filter((setting) => setting.kind === kind).map((setting) => setting.subject);
}

/** Spreads packages and loose files over the platforms and configurations that are wanted. */
export class UnitBuilder {
  #keys: ReadonlySet<string> | undefined;
  readonly #planner: Planner;
  readonly #platforms: readonly Platform[];

  constructor(
    private readonly workspace: Workspace,
    private readonly options: SideOptions,
  ) {
    this.#planner = new Planner(workspace);
    this.#platforms = options.platforms?.length ? [...new Set(options.platforms)] : ["linux"];
  }

  /** Worked out on first use, which comes after all recipes have been read, and only when there is a finding. */
  readonly #isStated = (key: string): boolean => {
    this.#keys ??= new Set(this.workspace.keys());
    return this.#keys.has(key);
  };

  #configurations(root: Package, target: Target): Configuration[] {
    const suitable = root.configurationsFor(target);
    const { configurations: names } = this.options;
    // The `library` that dub generates beside an `application` is that without its main file, and shows nothing more.
    if (!names && root.recipe.configurations.length === 0) return suitable.slice(0, 1);
    const named = suitable.filter(({ name }) => !names || names.includes(name));
    return named.length > 0 ? named : suitable.slice(0, 1);
  }

  async plan(root: Package, mayFetch: boolean): Promise<PlannedPackage> {
    const plans: PlannedPackage["plans"][number][] = [];
    for (const [suffix, selections] of this.#selections(root)) {
      const settings = { selections, mayFetch, substitutes: this.options.substitutes };
      const resolver = await DependencyResolver.of(root, this.workspace, settings);
      for (const platform of this.#platforms) {
        const target = this.#target(platform);
        for (const configuration of this.#configurations(root, target)) {
          const plan = await this.#planner.plan(resolver.graph(configuration, target), target);
          plans.push({ platform, configuration: configuration.name + suffix, plan });
        }
      }
    }
    return { package: root, plans };
  }

  #target(platform: Platform): Target {
    return { platform, compiler: this.options.stdlib.compiler };
  }

  /** A sub-package with selections of its own is built with its parent's too, if that depends on it. */
  #selections(root: Package): [suffix: string, ChoiceSettings["selections"]][] {
    const catalogue = this.workspace.catalogue(root.volume);
    const { base } = root;
    const [own, parents] = [catalogue.selectionsFor(root), catalogue.selectionsFor(base)];
    const isPart = own !== parents && base.requirements().some(({ name }) => base.fullName(name) === root.name);
    return isPart && parents
      ? [
          ["", own],
          [` within ${base.name}`, parents],
        ]
      : [["", own]];
  }

  /** Undefined for a package that has no sources in the tree. */
  packageUnit({ package: root, plans }: PlannedPackage, lookup: ModuleLookup): Unit | undefined {
    const lists = new Map<string, readonly SourceFile[]>();
    const variants = plans.map(({ platform, configuration, plan }) => {
      const paths = plan.contributions[0]?.sources ?? [];
      const key = paths.join("\0");
      const sources =
        lists.get(key) ?? paths.map((path) => root.volume.file(path)).filter((it) => it.origin === "tree");
      lists.set(key, sources);
      return { platform, configuration, sources, settings: plan.settings, findModule: lookup.forPackage(plan) };
    });
    const builds = this.#builds(
      variants.filter(({ sources }) => sources.length > 0),
      root,
    );
    return builds.length > 0
      ? { name: root.name, folder: root.folder, recipePath: root.recipePath, builds }
      : undefined;
  }

  /** Files that no package lists take the settings of the first configuration of the package around them. */
  looseUnit(sources: readonly SourceFile[], around: PlannedPackage | undefined, lookup: ModuleLookup): Unit {
    const folder = around?.package.folder ?? "";
    const withoutPackage = lookup.forLooseFiles();
    // They see the whole tree, with every submodule that was mounted.
    const submodules = this.workspace.home.volume.mounts.flatMap(({ dependency }) =>
      dependency ? [dependencySetting(dependency)] : [],
    );
    const variants = this.#platforms.map((platform) => {
      const plan = around?.plans.find((it) => it.platform === platform)?.plan;
      const findModule = plan ? lookup.forLooseFiles({ plan, folder }) : withoutPackage;
      const settings = [...(plan?.settings ?? []), ...submodules];
      return { platform, configuration: undefined, sources, settings, findModule };
    });
    return { name: "", folder, recipePath: undefined, builds: this.#builds(variants, around?.package) };
  }

  #settings({ settings, platform }: Variant, root: Package | undefined, unittest: boolean): readonly Setting[] {
    const values = (field: ListField): Stated[] =>
      root?.buildTypeValues(field, unittest ? "unittest" : "debug", this.#target(platform)) ?? [];
    const ofBuildType = root ? identifiersOf(root, values, this.workspace.problems) : [];
    const all = ofBuildType.length > 0 ? [...settings, ...ofBuildType] : settings;
    // No line of the tree changes in an upgrade, so none is to blame.
    return this.options.substitutes ? all.map((setting) => ({ ...setting, trail: [] })) : all;
  }

  #builds(variants: readonly Variant[], root: Package | undefined): Build[] {
    const { stdlib, versions: extraVersions = [] } = this.options;
    const hasSeveral = variants.some(({ configuration }) => configuration !== variants[0]?.configuration);
    const wanted = extraVersions.includes("unittest") || (this.options.unittest ?? false);
    const choices = wanted === "both" ? [true, false] : [wanted];
    return variants.flatMap((variant) =>
      choices.map((unittest) => {
        const { platform, configuration, sources, findModule } = variant;
        const settings = this.#settings(variant, root, unittest);
        const versions = new Set([
          ...predefinedVersions(platform, stdlib.languageVersion),
          ...stdlib.versions,
          ...subjects(settings, "version"),
          ...extraVersions,
          ...(unittest ? ["unittest"] : []),
        ]);
        // `dub test` turns on plain `debug`.
        const debugIdentifiers = new Set([...subjects(settings, "debug"), ...(unittest && configuration ? [""] : [])]);
        const label = [platform, unittest && "unittest", hasSeveral && `config:${configuration}`]
          .filter(Boolean)
          .join(" ");
        const environment = {
          sources,
          versions,
          debugIdentifiers,
          languageVersion: stdlib.languageVersion,
          findModule,
        };
        return { label, platform, unittest, configuration, environment, settings, isStated: this.#isStated };
      }),
    );
  }
}
