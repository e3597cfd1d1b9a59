import { z } from "zod";
import { commitId, subjectSchema } from "../../github/subject.js";

const common = {
  version: z.literal(1),
  /** The webhook's delivery id, which a redelivery repeats. */
  id: z.string().regex(/^[\w-]{1,100}$/),
  receivedAt: z.number(),
  installation: z.int().positive(),
  repository: z.object({ id: z.int().positive(), owner: z.string(), name: z.string() }),
};

/** Jobs outlive the release that queued them: add optional fields freely, and a new `version` for anything else. */
export const jobSchema = z.discriminatedUnion("task", [
  z.object({ ...common, task: z.literal("check"), subject: subjectSchema, fresh: z.boolean() }),
  z.object({
    ...common,
    task: z.literal("rerun-suite"),
    head: commitId,
    /** What to check if the suite holds no run of ours to repeat. */
    otherwise: z.array(subjectSchema),
  }),
]);

export type Job = z.infer<typeof jobSchema>;
export type CheckJob = Extract<Job, { task: "check" }>;

/** Jobs of one lane write to the same comments or check runs, so they never run at once. */
export function laneOf(job: Job): string {
  if (job.task === "rerun-suite") return `${job.repository.id}/suite/${job.head}`;
  const { subject } = job;
  return `${job.repository.id}/${subject.kind}/${subject.kind === "pull" ? subject.number : subject.head}`;
}
