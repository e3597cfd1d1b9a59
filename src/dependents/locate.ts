import { basename, resolve } from "node:path";
import { repositoryNamed } from "../dependencies/github.js";
import type { DependencySource } from "../dependencies/source.js";
import { bestVersion } from "../dependencies/versions.js";
import { InputError } from "../errors.js";
import { isFolder } from "../stdlib/disk.js";
import { folderTree } from "../trees/folder.js";
import { Repository } from "../trees/git/repository.js";
import { isAbsolutePath, joinWithin } from "../trees/paths.js";
import { subtree } from "../trees/subtree.js";
import type { Tree } from "../trees/tree.js";

/** Where dependents may be found. */
export interface Places {
  /** The library after the change. */
  readonly head: Tree;
  /** What a folder's path is relative to. Without it, only the folders of `head` can be named. */
  readonly folder: string | undefined;
  readonly source: DependencySource;
  readonly githubUrl: string;
}

export interface LocatedDependent {
  readonly tree: Tree;
  /** A commit or a version. */
  readonly revision?: string;
  readonly webUrl?: string;
  /** Where it is on disk, if it was named as a folder there. */
  readonly folder?: string;
}

/** What to call a dependent that has no recipe to say so. */
export function provisionalName(where: string): string {
  const isPath = /^\.|^[\\/]|^[A-Za-z]:/.test(where);
  return safeName(basename(isPath ? where.replaceAll("\\", "/") : (where.split("@")[0] ?? "")));
}

/** It becomes one part of a path. */
export function safeName(name: string): string {
  return /^\.*$/.test(name) ? "unnamed" : name.slice(0, 100).replace(/[^\p{L}\p{N}_.+-]/gu, "_");
}

/** A folder if there is one, else `OWNER/REPO[@REF]`, else `NAME[@VERSION]`. Rejects with an `InputError`. */
export async function locateDependent(where: string, places: Places): Promise<LocatedDependent> {
  const local = places.folder === undefined ? inTree(where, places.head) : onDisk(resolve(places.folder, where));
  if (local) return local;
  const [, first = "", second, wanted] = /^(\w[\w.-]*)(?:\/([\w.-]+))?(?:@(.+))?$/.exec(where) ?? [];
  if (first === "") throw new InputError(whyNoFolder(where, places));
  if (second === undefined) {
    const version = await bestVersion(first, [wanted ?? "*"], places.source);
    const { tree, webUrl } = await places.source.fetch({ kind: "release", name: first, version });
    return { tree, webUrl, revision: version };
  }
  if (!repositoryNamed(first, second)) throw new InputError(whyNoFolder(where, places));
  const url = `${places.githubUrl.replace(/\/$/, "")}/${first}/${second}`;
  const { tree, webUrl, commit } = await places.source.fetch({ kind: "git", url, commit: wanted ?? "HEAD" });
  // A link to a branch would go stale.
  const fixedUrl = commit && places.source.webUrlOf?.({ url, commit });
  return { tree, webUrl: fixedUrl || webUrl, revision: commit ?? wanted };
}

function whyNoFolder(where: string, { folder }: Places): string {
  const leavesTree = folder === undefined && joinWithin("", where) === undefined;
  if (leavesTree) return "a folder outside the repository can only be checked from the command line";
  const isPath = where.startsWith(".") || isAbsolutePath(where);
  return isPath ? "there is no such folder" : "it is not a folder, a dub package NAME[@VERSION] or OWNER/REPO";
}

function inTree(where: string, head: Tree): LocatedDependent | undefined {
  const folder = joinWithin("", where);
  const tree = folder ? subtree(head, folder) : undefined;
  return tree && tree.entries.size > 0 ? { tree } : undefined;
}

function onDisk(folder: string): LocatedDependent | undefined {
  if (!isFolder(folder)) return undefined;
  const tree = folderTree(folder);
  try {
    return { tree, folder, revision: new Repository(folder, { offline: true }).find("HEAD") };
  } catch (error) {
    if (error instanceof InputError) return { tree, folder };
    throw error;
  }
}
