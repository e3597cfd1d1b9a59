import type { Tree } from "../trees/tree.js";

export type DependencyRequest =
  /** An exact version of a dub package, or `~branch`. */
  | { readonly kind: "release"; readonly name: string; readonly version: string }
  /** The URL is as the analysed tree spells it, so it is untrusted. `name` is set for a dub package. */
  | { readonly kind: "git"; readonly url: string; readonly commit: string; readonly name?: string }
  /** The absolute path of a package on this machine. */
  | { readonly kind: "folder"; readonly path: string };

export interface FetchedDependency {
  readonly tree: Tree;
  /** Where its files can be browsed, if that is public: a file's path follows after a slash. */
  readonly webUrl?: string;
  /** What a branch or a tag stood for when it was downloaded, if the archive says. */
  readonly commit?: string;
  /** Where it is on this machine, if it was read from there. */
  readonly diskFolder?: string;
}

/** Supplies code from outside the tree. Its methods throw an `InputError` that says why something is unavailable. */
export interface DependencySource {
  /** As in the options. */
  readonly treeFolder?: string;
  /** Says that a package of the tree is in this folder on disk, so that its own `.dub/packages` is searched too. */
  addProject?(folder: string): void;
  fetch(request: DependencyRequest): Promise<FetchedDependency>;
  /** The versions of a dub package to choose from, when no selections file has chosen. */
  versions(name: string): Promise<readonly string[]>;
  /** Where a commit that needs no fetching can be browsed, if its URL tells. */
  webUrlOf?(commit: { readonly url: string; readonly commit: string }): string | undefined;
}

export interface GitHubRepository {
  readonly owner: string;
  readonly repo: string;
}

/** How GitHub is reached. */
export interface GitHubAccess {
  /** Such as `https://github.com`. */
  readonly webUrl: string;
  /**
   * The repository's tar.gz at a commit or tag. It must be refused with an `InputError` unless the repository is
   * public, because what it holds is cached for everyone and quoted in comments.
   */
  publicTarball(repository: GitHubRepository, ref: string): Promise<Uint8Array>;
}

export interface DependencyOptions {
  /** Use only what is already on this machine. `BINDWATCH_OFFLINE=1` does the same. */
  readonly offline?: boolean;
  /** Where downloads are kept; nowhere when absent. */
  readonly cacheFolder?: string;
  /** dub's own package folders. Default: as dub's settings say, which then name registries too. A server passes none. */
  readonly dubFolders?: readonly string[];
  /** Where the analysed tree is on disk. Only with it are path dependencies outside the tree read. */
  readonly treeFolder?: string;
  /** Default: `BINDWATCH_REGISTRY_URL`, else `https://code.dlang.org`. */
  readonly registryUrl?: string;
  /** Default: github.com without credentials, which cannot reach a private repository. */
  readonly github?: GitHubAccess;
  /** Where `github` is an enterprise's: how what is on github.com is reached, be it there or in a mirror. */
  readonly githubCom?: GitHubAccess;
  /** The analysed repository, against which a submodule's relative URL is resolved. */
  readonly repository?: GitHubRepository;
}

export function isOffline({ offline }: DependencyOptions): boolean {
  return offline || !["", "0", "false"].includes(process.env.BINDWATCH_OFFLINE ?? "");
}
