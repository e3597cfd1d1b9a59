import { posix } from "node:path";
import { childOf, isAbsolutePath, joinWithin } from "../trees/paths.js";
import { literalPart, withoutVariables } from "./patterns.js";
import { matchesPlatform, type Target } from "./platforms.js";
import type { Place } from "./project.js";
import type {
  Configuration,
  ListField,
  ListSetting,
  Locator,
  Recipe,
  Requirement,
  Settings,
  Written,
} from "./recipe/recipe.js";
import type { Volume } from "./volume.js";

export interface PackageSite {
  readonly volume: Volume;
  readonly folder: string;
  readonly recipePath: string;
}

/** A value of a setting, and its line if that is in the analysed tree. */
export interface Stated {
  readonly text: string;
  readonly places: readonly Place[];
}

/** The line of what dub supplies where the recipe is silent. */
const unwritten = 0;

/** The compilers' flags that amount to a setting. */
export const flagPatterns = {
  versions: /^--?(?:version|d-version|fversion)=(.+)/,
  debugVersions: /^--?(?:debug|d-debug|fdebug)=(.+)/,
  importPaths: /^-I=?(.+)/,
  moves: /^(?:--?mv|-fmodule-file)=([\w.]+=.+)/,
  previews: /^--?f?preview=(.+)/,
} as const;

const noSettings: Settings = { lists: [], dependencies: [], subConfigurations: new Map() };

/** What dub builds a dependency with when none of its configurations suits: its general settings alone. */
export const noConfiguration: Configuration = { ...noSettings, name: "", line: unwritten, platforms: [] };

export function describeLocator({ version, path, repository }: Locator): string {
  return path ?? (repository ? `${repository}#${version}` : (version ?? "*"));
}

/** `vibe-d` for `vibe-d:http`. */
export function baseName(name: string): string {
  return name.split(":")[0] ?? name;
}

/** The version identifier that dub sets in a build that has this package. */
export function haveVersion(name: string): string {
  return `Have_${name.replace(/\W/g, "_")}`;
}

/** A dub package: its recipe, with the defaults that dub derives from the files around it. */
export class Package {
  readonly name: string;
  readonly volume: Volume;
  readonly folder: string;
  readonly recipePath: string;
  readonly configurations: readonly Configuration[];
  readonly subPackages: Package[] = [];
  readonly #common: Settings;
  readonly #buildTypes: readonly Configuration[];

