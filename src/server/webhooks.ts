import type { Logger } from "pino";
import type { Probot } from "probot";
import { z } from "zod";
import { kindOfCheckNamed } from "../github/check-run.js";
import { requestOfEvent } from "../github/events.js";
import { commentEvents, readCommentEvent } from "../github/replies/events.js";
import { commitId, decodeExternalId, noCommit, type Subject } from "../github/subject.js";
import type { Metrics } from "./metrics.js";
import { type Job, jobSchema } from "./queue/job.js";
import type { JobQueue } from "./queue/queue.js";
import { withDeadline } from "./with-deadline.js";

/** The actions of each event that can lead to a job. A push has none. */
export const handledEvents: Readonly<Record<string, readonly (string | null)[]>> = {
  pull_request: ["opened", "reopened", "synchronize", "edited"],
  merge_group: ["checks_requested"],
  push: [null],
  check_run: ["rerequested"],
  check_suite: ["rerequested"],
  pull_request_review_comment: ["created", "edited", "deleted"],
  issue_comment: ["created", "edited", "deleted"],
};

/** Past this, the webhook is refused, which lets it be recovered, instead of being left to time out. */
const storeDeadlineMs = 900;

const originSchema = z.object({
  installation: z.object({ id: z.number() }),
  repository: z.object({
    id: z.number(),
    name: z.string(),
    owner: z.object({ login: z.string() }),
    default_branch: z.string().optional(),
  }),
});

const checkRunEvent = z.object({
  check_run: z.object({ name: z.string().optional(), head_sha: commitId, external_id: z.string().nullable() }),
});

const checkSuiteEvent = z.object({
  check_suite: z.object({
    head_sha: commitId,
    head_branch: z.string().nullish(),
    before: commitId.nullish(),
    pull_requests: z.array(z.object({ number: z.number(), base: z.object({ repo: z.object({ id: z.number() }) }) })),
  }),
});

/** Answers a webhook once its job is stored, and asks GitHub nothing before. */
export function receiveWebhooks(probot: Probot, queue: JobQueue, metrics: Metrics, log: Logger): void {
  probot.onAny(async ({ id, name: event, payload }) => {
    try {
      const job = jobOfEvent(id, event, payload);
      if (job) await withDeadline(storeDeadlineMs, "The queue did not answer", queue.add(job));
      metrics.webhooks.inc({ event, result: job ? "queued" : "ignored" });
      log.debug({ job: id, event, queued: job !== undefined }, "Received a webhook");
    } catch (error) {
      metrics.webhooks.inc({ event, result: "failed" });
      throw error;
    }
  });
}

function jobOfEvent(id: string, event: string, payload: unknown): Job | undefined {
  const { action = null } = z.object({ action: z.string().optional() }).parse(payload);
  if (!handledEvents[event]?.includes(action)) return undefined;
  const { installation, repository } = originSchema.parse(payload);
  const job = (task: object): Job =>
    jobSchema.parse({
      version: 1,
      id,
      receivedAt: Date.now(),
      installation: installation.id,
      repository: { id: repository.id, owner: repository.owner.login, name: repository.name },
      ...task,
    });

  if (commentEvents.includes(event)) {
    const comment = readCommentEvent(payload);
    return comment?.hasCommand ? job({ task: "reply", number: comment.number }) : undefined;
  }
  if (event === "check_run") {
    // The event lists no pull request for a fork, so the run itself remembers what it was about.
    const { name, external_id, head_sha } = checkRunEvent.parse(payload).check_run;
    const subject = decodeExternalId(external_id, head_sha);
    return subject && job({ task: kindOfCheckNamed(name) === "own" ? "check" : "dependents", subject, fresh: true });
  }
  if (event === "check_suite") {
    const { head_sha: head, head_branch, before, pull_requests } = checkSuiteEvent.parse(payload).check_suite;
    const otherwise: Subject[] = pull_requests
      .filter(({ base }) => base.repo.id === repository.id)
      .map(({ number }) => ({ kind: "pull", number, head }));
    if (head_branch === repository.default_branch) otherwise.push({ kind: "push", head, base: before ?? noCommit });
    return job({ task: "rerun-suite", head, otherwise });
  }
  const request = requestOfEvent(event, payload);
  return request && job({ task: "check", ...request });
}
