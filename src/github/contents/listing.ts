import { InputError } from "../../errors.js";
import { checkFileCount } from "../../limits.js";
import type { TreeEntry } from "../../trees/tree.js";
import type { Repository } from "../client.js";

export interface ListedEntry extends TreeEntry {
  readonly size: number;
}

/** The files of a commit, without their content. */
export type Listing = ReadonlyMap<string, ListedEntry>;

const symlinkMode = "120000";
const maxTreeRequests = 1000;

/** Lists commits. Where GitHub truncates a tree it goes folder by folder, and asks for no folder twice. */
export class TreeLister {
  private readonly listed = new Map<string, Listing>();
  private requests = 0;

  constructor(private readonly repository: Repository) {}

  async list(treeish: string): Promise<Listing> {
    const listing = this.listed.get(treeish) ?? (await this.read(treeish, true)) ?? (await this.read(treeish, false));
    if (!listing) throw new InputError("A folder of this repository has more files than GitHub's API can list");
    this.listed.set(treeish, listing);
    return listing;
  }

  /** Undefined if GitHub truncated its answer. */
  private async read(tree_sha: string, recursive: boolean): Promise<Listing | undefined> {
    if (++this.requests > maxTreeRequests) {
      throw new InputError(`Listing this repository takes more than the limit of ${maxTreeRequests} requests`);
    }
    const { octokit, name } = this.repository;
    const { data } = await octokit.rest.git.getTree({ ...name, tree_sha, ...(recursive && { recursive: "1" }) });
    if (data.truncated) return undefined;

    const listing = new Map<string, ListedEntry>();
    for (const { path, sha: id, type, mode, size = 0 } of data.tree) {
      if (type === "commit") listing.set(path, { id, kind: "submodule", size });
      else if (type === "blob") listing.set(path, { id, kind: mode === symlinkMode ? "symlink" : "file", size });
      else if (!recursive) for (const [inner, entry] of await this.list(id)) listing.set(`${path}/${inner}`, entry);
      checkFileCount(listing.size, "This repository");
    }
    return listing;
  }
}
