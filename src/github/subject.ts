import { z } from "zod";

export const commitId = z.string().regex(/^[0-9a-f]{40}$/);

/** What one check is about. Queued jobs store it, so fields may be added but never changed. */
export const subjectSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("pull"),
    head: commitId,
    number: z.int().positive(),
    /** When the event's pull request was last updated, to tell a lagging API from a newer push. */
    updatedAt: z.string().optional(),
    /** The event says that its base branch was changed. */
    retargeted: z.boolean().optional(),
  }),
  z.object({
    kind: z.literal("merge-group"),
    head: commitId,
    /** The entry ahead of it in the queue, or else the tip of `target`. */
    base: commitId,
    ref: z.string().optional(),
    /** The branch that it will be merged into. */
    target: z.string().optional(),
  }),
  z.object({ kind: z.literal("push"), head: commitId, base: commitId }),
]);

export type Subject = z.infer<typeof subjectSchema>;
export type MergeGroupSubject = Extract<Subject, { kind: "merge-group" }>;
export type PullSubject = Extract<Subject, { kind: "pull" }>;

/** What Git's hooks and GitHub's events give for a branch that does not exist. */
export const noCommit = "0".repeat(40);

const longestExternalId = 255;

/** A check run's `external_id`: enough to run it again, and the delivery that asked for it. */
export function encodeExternalId(subject: Subject, delivery: string): string {
  const id = `${externalIdPrefix(subject)}${delivery}`;
  const withTarget = subject.kind === "merge-group" && subject.target ? `${id}/${subject.target}` : id;
  return withTarget.length <= longestExternalId ? withTarget : id;
}

/** Shared by all the runs of one subject. */
export function externalIdPrefix(subject: Subject): string {
  return `bindwatch/v1/${subject.kind}/${subject.kind === "pull" ? subject.number : subject.base}/`;
}

export function decodeExternalId(externalId: string | null, head: string): Subject | undefined {
  const [, kind, detail, target] = /^bindwatch\/v1\/([a-z-]+)\/(\w+)\/[^/]*(?:\/(.+))?/.exec(externalId ?? "") ?? [];
  return subjectSchema.safeParse({ kind, head, number: Number(detail), base: detail, target }).data;
}
