import { posix } from "node:path";
import { childOf, isWithin } from "../trees/paths.js";
import { isDSource } from "../trees/relevance.js";
import { flagged, identifiersOf, withFlags } from "./identifiers.js";
import type { ModuleMove } from "./modules.js";
import { flagPatterns, type Package, type Stated } from "./package.js";
import { literalPart, patternMatcher, withoutVariables } from "./patterns.js";
import type { Target } from "./platforms.js";
import { dependencySetting, type Setting } from "./project.js";
import type { Configuration, ListField } from "./recipe/recipe.js";
import type { Volume } from "./volume.js";
import type { Workspace } from "./workspace.js";

/** What one package gives the compiler. */
export interface Contribution {
  readonly volume: Volume;
  readonly sources: readonly string[];
  /** Those for ImportC. */
  readonly cSources: readonly string[];
  readonly importPaths: readonly string[];
  readonly moves: readonly ModuleMove[];
  readonly settings: readonly Setting[];
}

type Matcher = (path: string) => boolean;

class Contributor {
  readonly #settings: Setting[] = [];
  /** By real path, each with the spelling that dub matches patterns against. */
  readonly #sources = new Map<string, string>();

  constructor(
    private readonly owner: Package,
    private readonly configuration: Configuration,
    private readonly target: Target,
    private readonly workspace: Workspace,
  ) {}

  async run(): Promise<Contribution> {
    const { owner, configuration } = this;
    for (const value of this.#values("sourcePaths")) await this.#addFolder(value, (path) => path.endsWith(".d"));
    // A configuration's main file is left out of the others, unless they list it.
    for (const { mainSourceFile } of owner.configurations) {
      this.#sources.delete((mainSourceFile && owner.volume.resolve(owner.folder, mainSourceFile.text)) ?? "");
    }
    const main = owner.mainFile(configuration);
    for (const value of [...this.#values("sourceFiles"), ...(main ? [main] : [])]) await this.#addFiles(value);
    for (const value of this.#values("excludedSourceFiles")) this.#exclude(value);

    const importPaths: string[] = [];
    const moves = await this.#moves();
    for (const value of withFlags("importPaths", (field) => this.#values(field))) {
      const levels = owner.levelsAbove(value.text);
      const folder = await this.#locate(value, levels > 0 ? owner.volume.root.folder : undefined);
      if (levels > 0) moves.push({ levels });
      else if (folder !== undefined) importPaths.push(folder);
    }
    this.#settings.push(...identifiersOf(owner, (field) => this.#values(field), this.workspace.problems));
    const sources = owner.targetType(configuration) === "none" ? [] : [...this.#sources.keys()].sort();
    const cSources = this.#cSources();
    return { volume: owner.volume, sources, cSources, importPaths, moves, settings: this.#settings };
  }

  #cSources(): string[] {
    const isCompiled = (path: string): boolean => /\.[ci]$/.test(path);
    const found: string[] = [];
    for (const value of [
      ...this.#values("cSourcePaths"),
      ...this.#values("sourceFiles").filter(({ text }) => isCompiled(text)),
    ]) {
      const path = this.owner.pathOf(literalPart(value.text));
      const real = path === undefined ? undefined : this.owner.volume.follow(path);
      if (real !== undefined) found.push(...this.owner.volume.sourcesUnder(real, isCompiled).keys());
    }
    return found;
  }

  async #moves(): Promise<ModuleMove[]> {
    const moves: ModuleMove[] = [];
    for (const { text, places } of flagged(flagPatterns.moves, (field) => this.#values(field))) {
      const name = text.slice(0, text.indexOf("="));
      const path = await this.#locate({ text: text.slice(name.length + 1), places });
      if (path !== undefined) moves.push({ name, path });
    }
    return moves;
  }

  #set(kind: Setting["kind"], subject: string, trail: Setting["trail"]): void {
    this.#settings.push({ kind, subject, trail });
  }

  #values(field: ListField): Stated[] {
    return this.owner.values(field, this.configuration, this.target);
  }

  #complain({ text }: Stated, fault: string): undefined {
    const { volume, recipePath } = this.owner;
    return this.workspace.problems.addMissing(volume.reported(recipePath), `the path ${text} ${fault}`);
  }

  /** The real path. Mounts the submodules that it needs. */
  async #locate(value: Stated, written = this.owner.pathOf(value.text)): Promise<string | undefined> {
    const { volume } = this.owner;
    if (written === undefined) {
      return this.#complain(value, withoutVariables(value.text) ? "is outside the tree" : "depends on a variable");
    }
    const path = volume.follow(written);
    if (path === undefined) return this.#complain(value, "is a link that leads outside the tree");
    await this.workspace.reach(volume, path, true);
    this.#set("path", volume.reported(path), value.places);
    for (const { dependency, folder } of volume.mounts) {
      if (!dependency || folder === "" || !(isWithin(path, folder) || isWithin(folder, path))) continue;
      this.#settings.push(dependencySetting(dependency));
    }
    return volume.follow(written);
  }

  #matcher(pattern: string): Matcher {
    try {
      return patternMatcher(pattern.replaceAll("\\", "/"));
    } catch (error) {
      const { volume, recipePath } = this.owner;
      this.workspace.problems.addError(volume.reported(recipePath), "a pattern was not used", error);
      return () => false;
    }
  }

  /** `accepts` is given paths relative to the folder. */
  async #addFolder(value: Stated, accepts: Matcher): Promise<void> {
    const { owner } = this;
    const folder = await this.#locate(value);
    if (folder === undefined) return;
    const found = owner.volume.sourcesUnder(folder);
    if (found.size === 0 && value.places.length > 0) {
      this.workspace.problems.notes.add(`The source path ${value.text} of ${owner.recipePath} holds no D files.`);
    }
    const fromPackage = posix.relative(`/${owner.folder}`, `/${owner.pathOf(value.text)}`);
    for (const [real, reached] of found) {
      const inner = reached.slice(folder === "" ? 0 : folder.length + 1);
      if (accepts(inner)) this.#sources.set(real, childOf(fromPackage, inner));
    }
  }

  async #addFiles(value: Stated): Promise<void> {
    const folder = literalPart(value.text);
    if (folder !== value.text) {
      return this.#addFolder({ ...value, text: folder }, this.#matcher(value.text.slice(folder.length)));
    }
    const path = isDSource(value.text) ? await this.#locate(value) : undefined;
    if (path === undefined) return;
    if (this.owner.volume.isFile(path)) this.#sources.set(path, value.text.replaceAll("\\", "/"));
    else this.#complain(value, "is not in the tree; a build may generate it");
  }

  #exclude({ text, places }: Stated): void {
    const excludes = this.#matcher(text);
    for (const [real, spelling] of this.#sources) {
      if (!excludes(spelling)) continue;
      this.#sources.delete(real);
      this.#set("exclusion", this.owner.volume.reported(real), places);
    }
  }
}

export function contribute(
  owner: Package,
  configuration: Configuration,
  target: Target,
  workspace: Workspace,
): Promise<Contribution> {
  return new Contributor(owner, configuration, target, workspace).run();
}
