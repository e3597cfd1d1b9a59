import { InputError } from "../../errors.js";
import type { Repository } from "../../trees/git/repository.js";
import { ciBase } from "./ci-base.js";

export interface Base {
  readonly commit: string;
  readonly description: string;
}

const trunks = ["main", "master", "trunk"];

export function mergeBaseWith(repository: Repository, branch: string, head: string): Base {
  const commit = repository.mergeBase(branch, head);
  return { commit, description: `${commit.slice(0, 8)}, its merge base with ${branch}` };
}

/** What to compare with when the command line does not say. A branch is never compared with itself for want of more. */
export function defaultBase(repository: Repository, head: string): Base {
  const { commit, branch, beforePush } = ciBase();
  if (commit && repository.find(commit))
    return { commit, description: `${commit.slice(0, 8)}, the base that CI names` };
  const named = branch && [`origin/${branch}`, `upstream/${branch}`, branch].find((it) => repository.find(it));
  if (branch && !named && repository.lacksBranches()) {
    return testMergeParent(repository, head) ?? missing(`the base branch ${branch}`, fetchBranch(repository, branch));
  }
  const target = named || repository.defaultBranch();
  const base = mergeBaseWith(repository, target, head);
  if (base.commit !== repository.resolve(head)) return base;
  if (beforePush && repository.find(beforePush)) {
    return { commit: beforePush, description: `${beforePush.slice(0, 8)}, which the push replaced` };
  }
  if (beforePush && repository.isShallow)
    missing("the commit before the push", `git fetch --depth=1 origin ${beforePush}`);
  // In a clone of one branch, git takes that one for the default, whichever it is.
  if (!named && !trunks.includes(target.replace(/^(?:origin|upstream)\//, "")) && repository.lacksBranches()) {
    const fetched = trunks.map((name) => `origin/${name}`).find((name) => repository.find(name));
    if (fetched) return mergeBaseWith(repository, fetched, head);
    const advice = `${fetchBranch(repository, "main")}, with its name for main`;
    missing(`the branch that ${target} is merged into`, advice, "; --base HEAD checks uncommitted changes alone");
  }
  return base;
}

/** GitHub checks out a pull request merged into its base. */
function testMergeParent(repository: Repository, head: string): Base | undefined {
  const { GITHUB_REF = "", GITHUB_SHA } = process.env;
  const isTestMerge = /^refs\/pull\/\d+\/merge$/.test(GITHUB_REF) && repository.find(head) === GITHUB_SHA;
  const commit = isTestMerge ? repository.find(`${head}^1`) : undefined;
  return commit ? { commit, description: `${commit.slice(0, 8)}, which the pull request is merged into` } : undefined;
}

function fetchBranch({ isShallow }: Repository, branch: string): string {
  return `git fetch ${isShallow ? "--unshallow " : ""}origin ${branch}:refs/remotes/origin/${branch}`;
}

function missing(what: string, command: string, more = ""): never {
  throw new InputError(`this clone lacks ${what}: fetch it (${command}), or name a revision with --base${more}`);
}
