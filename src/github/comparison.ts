import { setTimeout as sleep } from "node:timers/promises";
import type { Repository } from "./client.js";
import { mergeBase, parentsOf } from "./commits.js";
import { statusOf, unlessRefused } from "./errors.js";
import { queuePosition } from "./merge-queue.js";
import { noCommit, type PullSubject, type Subject } from "./subject.js";

/** The commits of one check. */
export interface Comparison {
  readonly base: string;
  /** What is compared with `base`: a pull request's test merge, or else `head`. */
  readonly result: string;
  /** Where the check run and the comments go. */
  readonly head: string;
  /** For a merge group: the commits of the entries between `base` and it, with each of which it is compared too. */
  readonly entriesAhead?: readonly string[];
  /** For a merge group: the pull requests that it holds. */
  readonly pulls?: readonly number[];
  readonly notes: readonly string[];
}

/** The check is no longer wanted. The message says why. */
export class Superseded extends Error {
  override readonly name: string = "Superseded";
}

export interface ComparisonOptions {
  /** The first wait for GitHub to build a test merge; each later one is longer. */
  readonly pollDelayMs: number;
  /** A commit that may be the test merge. */
  readonly knownMerge?: string;
  readonly signal: AbortSignal;
}

const mergePolls = 5;

export async function chooseComparison(
  repository: Repository,
  subject: Subject,
  options: ComparisonOptions,
): Promise<Comparison> {
  const { head } = subject;
  if (subject.kind === "pull") {
    return comparePull(repository, subject, options).catch(async (error: unknown) => {
      // A workflow's token may be allowed to read the code, and not the pull request.
      const merge = statusOf(error) === 403 ? options.knownMerge : undefined;
      const [base, merged] = (merge && (await parentsOf(repository, merge))) || [];
      if (merge === undefined || base === undefined || merged !== head) throw error;
      return { base, result: merge, head, notes: [] };
    });
  }
  if (subject.kind === "merge-group") {
    const { bases, pulls, notes } = await queuePosition(repository, subject);
    const [base, ...entriesAhead] = bases;
    return { base, result: head, head, entriesAhead, pulls, notes };
  }
  if (subject.base !== noCommit && (await parentsOf(repository, subject.base))) {
    return { base: subject.base, result: head, head, notes: [] };
  }
  const [parent] = (await parentsOf(repository, head)) ?? [];
  const note = parent
    ? "The branch's previous commit is not available, so only the last commit was checked."
    : "This is the first commit, so there is nothing to compare it with.";
  return { base: parent ?? head, result: head, head, notes: [note] };
}

/** Throws `Superseded` if the pull request has moved on, or the merge group is gone. */
export async function assertStillWanted(repository: Repository, subject: Subject): Promise<void> {
  const { octokit, name } = repository;
  if (subject.kind === "pull") await currentPull(repository, subject);
  if (subject.kind === "merge-group" && subject.ref !== undefined) {
    const ref = subject.ref.replace(/^refs\//, "");
    const found = await unlessRefused([404], octokit.rest.git.getRef({ ...name, ref }));
    if (!found) throw new Superseded("The merge queue no longer holds this commit.");
  }
}

type Pull = Awaited<ReturnType<Repository["octokit"]["rest"]["pulls"]["get"]>>["data"];

/** Undefined while the API still shows the pull request as it was before our event. */
async function currentPull({ octokit, name }: Repository, subject: PullSubject): Promise<Pull | undefined> {
  const { data: pull } = await octokit.rest.pulls.get({ ...name, pull_number: subject.number });
  const isReplaced = pull.head.sha !== subject.head;
  if (!isReplaced && (pull.state === "open" || pull.merged)) return pull;
  if (subject.updatedAt !== undefined && Date.parse(pull.updated_at) < Date.parse(subject.updatedAt)) return undefined;
  throw new Superseded(isReplaced ? "A newer push has replaced this commit." : "The pull request was closed.");
}

async function comparePull(
  repository: Repository,
  subject: PullSubject,
  { pollDelayMs, knownMerge, signal }: ComparisonOptions,
): Promise<Comparison> {
  const { head } = subject;
  let pull: Pull | undefined;
  for (let poll = 0; poll < mergePolls; poll++) {
    await sleep(pollDelayMs * poll, undefined, { signal });
    pull = await currentPull(repository, subject);
    if (!pull) continue;
    for (const merge of new Set([knownMerge, pull.mergeable ? pull.merge_commit_sha : undefined])) {
      const base = merge ? await baseOfTestMerge(repository, subject, pull, merge) : undefined;
      if (merge && base) return { base, result: merge, head, notes: [] };
    }
    if (pull.merged || pull.mergeable === false) break;
  }
  if (!pull) throw new Error("GitHub's API does not show this push yet");
  const base = await mergeBase(repository, pull.base.sha, head);
  const note = `${whyNoTestMerge(pull)}, so its branch was compared with the merge base. What has reached the base branch since is not taken into account.`;
  return { base, result: head, head, notes: [note] };
}

function whyNoTestMerge(pull: Pull): string {
  if (pull.merged) return "This pull request is already merged";
  return pull.mergeable === false
    ? "This pull request has conflicts"
    : "GitHub has no current test merge for this pull request";
}

/** GitHub rebuilds a test merge lazily, so it may be of an earlier head, or into an earlier base branch. */
async function baseOfTestMerge(
  repository: Repository,
  subject: PullSubject,
  pull: Pull,
  merge: string,
): Promise<string | undefined> {
  const [base, head] = (await parentsOf(repository, merge)) ?? [];
  if (base === undefined || head !== pull.head.sha) return undefined;
  if (base === pull.base.sha) return base;
  const isAncestorOf = async (ref: string): Promise<boolean> =>
    base === (await unlessRefused([404], mergeBase(repository, ref, base)));
  if (!(await isAncestorOf(pull.base.ref))) return undefined;
  // An older commit of the base branch is good enough, unless it may be the tip of the branch that was the base before.
  const mayBeOfOldBase = (await isAncestorOf(pull.base.sha)) && (await wasRetargeted(repository, subject));
  return mayBeOfOldBase ? undefined : base;
}

async function wasRetargeted({ octokit, name }: Repository, subject: PullSubject): Promise<boolean> {
  if (subject.retargeted) return true;
  const query = { ...name, issue_number: subject.number, per_page: 100 };
  const events = await unlessRefused([403, 404], octokit.paginate(octokit.rest.issues.listEvents, query));
  return events?.some(({ event }) => /^(base_ref_changed|automatic_base_change_succeeded)$/.test(event ?? "")) ?? false;
}
