import { getOrAdd, memoised } from "../collections.js";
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

function fileOnPath({ volume, folder }: ImportPath, name: string, tried: readonly string[]): SourceFile | undefined {
  const stem = name.replaceAll(".", "/");
  // Most modules are in a package that most import paths lack.
  const inPackage = stem.includes("/") ? volume.resolve(folder, folderOf(stem)) : undefined;
  if (inPackage !== undefined && !volume.isFolder(inPackage)) return undefined;
  for (const ending of tried) {
    const path = volume.resolve(folder, stem + ending);
    if (path !== undefined && volume.isFile(path)) return volume.file(path);
  }
  return undefined;
}

/** By folder and module. Every package of a tree asks for the same. */
const foundIn = memoised((_volume: Volume) => new Map<string, Map<string, SourceFile | null>>());

/** The file that the compiler opens for a module when it searches one import path. */
export function findOnPath(path: ImportPath, name: string, tried = endings): SourceFile | undefined {
  const known = getOrAdd(foundIn(path.volume), path.folder, () => new Map<string, SourceFile | null>());
  return (
    getOrAdd(known, tried === endings ? name : `${name} ${tried}`, () => fileOnPath(path, name, tried) ?? null) ??
    undefined
  );
}

export function findOnPaths(paths: readonly ImportPath[], name: string, tried = endings): SourceFile | undefined {
  for (const path of paths) {
    const file = findOnPath(path, name, tried);
    if (file) return file;
  }
  return undefined;
}

/** Modules that lie elsewhere than their names say. */
export type ModuleMove =
  /** The compiler's `-mv=NAME=PATH`: a module, or a package with all that is in it. */
  | { readonly name: string; readonly path: string }
  /** An import path above the tree, whose own folder is then this many parts of each module's name. */
  | { readonly levels: number };

export function findMoved(volume: Volume, move: ModuleMove, name: string): SourceFile | undefined {
  const parts = name.split(".");
  const [folder, skipped] =
    "levels" in move ? [volume.root.folder, move.levels] : [move.path, move.name.split(".").length];
  if (parts.length < skipped || ("name" in move && parts.slice(0, skipped).join(".") !== move.name)) return undefined;
  const rest = parts.slice(skipped).join(".");
  const file =
    rest === "" && volume.isFile(folder) ? volume.file(folder) : findOnPath({ volume, folder }, rest || "package");
  // What a checkout's folder is called is not known, but its modules say what it has to be.
  return "name" in move || file?.declaredModuleName() === name ? file : undefined;
}

/** The folder from which a module's name spells its path, if there is one. */
function importRoot(path: string, name: string): string | undefined {
  const stem = name.replaceAll(".", "/");
  const ending = endings.find((it) => `/${path}`.endsWith(`/${stem}${it}`));
  return ending === undefined ? undefined : path.slice(0, Math.max(0, path.length - stem.length - ending.length - 1));
}

function projectAround(path: string): string {
  const folder = folderOf(path);
  return /^(?:src|source|import)$/.test(nameOf(folder)) ? folderOf(folder) : folder;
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

  /** A test's stub of a standard module must not stand in for it throughout the tree. Every module imports `object`. */
  #withoutStubs(candidates: readonly string[], name: string, importer: string): readonly string[] {
    const isLocal = (path: string): boolean => isWithin(importer, projectAround(path));
    const isRuntime = (path: string): boolean => this.volume.isFolder(childOf(folderOf(path), "core/internal"));
    if (name === "object") return candidates.filter((path) => isLocal(path) || isRuntime(path));
    const inPlace = candidates.filter((path) => importRoot(path, name) !== undefined);
    if (inPlace.length > 0) return inPlace;
    return candidates.filter((path) => isLocal(path) || isWithin(path, folderOf(importer)));
  }

  /**
   * Of several with the name: the nearest to the importer, then one whose path spells its name, then the outermost,
   * then a source before its interface file. A tie has no answer, because a guess would pass for a certainty.
   */
  nearest(name: string, importer: string, isStandard?: (name: string) => boolean): string | undefined {
    const all = this.#candidates(name);
    const candidates = all.length > 0 && isStandard?.(name) ? this.#withoutStubs(all, name, importer) : all;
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
