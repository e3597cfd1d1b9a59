import { checkChange } from "../../github/check-change.js";
import { hasDependents } from "../../github/check-dependents.js";
import { listCheckRuns } from "../../github/check-run.js";
import { readConfig } from "../../github/read-config.js";
import { openPull } from "../../github/replies/events.js";
import { decodeExternalId, externalIdPrefix } from "../../github/subject.js";
import { followingJob } from "../queue/job.js";
import type { Turn, TurnResult } from "../turn.js";
import { publishCheck } from "./publish-check.js";

export async function check(turn: Turn<"check">): Promise<TurnResult> {
  const { job, repository, queue } = turn;
  const { subject, fresh } = job;
  const config = await readConfig(repository);
  return publishCheck(turn, {
    kind: "own",
    judge: config && ((context) => checkChange(context, subject, config)),
    async afterVerdict(): Promise<void> {
      if (hasDependents(config))
        await queue.add({ ...followingJob(job, "dependents"), task: "dependents", subject, fresh });
    },
  });
}

/** Queues a job for each subject, so that each runs in its own lane. */
export async function rerunSuite({ job, repository, settings, queue }: Turn<"rerun-suite">): Promise<undefined> {
  const runs = await listCheckRuns(repository, job.head, settings.appId, "own");
  const earlier = runs.reverse().flatMap(({ external_id }) => decodeExternalId(external_id, job.head) ?? []);
  const subjects = new Map((earlier.length > 0 ? earlier : job.otherwise).map((s) => [externalIdPrefix(s), s]));
  for (const [index, subject] of [...subjects.values()].entries()) {
    await queue.add({ ...followingJob(job, String(index)), task: "check", subject, fresh: true });
  }
}

/** Every check reads the replies, so a new one needs only another check of the pull request as it is now. */
export async function heedReply({ job, repository, queue }: Turn<"reply">): Promise<undefined> {
  const subject = await openPull(repository, job.number);
  if (subject) await queue.add({ ...followingJob(job, "check"), task: "check", subject, fresh: false });
}