  constructor(
    site: PackageSite,
    readonly recipe: Recipe,
    readonly parent?: Package,
  ) {
    ({ volume: this.volume, folder: this.folder, recipePath: this.recipePath } = site);
    this.name = (parent ? `${parent.name}:` : "") + (recipe.name || "unnamed");
    this.#common = { ...recipe, lists: [...recipe.lists, ...this.#defaultPaths()] };
    this.#buildTypes = [...recipe.buildTypes].map(([name, { lists }]) => ({
      ...noConfiguration,
      name: `buildType ${name}`,
      lists,
    }));
    this.configurations = recipe.configurations.length > 0 ? recipe.configurations : this.#defaultConfigurations();
  }

  /** The package that this is a sub-package of, or itself. */
  get base(): Package {
    return this.parent?.base ?? this;
  }

  /** Spells out a dependency's name that starts with a colon. */
  fullName(dependency: string): string {
    return dependency.startsWith(":") ? this.base.name + dependency : dependency;
  }

  /** Those of all its configurations. */
  requirements(): Requirement[] {
    return [this.#common, ...this.configurations].flatMap((scope) => scope.dependencies);
  }

  /** The files and folders of the tree that any configuration compiles, or with `all` also imports from. */
  namedPaths(which: "sources" | "all"): string[] {
    const texts = [this.#common, ...this.configurations].flatMap(({ lists, mainSourceFile }) => [
      ...(mainSourceFile ? [mainSourceFile.text] : []),
      ...lists.flatMap(({ field, values }) => {
        if (field === "sourceFiles") return values.map(({ text }) => literalPart(text));
        if (field === "sourcePaths") return values.map(({ text }) => text);
        if (which === "sources") return [];
        if (field === "importPaths" || field === "cSourcePaths") return values.map(({ text }) => text);
        const pathIn = ({ text }: Written): string | undefined =>
          flagPatterns.importPaths.exec(text)?.[1] ?? flagPatterns.moves.exec(text)?.[1]?.replace(/^.*?=/, "");
        return field === "dflags" ? values.flatMap((flag) => pathIn(flag) ?? []) : [];
      }),
    ]);
    const whole = which === "all" && texts.some((text) => this.levelsAbove(text) > 0) ? [this.volume.root.folder] : [];
    return [...whole, ...texts.flatMap((text) => this.pathOf(text) ?? [])];
  }

  /** How far above the top of the tree a path is, as `..` is in a recipe at the top; 0 for any other path. */
  levelsAbove(written: string): number {
    const text = withoutVariables(written)?.replaceAll("\\", "/");
    if (text === undefined || !text.includes("..") || isAbsolutePath(text)) return 0;
    const parts = posix
      .join(`./${this.folder.slice(this.volume.root.folder.length)}`, text)
      .split("/")
      .filter(Boolean);
    return parts.every((part) => part === "..") ? parts.length : 0;
  }

  /** Where a path of the recipe leads before links are followed; undefined if that is unknown or outside the tree. */
  pathOf(written: string): string | undefined {
    const text = withoutVariables(written);
    return text === undefined ? undefined : joinWithin(this.folder, text);
  }

  #exists(written: string): boolean {
    const path = this.volume.resolve(this.folder, written);
    return path !== undefined && (this.volume.isFolder(path) || this.volume.entries.has(path));
  }

  #defaultPaths(): ListSetting[] {
    const values = ["source", "src"].filter((text) => this.#exists(text)).map((text) => ({ text, line: unwritten }));
    const fields: ListField[] = ["sourcePaths", "importPaths"];
    return fields
      .filter((field) => !this.recipe.lists.some((list) => list.field === field && list.platform === ""))
      .map((field) => ({ field, platform: "", values }));
  }

  #detectMainFile(): Written | undefined {
    const names = ["app.d", "main.d", `${this.recipe.name}/main.d`, `${this.recipe.name}/app.d`];
    const text = this.#common.lists
      .filter(({ field, platform }) => field === "sourcePaths" && platform === "")
      .flatMap(({ values }) => values)
      .reverse()
      .flatMap((folder) => names.map((name) => childOf(folder.text, name)))
      .find((path) => this.#exists(path));
    return text === undefined ? undefined : { text, line: unwritten };
  }

  #defaultConfigurations(): Configuration[] {
    const { targetType = "autodetect" } = this.recipe;
    const generated = { ...noSettings, line: unwritten, platforms: [] };
    const main = targetType === "executable" || targetType === "autodetect" ? this.#detectMainFile() : undefined;
    const mainSourceFile = this.recipe.mainSourceFile ? undefined : main;
    const application = { ...generated, name: "application", targetType: "executable", mainSourceFile };
    if (targetType === "executable") return [application];
    const library = { ...generated, name: "library", targetType };
    if (!main) return [library];
    return [application, { ...library, lists: [{ field: "excludedSourceFiles", platform: "", values: [main] }] }];
  }

  configurationsFor(target: Target): Configuration[] {
    return this.configurations.filter(
      ({ platforms }) => platforms.length === 0 || platforms.some((platform) => matchesPlatform(platform, target)),
    );
  }

  targetType(configuration: Configuration): string | undefined {
    return configuration.targetType ?? this.recipe.targetType;
  }

  /** The general settings, then the configuration's. */
  scopes(configuration: Configuration): readonly (Settings | Configuration)[] {
    return [this.#common, configuration];
  }

  values(field: ListField, configuration: Configuration, target: Target): Stated[] {
    return this.scopes(configuration).flatMap((scope) => this.#valuesIn(scope, field, target));
  }

  /** What `dub test` or a plain `dub build` adds when this is the package that is built. */
  buildTypeValues(field: ListField, buildType: "unittest" | "debug", target: Target): Stated[] {
    const scope = this.#buildTypes.find(({ name }) => name === `buildType ${buildType}`);
    return scope ? this.#valuesIn(scope, field, target) : [];
  }

  #valuesIn(scope: Settings, field: ListField, target: Target): Stated[] {
    return scope.lists
      .filter((list) => list.field === field && matchesPlatform(list.platform, target))
      .flatMap((list) => list.values.map((value) => this.state(scope, `${field} ${list.platform}`, value)));
  }

  /** The configuration that this package asks of a dependency. */
  subConfiguration(configuration: Configuration, dependency: string): Stated | undefined {
    for (const scope of [configuration, this.#common]) {
      for (const [name, value] of scope.subConfigurations) {
        if (this.fullName(name) === dependency) return this.state(scope, `uses ${name}`, value);
      }
    }
    return undefined;
  }

  configures(dependency: string): boolean {
    return this.configurations.some((it) => this.subConfiguration(it, dependency) !== undefined);
  }

  mainFile(configuration: Configuration): Stated | undefined {
    const scope = configuration.mainSourceFile ? configuration : this.#common;
    return scope.mainSourceFile && this.state(scope, "mainSourceFile", scope.mainSourceFile);
  }

  state(scope: Settings | Configuration, what: string, { text, line }: Written): Stated {
    if (line === unwritten || this.volume.mountOf(this.recipePath).dependency) return { text, places: [] };
    const owner = `${this.folder} ${this.parent ? this.recipe.name : ""} ${scope === this.#common ? "" : nameOfScope(scope)}`;
    return { text, places: [{ path: this.recipePath, line, key: `${owner} ${what} ${text}` }] };
  }

  requirementPlaces(scope: Settings | Configuration, name: string, locator: Locator): readonly Place[] {
    return this.state(scope, `dependency ${name}`, { text: describeLocator(locator), line: locator.line }).places;
  }

  /** Its position is part of what the line says, because dependents take the first configuration that suits. */
  configurationPlaces(configuration: Configuration): readonly Place[] {
    const text = `${this.configurations.indexOf(configuration)} ${configuration.platforms}`;
    return this.state(configuration, "configuration", { text, line: configuration.line }).places;
  }

  allPlaces(): Place[] {
    const inScopes = [this.#common, ...this.configurations, ...this.#buildTypes].flatMap((scope) => [
      ...scope.lists.flatMap((list) =>
        list.values.flatMap((value) => this.state(scope, `${list.field} ${list.platform}`, value).places),
      ),
      ...(scope.mainSourceFile ? this.state(scope, "mainSourceFile", scope.mainSourceFile).places : []),
      ...scope.dependencies.flatMap((requirement) => this.requirementPlaces(scope, requirement.name, requirement)),
      ...[...scope.subConfigurations].flatMap(([name, value]) => this.state(scope, `uses ${name}`, value).places),
    ]);
    return [...inScopes, ...this.configurations.flatMap((configuration) => this.configurationPlaces(configuration))];
  }
}

function nameOfScope(scope: Settings | Configuration): string {
  return "name" in scope ? scope.name : "";
}
