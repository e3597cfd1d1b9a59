import type { SourceFile } from "../syntax/source-file.js";
import { childOf, folderOf, foldersUpFrom, isWithin, nameOf } from "../trees/paths.js";
import type { SourcePool } from "./source-pool.js";
import type { Volume } from "./volume.js";

export interface ImportPath {
  readonly volume: Volume;
  readonly folder: string;
}

/** In the compiler's order. */
const endings = [".di", ".d", "/package.di", "/package.d"];

/** The file that the compiler opens for a module when it searches one import path. */
export function findOnPath({ volume, folder }: ImportPath, name: string): SourceFile | undefined {
  const stem = name.replaceAll(".", "/");
  for (const ending of endings) {
    const path = volume.resolve(folder, stem + ending);
    if (path !== undefined && volume.isFile(path)) return volume.file(path);
  }
  return undefined;
}

export function findOnPaths(paths: readonly ImportPath[], name: string): SourceFile | undefined {
  for (const path of paths) {
    const file = findOnPath(path, name);
    if (file) return file;
  }
  return undefined;
}

/** The folder from which a module's name spells its path, if there is one. */
function importRoot(path: string, name: string): string | undefined {
  const stem = name.replaceAll(".", "/");
  const ending = endings.find((it) => `/${path}`.endsWith(`/${stem}${it}`));
  return ending === undefined ? undefined : path.slice(0, Math.max(0, path.length - stem.length - ending.length - 1));
}

function depthOf(folder: string): number {
  return folder === "" ? 0 : folder.split("/").length;
}

/** The number of folders that both paths lie in. */
export function nearness(first: string, second: string): number {
  return depthOf(foldersUpFrom(folderOf(first)).find((folder) => isWithin(second, folder)) ?? "");
}

function compareRanks(first: readonly number[], second: readonly number[]): number {
  return first.map((value, index) => value - (second[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** Files by the names that they declare, or that their file names give them. Reads them on first use. */
export class ModuleIndex {
  #byName: Map<string, string[]> | undefined;

  constructor(
    private readonly volume: Volume,
    private readonly paths: readonly string[],
    private readonly pool: SourcePool,
  ) {}

  #candidates(name: string): readonly string[] {
    if (!this.#byName) {
      this.#byName = new Map();
      const headers = this.pool.headers(this.paths.map((path) => this.volume.file(path)));
      for (const path of this.paths) {
        const module = headers.get(this.volume.file(path))?.module ?? nameOf(path).replace(/\.di?$/, "");
        const namesakes = this.#byName.get(module) ?? [];
        namesakes.push(path);
        this.#byName.set(module, namesakes);
      }
    }
    return this.#byName.get(name) ?? [];
  }

  /** Every module imports `object`, so the stub in some test's folder must not stand in for the runtime's. */
  #servesAsRuntime(path: string, importer: string): boolean {
    const folder = folderOf(path);
    const project = /^(?:src|source|import)$/.test(nameOf(folder)) ? folderOf(folder) : folder;
    return isWithin(importer, project) || this.volume.isFolder(childOf(folder, "core/internal"));
  }

  /**
   * Of several with the name: the nearest to the importer, then one whose path spells its name, then the outermost,
   * then a source before its interface file. A tie has no answer, because a guess would pass for a certainty.
   */
  nearest(name: string, importer: string): string | undefined {
    const candidates = this.#candidates(name).filter(
      (path) => name !== "object" || this.#servesAsRuntime(path, importer),
    );
    if (candidates.length < 2) return candidates[0];
    const [best, next] = candidates
      .map((path) => {
        const root = importRoot(path, name);
        const form = Number(path.endsWith(".di")) + 2 * Number(nameOf(path).startsWith("package."));
        const rank = [-nearness(importer, root === undefined ? path : childOf(root, ".")), Number(root === undefined)];
        return { path, rank: [...rank, depthOf(root ?? folderOf(path)), form] };
      })
      .sort((a, b) => compareRanks(a.rank, b.rank));
    return best && next && compareRanks(best.rank, next.rank) < 0 ? best.path : undefined;
  }
}
