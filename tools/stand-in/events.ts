import type { Commit } from "./commits.js";
import type { CheckRun, Comment, Pull, Repository } from "./repository.js";

export interface WebhookEvent {
  readonly name: string;
  readonly payload: { readonly action?: string } & Readonly<Record<string, unknown>>;
}

export function repositoryJson({ id, fullName, options }: Repository): object {
  const [login, name] = fullName.split("/");
  const visibility = options.private ? "private" : "public";
  const identity = { id, name, full_name: fullName, owner: { login } };
  return { ...identity, private: options.private ?? false, visibility, default_branch: "main" };
}

export function pullJson(repository: Repository, pull: Pull): object {
  const { number, state, head, baseRef, testMerge, updatedAt } = pull;
  return {
    number,
    state: state === "open" ? "open" : "closed",
    merged: state === "merged",
    updated_at: updatedAt,
    head: { sha: head.sha, ref: `change-${number}`, repo: { full_name: "contributor/fork", fork: true } },
    base: { sha: repository.tip(baseRef).sha, ref: baseRef, repo: repositoryJson(repository) },
    mergeable: testMerge === "pending" || state !== "open" ? null : testMerge !== "conflict",
    merge_commit_sha: typeof testMerge === "string" ? null : testMerge.sha,
  };
}

export function pullRequestEvent(
  repository: Repository,
  pull: Pull,
  action = "opened",
  changes?: object,
): WebhookEvent {
  const pull_request = pullJson(repository, pull);
  return event(repository, "pull_request", { action, number: pull.number, pull_request, changes });
}

export function pushEvent(
  repository: Repository,
  before: string,
  after: string,
  ref = "refs/heads/main",
): WebhookEvent {
  return event(repository, "push", { ref, before, after });
}

export function mergeGroupEvent(repository: Repository, branch: string, action = "checks_requested"): WebhookEvent {
  const { sha, parents } = repository.tip(branch);
  const merge_group = {
    head_sha: sha,
    head_ref: `refs/heads/${branch}`,
    base_sha: parents[0]?.sha,
    base_ref: `refs/heads/${/^gh-readonly-queue\/(.+)\/pr-/.exec(branch)?.[1] ?? "main"}`,
  };
  return event(repository, "merge_group", { action, merge_group });
}

/** As for a fork, it names no pull request. */
export function checkRunEvent(repository: Repository, run: CheckRun, action = "rerequested"): WebhookEvent {
  const { id, name, head_sha, external_id } = run;
  return event(repository, "check_run", { action, check_run: { id, name, head_sha, external_id, pull_requests: [] } });
}

export function checkSuiteEvent(repository: Repository, head: Commit, pulls: readonly Pull[] = []): WebhookEvent {
  const pull_requests = pulls.map((pull) => pullJson(repository, pull));
  const head_branch = repository.tip() === head ? "main" : null;
  const check_suite = { head_sha: head.sha, head_branch, before: head.parents[0]?.sha, pull_requests };
  return event(repository, "check_suite", { action: "rerequested", check_suite });
}

/** Of a reply in a thread, or of a comment on the pull request as a whole. */
export function commentEvent(repository: Repository, pull: Pull, comment: Comment, action = "created"): WebhookEvent {
  return "in_reply_to_id" in comment
    ? event(repository, "pull_request_review_comment", { action, comment, pull_request: pullJson(repository, pull) })
    : event(repository, "issue_comment", { action, comment, issue: { number: pull.number, pull_request: {} } });
}

function event(repository: Repository, name: string, details: object): WebhookEvent {
  const installation = { id: repository.options.installation };
  return { name, payload: { ...details, installation, repository: repositoryJson(repository) } };
}
