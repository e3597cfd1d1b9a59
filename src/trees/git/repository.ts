import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../errors.js";
import type { HashAlgorithm } from "../blob-id.js";
import { requireFolder } from "../disk.js";
import { parseGitmodules } from "../gitmodules.js";
import { joinWithin } from "../paths.js";
import type { Tree } from "../tree.js";
import { Blobs } from "./blobs.js";
import { Git } from "./command.js";
import { commitTree } from "./commit-tree.js";
import { stagedTree, workingTree } from "./working-tree.js";

export interface Commit {
  readonly id: string;
  /** The first parent; undefined for a root commit, and for the oldest commit of a shallow clone. */
  readonly parent: string | undefined;
  readonly subject: string;
}

export interface RepositoryOptions {
  /** Keeps a partial clone from fetching the files that it lacks. */
  readonly offline?: boolean;
}

const deepenHint = "this is a shallow clone, so fetch more history (git fetch --unshallow)";
const usualBranches = ["main", "master", "trunk", "develop"];

/** Git sets these for its hooks. They describe the hook's repository, and mislead in any other folder. */
const hookVariables = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"];

/** A revision spelled so that git takes it for a commit or for nothing; undefined if it would take it for a flag. */
function asCommit(revision: string): string | undefined {
  if (revision === "" || /^[-^]|\0/.test(revision)) return undefined;
  // A search of commit messages would take the suffix for part of its pattern.
  return revision.startsWith(":/") ? revision : `${revision}^{commit}`;
}

/** A git repository, only ever read. Opened at a subfolder, its trees hold that folder alone. */
export class Repository {
  /** The absolute path that tree paths are relative to. */
  readonly folder: string;
  /** That folder within the repository: empty, or ending in `/`. */
  readonly prefix: string;
  readonly isShallow: boolean;
  readonly #git: Git;
  readonly #blobs: Blobs;
  readonly #gitFolder: string;
  readonly #hasCheckout: boolean;
  readonly #hashAlgorithm: HashAlgorithm;
  readonly #options: RepositoryOptions;
  readonly #submodules = new Map<string, Repository | undefined>();
  /** Ids that git gave us. Starting it again to verify one would cost more than most of a check's other steps. */
  readonly #commits = new Set<string>();

