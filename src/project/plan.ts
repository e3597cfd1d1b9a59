import { childOf, isWithin, joinWithin } from "../trees/paths.js";
import { isDSource } from "../trees/relevance.js";
import type { Graph, Member } from "./graph.js";
import type { Package, Stated } from "./package.js";
import { isPattern, patternMatcher } from "./patterns.js";
import type { Target } from "./platforms.js";
import type { Setting } from "./project.js";
import type { Configuration, ListField } from "./recipe/recipe.js";
import type { Volume } from "./volume.js";
import type { Workspace } from "./workspace.js";

/** What one package gives the compiler. */
export interface Contribution {
  readonly volume: Volume;
  readonly sources: readonly string[];
  readonly importPaths: readonly string[];
  readonly settings: readonly Setting[];
}

/** What dub would give the compiler for one configuration on one platform. */
export interface Plan {
  /** The root package's first. */
  readonly contributions: readonly Contribution[];
  readonly settings: readonly Setting[];
}

const flagPatterns = {
  versions: /^--?(?:version|d-version|fversion)=(.+)/,
  debugVersions: /^--?(?:debug|d-debug|fdebug)=(.+)/,
  importPaths: /^-I=?(.+)/,
} as const;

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
      if (dependency) {
        const subject = dependency.pathPrefix.slice(0, -1);
        settings.push({ kind: "dependency", subject, value: dependency.version, trail: member.trail });
      }
    }
    for (const [name, trail] of names) {
      settings.push({ kind: "version", subject: `Have_${name.replace(/\W/g, "_")}`, trail });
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

async function contribute(
  owner: Package,
  configuration: Configuration,
  target: Target,
  workspace: Workspace,
): Promise<Contribution> {
  const { volume } = owner;
  const settings: Setting[] = [];
  const values = (field: ListField): Stated[] => owner.values(field, configuration, target);
  const withFlags = (field: keyof typeof flagPatterns): Stated[] => [
    ...values(field),
    ...values("dflags").flatMap(({ text, places }) => {
      const value = flagPatterns[field].exec(text)?.[1];
      return value === undefined ? [] : [{ text: value, places }];
    }),
  ];
  const complain = ({ text }: Stated, fault: string): undefined =>
    workspace.problems.add(volume.reported(owner.recipePath), `the path ${text} ${fault}`);

  /** The environment is the analyser's, not the project's, so no other variable is ever expanded. */
  const relative = (value: Stated): string | undefined => {
    const text = value.text.replace(/^\$(?:(?:ROOT_)?PACKAGE_DIR\b|\{(?:ROOT_)?PACKAGE_DIR\})[\\/]?/, "./");
    if (/\$[\w{]/.test(text.replaceAll("$$", ""))) return complain(value, "depends on a variable");
    return joinWithin(owner.folder, text.replaceAll("$$", "$")) ?? complain(value, "is outside the tree");
  };
  const locate = async (value: Stated, written = relative(value)): Promise<string | undefined> => {
    if (written === undefined) return undefined;
    const path = volume.resolve("", written);
    if (path === undefined) return complain(value, "is a link that leads outside the tree");
    await workspace.reach(volume, path, true);
    settings.push({ kind: "path", subject: volume.reported(path), trail: value.places });
    for (const { dependency, folder } of volume.mounts) {
      if (!dependency || folder === "" || !(isWithin(path, folder) || isWithin(folder, path))) continue;
      const subject = dependency.pathPrefix.slice(0, -1);
      settings.push({ kind: "dependency", subject, value: dependency.version, trail: [dependency.pinnedAt] });
    }
    return volume.resolve("", written);
  };
  const matcher = (value: Stated): ((path: string) => boolean) | undefined => {
    const pattern = relative(value);
    try {
      return pattern === undefined ? undefined : patternMatcher(pattern);
    } catch (error) {
      return workspace.problems.addError(volume.reported(owner.recipePath), "a pattern was not used", error);
    }
  };

  // By real path, each with the path that the recipe knows it by.
  const sources = new Map<string, string>();
  const addFolder = async (value: Stated, written: string, accepts: (path: string) => boolean): Promise<void> => {
    const folder = await locate(value, written);
    if (folder === undefined) return;
    for (const [real, reached] of volume.sourcesUnder(folder)) {
      const known = childOf(written, reached.slice(folder === "" ? 0 : folder.length + 1));
      if (accepts(known)) sources.set(real, known);
    }
  };
  for (const value of values("sourcePaths")) {
    const written = relative(value);
    if (written !== undefined) await addFolder(value, written, (path) => path.endsWith(".d"));
  }
  // A configuration's main file is left out of the others, unless they list it.
  const main = owner.mainFile(configuration);
  for (const other of owner.configurations) {
    const otherMain = other.mainSourceFile && volume.resolve(owner.folder, other.mainSourceFile.text);
    if (otherMain) sources.delete(otherMain);
  }
  for (const value of [...values("sourceFiles"), ...(main ? [main] : [])]) {
    if (!isDSource(value.text) && !isPattern(value.text)) continue;
    const written = relative(value);
    if (written === undefined) continue;
    if (isPattern(value.text)) {
      const accepts = matcher(value);
      if (accepts) await addFolder(value, written.replace(/\/?[^/*?[{]*[*?[{].*/s, ""), accepts);
      continue;
    }
    const path = await locate(value, written);
    if (path !== undefined && volume.isFile(path)) sources.set(path, written);
    else if (path !== undefined) complain(value, "is not in the tree; a build may generate it");
  }
  for (const value of values("excludedSourceFiles")) {
    const excludes = matcher(value);
    if (!excludes) continue;
    settings.push({ kind: "exclusion", subject: volume.reported(relative(value) ?? ""), trail: value.places });
    for (const [real, known] of sources) if (excludes(known)) sources.delete(real);
  }

  const importPaths: string[] = [];
  for (const value of withFlags("importPaths")) {
    const folder = await locate(value);
    if (folder !== undefined) importPaths.push(folder);
  }
  for (const { text, places } of withFlags("versions"))
    settings.push({ kind: "version", subject: text, trail: places });
  for (const { text, places } of withFlags("debugVersions"))
    settings.push({ kind: "debug", subject: text, trail: places });
  const builds = owner.targetType(configuration) !== "none";
  return { volume, sources: builds ? [...sources.keys()].sort() : [], importPaths, settings };
}
