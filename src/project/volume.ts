import { limits, nestedTooDeeply } from "../limits.js";
import type { SourceFile } from "../syntax/source-file.js";
import { childOf, folderOf, isAbsolutePath, isWithin, joinWithin } from "../trees/paths.js";
import { isDSource, isRelevantPath } from "../trees/relevance.js";
import { entryIn, type Tree } from "../trees/tree.js";
import type { LoadedDependency } from "./project.js";
import type { Location, SourcePool } from "./source-pool.js";

const longestPath = 4096;

/** A tree, and where it lies in a volume. */
export interface Mount {
  readonly folder: string;
  readonly tree: Tree;
  /** Absent for the analysed tree itself. */
  readonly dependency?: LoadedDependency;
  readonly webUrl?: string;
  /** Where the tree is on this machine, if paths that leave it may be followed. */
  readonly diskFolder?: string;
}

export interface VolumeEntry extends Location {
  readonly mount: Mount;
}

/** The files that one recipe's paths can reach: a tree with its submodules, and nothing outside them. */
export class Volume {
  /** The entries that matter to D. */
  readonly entries = new Map<string, VolumeEntry>();
  /** The innermost first. */
  readonly mounts: Mount[] = [];
  readonly links = new Set<string>();
  readonly #children = new Map<string, string[]>([["", []]]);
  readonly #files = new Map<string, SourceFile>();
  readonly #paths = new Map<SourceFile, string>();

  constructor(
    readonly root: Mount,
    private readonly pool: SourcePool,
  ) {
    this.mount(root);
  }

  mount(mount: Mount): void {
    this.mounts.unshift(mount);
    this.entries.delete(mount.folder);
    if (!this.#children.has(folderOf(mount.folder))) this.#folder(mount.folder);
    this.#children.set(mount.folder, []);
    for (const [inner, entry] of mount.tree.entries) {
      if (!isRelevantPath(inner, entry)) continue;
      const path = childOf(mount.folder, inner);
      this.#folder(folderOf(path)).push(path);
      if (entry.kind === "symlink") this.links.add(path);
      this.entries.set(path, { tree: mount.tree, path: inner, entry, mount });
    }
  }

  #folder(path: string): string[] {
    let children = this.#children.get(path);
    if (children) return children;
    if (path.split("/").length > limits.pathDepth) throw nestedTooDeeply("the tree");
    children = [];
    this.#folder(folderOf(path)).push(path);
    this.#children.set(path, children);
    return children;
  }

  mountOf(path: string): Mount {
    return this.mounts.find(({ folder }) => isWithin(path, folder)) ?? this.root;
  }

  /** The path as findings spell it. */
  reported(path: string): string {
    const { folder, dependency } = this.mountOf(path);
    if (!dependency) return path;
    return childOf(dependency.pathPrefix.slice(0, -1), path.slice(folder === "" ? 0 : folder.length + 1));
  }

  isFile(path: string): boolean {
    return this.entries.get(path)?.entry.kind === "file";
  }

  isFolder(path: string): boolean {
    return this.#children.has(path);
  }

  locate(path: string): VolumeEntry {
    return entryIn(this.entries, path);
  }

  read(path: string): Uint8Array {
    const found = this.locate(path);
    return found.tree.read(found.path);
  }

  /** Where a path written in `folder` leads once links are followed; undefined if that is outside, or nowhere. */
  resolve(folder: string, written: string): string | undefined {
    const path = joinWithin(folder, written);
    return path === undefined ? undefined : this.follow(path);
  }

  /** A path of the volume with its links followed; undefined if they lead outside, or in a circle. */
  follow(path: string): string | undefined {
    if (path.length > longestPath) return undefined;
    if (!this.#passesLink(path)) return path;
    const pending = path.split("/").reverse();
    let current = "";
    let hops = 0;
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (part === "." || part === "") continue;
      if (part === ".." && current === "") return undefined;
      const next = part === ".." ? folderOf(current) : childOf(current, part);
      if (this.entries.get(next)?.entry.kind !== "symlink") {
        current = next;
        continue;
      }
      const target = this.linkTarget(next);
      if (++hops > limits.symlinkHops || isAbsolutePath(target)) return undefined;
      pending.push(...target.split("/").reverse());
    }
    return current;
  }

  #passesLink(path: string): boolean {
    for (let part = path; part !== "" && this.links.size > 0; part = folderOf(part)) {
      if (this.links.has(part)) return true;
    }
    return false;
  }

  linkTarget(link: string): string {
    return new TextDecoder().decode(this.read(link).subarray(0, longestPath));
  }

  /** The D files, or others, in and below a folder: each one's real path, with the path by which it was reached. */
  sourcesUnder(folder: string, isWanted = isDSource): Map<string, string> {
    const found = new Map<string, string>();
    const visited = new Set<string>();
    const pending = [{ real: folder, reached: folder }];
    for (const { real, reached } of pending) {
      if (visited.has(real)) continue;
      visited.add(real);
      if (this.isFile(real) && isWanted(reached)) found.set(real, reached);
      for (const child of this.#children.get(real) ?? []) {
        const name = child.slice(real === "" ? 0 : real.length + 1);
        const target = this.entries.get(child)?.entry.kind === "symlink" ? this.follow(child) : child;
        // dub passes over hidden files, such as editors' lock files.
        if (target !== undefined && !name.startsWith("."))
          pending.push({ real: target, reached: childOf(reached, name) });
      }
    }
    return found;
  }

  file(path: string): SourceFile {
    let file = this.#files.get(path);
    if (file) return file;
    const found = this.locate(path);
    file = this.pool.file(this.reported(path), found.mount.dependency ? "dependency" : "tree", found);
    this.#files.set(path, file);
    this.#paths.set(file, path);
    return file;
  }

  /** Undefined for a file that this volume did not give out. */
  pathOf(file: SourceFile): string | undefined {
    return this.#paths.get(file);
  }

  urlOf(file: SourceFile, line: number): string | undefined {
    const found = this.entries.get(this.pathOf(file) ?? "");
    if (!found?.mount.webUrl) return undefined;
    return `${found.mount.webUrl}/${found.path.split("/").map(encodeURIComponent).join("/")}#L${line}`;
  }
}