  /** A `detached` folder is git's own store of a submodule, whose working tree may be gone. */
  constructor(folder: string, options: RepositoryOptions = {}, detached = false) {
    requireFolder(folder);
    const environment: NodeJS.ProcessEnv = { ...process.env, LC_ALL: "C", GIT_TERMINAL_PROMPT: "0" };
    for (const name of hookVariables) delete environment[name];
    if (options.offline) Object.assign(environment, { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "" });
    if (detached) Object.assign(environment, { GIT_DIR: ".", GIT_WORK_TREE: "." });
    this.#options = options;
    this.folder = resolve(folder);
    this.#git = new Git(this.folder, environment);
    this.#blobs = new Blobs(this.#git);

    const questions = ["--is-inside-work-tree", "--is-shallow-repository", "--show-object-format"];
    const { ok, output, complaint } = this.#git.attempt([
      "rev-parse",
      ...questions,
      "--absolute-git-dir",
      "--show-prefix",
    ]);
    if (!ok) {
      const outside = complaint.startsWith("not a git repository");
      throw new InputError(outside ? `${folder} is not in a git repository` : `cannot open ${folder}: ${complaint}`);
    }
    const [checkout, shallow, algorithm, gitFolder = "", prefix = ""] = output.toString().split("\n");
    this.#hasCheckout = checkout === "true";
    this.isShallow = shallow === "true";
    this.#hashAlgorithm = algorithm === "sha256" ? "sha256" : "sha1";
    this.#gitFolder = gitFolder;
    this.prefix = prefix;
  }

  /** The id of the commit that a revision names, if it names one. */
  find(revision: string): string | undefined {
    if (this.#commits.has(revision)) return revision;
    const commit = asCommit(revision);
    return commit && this.#known(this.#git.ask("rev-parse", "--verify", "--quiet", commit));
  }

  resolve(revision: string): string {
    const id = this.find(revision);
    if (id !== undefined) return id;
    if (this.find("HEAD") === undefined) throw new InputError(`the repository at ${this.folder} has no commits yet`);
    throw new InputError(`unknown revision '${revision}'${this.isShallow ? `: ${deepenHint}` : ""}`);
  }

  tree(revision: string): Tree {
    try {
      return this.#withSubmodules(commitTree(this.#git, this.#blobs, asCommit(revision) ?? this.resolve(revision)));
    } catch (error) {
      // Only now is it worth starting git again, to tell whether the revision was at fault.
      this.resolve(revision);
      throw error;
    }
  }

  workingTree(): Tree {
    if (!this.#hasCheckout) throw new InputError(`${this.folder} has no working tree: name a revision with --head`);
    return this.#withSubmodules(
      workingTree({
        git: this.#git,
        blobs: this.#blobs,
        indexFile: join(this.#gitFolder, "index"),
        hashAlgorithm: this.#hashAlgorithm,
        submoduleHead: (path) => this.#open(join(this.folder, path), ".git")?.find("HEAD"),
      }),
    );
  }

  /** In a hook, `git commit -a` and `git commit PATH` stage into a temporary index, which the environment names. */
  stagedTree(): Tree {
    if (!this.#hasCheckout) throw new InputError(`${this.folder} has no working tree, so nothing is staged`);
    const top = resolve(realpathSync(this.folder), "../".repeat(this.prefix.split("/").length - 1));
    const index = resolve(top, process.env.GIT_INDEX_FILE ?? ".");
    const isOurs = existsSync(index) && realpathSync(dirname(index)) === realpathSync(this.#gitFolder);
    const git = isOurs ? new Git(this.folder, { ...this.#git.environment, GIT_INDEX_FILE: index }) : this.#git;
    return this.#withSubmodules(stagedTree(git, this.#blobs));
  }

  /** The branch that changes are merged into: the one that a remote's HEAD names, else one with a usual name. */
  defaultBranch(): string {
    const remoteHeads = ["upstream", "origin", "*"].map((remote) => `refs/remotes/${remote}/HEAD`);
    const usual = ["remotes/upstream", "remotes/origin", "heads"].flatMap((place) =>
      usualBranches.map((name) => `refs/${place}/${name}`),
    );
    const listing = this.#git.run(
      "for-each-ref",
      "--format=%(refname) %(symref)",
      ...remoteHeads,
      "refs/heads",
      ...usual,
    );
    const refs = new Map<string, string>();
    for (const [, name = "", target] of listing.matchAll(/^(\S+) (\S*)$/gm)) refs.set(name, target || name);
    const names = [...refs.keys()];
    const branches = names.filter((name) => name.startsWith("refs/heads/"));
    const found =
      [...remoteHeads, ...usual].find((name) => refs.has(name)) ??
      names.find((name) => name.endsWith("/HEAD")) ??
      (branches.length === 1 ? branches[0] : undefined);
    const branch = found && refs.get(found);
    if (branch) return branch.replace(/^refs\/(?:heads|remotes)\//, "");
    this.resolve("HEAD");
    const orFetch = this.lacksBranches() ? "fetch it (git fetch origin main:refs/remotes/origin/main), or " : "";
    throw new InputError(`cannot tell which branch is the default: ${orFetch}name a revision with --base`);
  }

  /** Whether it was cloned or fetched in part, so that a branch that it does not have may still exist. */
  lacksBranches(): boolean {
    if (this.isShallow) return true;
    const specifications = this.#git.ask("config", "--get-regexp", String.raw`^remote\..*\.fetch$`);
    return specifications !== undefined && !specifications.includes("*");
  }

  mergeBase(first: string, second: string): string {
    const base = this.#known(this.#git.ask("merge-base", this.resolve(first), this.resolve(second)));
    if (base !== undefined) return base;
    throw new InputError(
      `'${first}' and '${second}' have no common ancestor: ${this.isShallow ? deepenHint : "name a revision with --base"}`,
    );
  }

  /** At most `count` commits, newest first. */
  firstParentCommits(revision: string, count: number): Commit[] {
    const format = ["--first-parent", `--max-count=${count}`, "--encoding=UTF-8", "--format=%x00%H%x00%P%x00%s"];
    const listing = this.#git.run("rev-list", ...format, this.resolve(revision), "--");
    return [...listing.matchAll(/^\0(\w+)\0(\w*)[^\0]*\0([^\n]*)/gm)].map(([, id = "", parent, subject = ""]) => ({
      id,
      parent: this.#known(parent || undefined),
      subject,
    }));
  }

  #known(commit: string | undefined): string | undefined {
    if (commit) this.#commits.add(commit);
    return commit;
  }

  #withSubmodules(tree: Tree): Tree {
    const submodule = (path: string): Tree | undefined => {
      const commit = tree.entries.get(path)?.id ?? "";
      const repository = this.#open(join(this.folder, path), ".git") ?? this.#storedSubmodule(tree, path);
      return repository?.find(commit) === undefined ? undefined : repository.tree(commit);
    };
    return { ...tree, submodule };
  }

  /** Git keeps the history of a submodule that was moved or removed. */
  #storedSubmodule(tree: Tree, path: string): Repository | undefined {
    const name = parseGitmodules(tree).get(path)?.name;
    const folder = name && joinWithin("", name);
    return folder ? this.#open(join(this.#gitFolder, "modules", folder), "HEAD") : undefined;
  }

  #open(folder: string, marker: ".git" | "HEAD"): Repository | undefined {
    if (!this.#submodules.has(folder)) {
      try {
        const exists = existsSync(join(folder, marker));
        const repository = exists ? new Repository(folder, this.#options, marker === "HEAD") : undefined;
        this.#submodules.set(folder, repository?.prefix === "" ? repository : undefined);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.#submodules.set(folder, undefined);
      }
    }
    return this.#submodules.get(folder);
  }
}
