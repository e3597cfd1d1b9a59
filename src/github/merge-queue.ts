import type { Repository } from "./client.js";
import { commitsBetween, mergeBase } from "./commits.js";
import { unlessRefused } from "./errors.js";
import type { MergeGroupSubject } from "./subject.js";

/** What a merge group would bring to its branch. */
export interface QueuePosition {
  /** Where the group leaves the branch that it will be merged into, then each entry that is ahead of it. */
  readonly bases: readonly [string, ...string[]];
  /** The pull requests that it holds, as far as the queue's branches still name them. */
  readonly pulls: readonly number[];
  readonly notes: readonly string[];
}

const queuePrefix = "heads/gh-readonly-queue";

function entryNamed(ref: string | undefined): { target: string; pull: number } | undefined {
  const [, target, pull] = /^refs\/heads\/gh-readonly-queue\/(.+)\/pr-(\d+)(?:-\w+)?$/.exec(ref ?? "") ?? [];
  return target === undefined ? undefined : { target, pull: Number(pull) };
}

/**
 * A group's parent is the entry ahead of it, which may have failed: a queue can be set to land every entry once the
 * last one passes. So the last answers for all of them, and for what each does to the calls that another adds.
 */
export async function queuePosition(repository: Repository, subject: MergeGroupSubject): Promise<QueuePosition> {
  const { octokit, name } = repository;
  const { head, base } = subject;
  const listed = await unlessRefused([404], octokit.rest.git.listMatchingRefs({ ...name, ref: queuePrefix }));
  const entries = new Map(listed?.data.map(({ ref, object }) => [object.sha, entryNamed(ref)]));
  const own = entryNamed(subject.ref) ?? entries.get(head);
  const pulls = own ? [own.pull] : [];
  const target = subject.target ?? own?.target;
  const fork = target && (await unlessRefused([404], mergeBase(repository, target, base)));
  if (!fork) {
    const note = "The branch that this group was queued for is not known, so it was compared only with its parent.";
    return { bases: [base], pulls, notes: [note] };
  }
  if (fork === base) return { bases: [base], pulls, notes: [] };
  const ahead = (await commitsBetween(repository, fork, base)).filter((commit) => entries.has(commit));
  return {
    bases: [fork, ...new Set([...ahead, base])],
    pulls: [...ahead.flatMap((commit) => entries.get(commit)?.pull ?? []), ...pulls],
    notes: [],
  };
}
