import { z } from "zod";
import { commitId, noCommit, type Subject } from "./subject.js";

export interface CheckRequest {
  readonly subject: Subject;
  /** An earlier result for the same head no longer counts, so a new check run starts at once. */
  readonly fresh: boolean;
}

const pullRequestEvent = z.object({
  action: z.string(),
  changes: z.object({ base: z.unknown().optional() }).optional(),
  pull_request: z.object({
    number: z.int().positive(),
    state: z.string().optional(),
    updated_at: z.string().optional(),
    head: z.object({ sha: commitId }),
  }),
});

const mergeGroupEvent = z.object({
  action: z.string(),
  merge_group: z.object({
    head_sha: commitId,
    base_sha: commitId,
    head_ref: z.string().optional(),
    base_ref: z.string().optional(),
  }),
});

const pushEvent = z.object({
  ref: z.string(),
  before: commitId,
  after: commitId,
  repository: z.object({ default_branch: z.string() }),
});

/** The change that an event is about, if there is one to check. Throws if the payload is not GitHub's. */
export function subjectOfEvent(name: string, payload: unknown): Subject | undefined {
  switch (name) {
    case "pull_request": {
      const { action, changes, pull_request } = pullRequestEvent.parse(payload);
      const { number, state, head, updated_at } = pull_request;
      if (action === "edited" && state === "closed") return undefined;
      const retargeted = action === "edited" && changes?.base !== undefined;
      return { kind: "pull", number, head: head.sha, updatedAt: updated_at, ...(retargeted && { retargeted }) };
    }
    case "merge_group": {
      const { head_sha, base_sha, head_ref, base_ref } = mergeGroupEvent.parse(payload).merge_group;
      const target = base_ref?.replace(/^refs\/heads\//, "");
      return { kind: "merge-group", head: head_sha, base: base_sha, ref: head_ref, target };
    }
    case "push": {
      const { ref, before, after } = pushEvent.parse(payload);
      return ref.startsWith("refs/heads/") && after !== noCommit
        ? { kind: "push", head: after, base: before }
        : undefined;
    }
    default:
      return undefined;
  }
}

/** The check that a webhook asks of the App, if any. */
export function requestOfEvent(name: string, payload: unknown): CheckRequest | undefined {
  const subject = subjectOfEvent(name, payload);
  switch (subject?.kind) {
    case "pull": {
      const { action } = pullRequestEvent.parse(payload);
      if (action === "opened" || action === "synchronize") return { subject, fresh: false };
      return subject.retargeted || action === "reopened" ? { subject, fresh: true } : undefined;
    }
    case "merge-group":
      return mergeGroupEvent.parse(payload).action === "checks_requested" ? { subject, fresh: false } : undefined;
    case "push": {
      const { ref, repository } = pushEvent.parse(payload);
      return ref === `refs/heads/${repository.default_branch}` ? { subject, fresh: false } : undefined;
    }
    default:
      return undefined;
  }
}
