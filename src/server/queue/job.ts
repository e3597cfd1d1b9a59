import { createHash } from "node:crypto";
import { z } from "zod";
import { commitId, subjectSchema } from "../../github/subject.js";

const longestId = 100;
const common = {
  version: z.literal(1),
  /** The webhook's delivery id, which a redelivery repeats. */
  id: z
    .string()
    .regex(/^[\w-]+$/)
    .max(longestId),
  receivedAt: z.number(),
  installation: z.int().positive(),
  repository: z.object({ id: z.int().positive(), owner: z.string(), name: z.string() }),
};

/** Jobs outlive the release that queued them: add tasks and optional fields freely, and a new `version` for anything else. */
export const jobSchema = z.discriminatedUnion("task", [
  z.object({ ...common, task: z.literal("check"), subject: subjectSchema, fresh: z.boolean() }),
  z.object({
    ...common,
    task: z.literal("rerun-suite"),
    head: commitId,
    /** What to check if the suite holds no run of ours to repeat. */
    otherwise: z.array(subjectSchema),
  }),
  z.object({ ...common, task: z.literal("reply"), number: z.int().positive() }),
  z.object({ ...common, task: z.literal("dependents"), subject: subjectSchema, fresh: z.boolean() }),
  z.object({
    ...common,
    task: z.literal("dependent"),
    subject: subjectSchema,
    base: commitId,
    result: commitId,
    where: z.string(),
  }),
]);

export type Job = z.infer<typeof jobSchema>;

/** The common part of a job that another queues. Its id is the same each time, so queueing it twice does no harm. */
export function followingJob(job: Job, suffix: string): Pick<Job, keyof typeof common> {
  const { version, receivedAt, installation, repository } = job;
  const id = `${job.id}-${suffix}`;
  const shortId = id.length <= longestId ? id : createHash("sha256").update(id).digest("hex");
  return { version, id: shortId, receivedAt, installation, repository };
}

/** Jobs of one lane write to the same comments or check runs, so they never run at once. */
export function laneOf(job: Job): string {
  if (job.task === "rerun-suite") return `${job.repository.id}/suite/${job.head}`;
  if (job.task === "reply" || job.task === "dependent") return `${job.repository.id}/job/${job.id}`;
  const { subject } = job;
  const lane = `${job.repository.id}/${subject.kind}/${subject.kind === "pull" ? subject.number : subject.head}`;
  return job.task === "dependents" ? `${lane}/dependents` : lane;
}
