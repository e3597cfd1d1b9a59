import type { Repository } from "./client.js";
import { unlessRefused } from "./errors.js";

const pageSize = 100;

export async function mergeBase({ octokit, name }: Repository, base: string, head: string): Promise<string> {
  const basehead = `${base}...${head}`;
  const { data } = await octokit.rest.repos.compareCommitsWithBasehead({ ...name, basehead, per_page: 1 });
  return data.merge_base_commit.sha;
}

/** Those that `head` has and `base` lacks, oldest first. */
export async function commitsBetween({ octokit, name }: Repository, base: string, head: string): Promise<string[]> {
  const query = { ...name, basehead: `${base}...${head}`, per_page: pageSize };
  const found: string[] = [];
  for (let page = 1; ; page++) {
    const { commits = [] } = (await octokit.rest.repos.compareCommitsWithBasehead({ ...query, page })).data;
    found.push(...commits.map(({ sha }) => sha));
    if (commits.length < pageSize) return found;
  }
}

/** Undefined if there is no such commit. */
export async function parentsOf({ octokit, name }: Repository, commit: string): Promise<string[] | undefined> {
  const response = await unlessRefused([404, 422], octokit.rest.git.getCommit({ ...name, commit_sha: commit }));
  return response?.data.parents.map(({ sha }) => sha);
}
