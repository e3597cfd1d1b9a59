import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../errors.js";
import { folderTree } from "../../trees/folder.js";
import { Repository } from "../../trees/git/repository.js";
import { memoryTree } from "../../trees/memory.js";
import type { Tree } from "../../trees/tree.js";
import type { CheckCommand, SharedOptions } from "../options.js";
import { defaultBase, mergeBaseWith } from "./default-base.js";

export interface Sides {
  readonly base: Tree;
  readonly head: Tree;
  /** What the trees' paths are relative to. */
  readonly folder: string;
  /** Where head's files are, when they are on disk. */
  readonly headFolder: string | undefined;
  /** Such as `the working tree with main`. */
  readonly description: string;
}

/** A folder that is named is taken as it is. Otherwise it is the whole repository around the current one, as for git. */
export function openRepository(folder: string | undefined, { offline }: SharedOptions): Repository {
  if (folder !== undefined && !existsSync(folder)) {
    throw new InputError(`folder ${folder} does not exist; a revision goes after --base or --head`);
  }
  const repository = new Repository(folder ?? process.cwd(), { offline });
  if (folder !== undefined || repository.prefix === "") return repository;
  return new Repository(resolve(repository.folder, repository.prefix.replace(/[^/]+/g, "..")), { offline });
}

export function openSides(command: CheckCommand): Sides {
  const { baseDir, headDir } = command;
  if (baseDir === undefined && headDir === undefined) return gitSides(command);
  if (baseDir === undefined || headDir === undefined) throw new InputError("--base-dir and --head-dir go together");
  if (command.repository !== undefined) throw new InputError("name a repository or two folders, not both");
  const description = `${headDir} with ${baseDir}`;
  return {
    base: folderTree(baseDir),
    head: folderTree(headDir),
    folder: resolve(headDir),
    headFolder: headDir,
    description,
  };
}

function gitSides(command: CheckCommand): Sides {
  const repository = openRepository(command.repository, command);
  const [base, baseName] = baseSide(repository, command);
  const sides = (head: Tree, name: string, headFolder?: string): Sides => ({
    base,
    head,
    folder: repository.folder,
    headFolder,
    description: `${name} with ${baseName}`,
  });
  if (command.staged) return sides(repository.stagedTree(), "the staged files");
  if (command.head !== undefined) return sides(repository.tree(command.head), command.head);
  return sides(repository.workingTree(), "the working tree", repository.folder);
}

function baseSide(repository: Repository, { base, head = "HEAD", mergeBase, staged }: CheckCommand): [Tree, string] {
  if (base !== undefined && !mergeBase) return [repository.tree(base), base];
  if (staged && !mergeBase) {
    const commit = repository.find("HEAD");
    return commit === undefined ? [memoryTree({}), "an empty repository"] : [repository.tree(commit), "HEAD"];
  }
  const { commit, description } =
    base === undefined ? defaultBase(repository, head) : mergeBaseWith(repository, base, head);
  return [repository.tree(commit), description];
}
