import { z } from "zod";
import type { Repository } from "../client.js";
import { readMarker } from "../conversation/markers.js";
import type { PullSubject } from "../subject.js";
import { readCommands } from "./command.js";

export const commentEvents: readonly string[] = ["pull_request_review_comment", "issue_comment"];

const commentEvent = z.object({
  comment: z.object({ body: z.string().nullish() }),
  changes: z.object({ body: z.object({ from: z.string() }).optional() }).optional(),
  pull_request: z.object({ number: z.int().positive() }).optional(),
  issue: z.object({ number: z.int().positive(), pull_request: z.object({}).nullish() }).optional(),
});

/** The pull request on which a comment was made, edited or deleted, and whether that gives or takes back a command. */
export function readCommentEvent(payload: unknown): { number: number; hasCommand: boolean } | undefined {
  const { comment, changes, pull_request, issue } = commentEvent.parse(payload);
  const number = pull_request?.number ?? (issue?.pull_request ? issue.number : undefined);
  const bodies = [comment.body ?? "", changes?.body?.from ?? ""];
  const hasCommand = bodies.some((body) => !readMarker(body) && readCommands(body).length > 0);
  return number === undefined ? undefined : { number, hasCommand };
}

/** As it is now; undefined if it is closed. */
export async function openPull({ octokit, name }: Repository, number: number): Promise<PullSubject | undefined> {
  const { data } = await octokit.rest.pulls.get({ ...name, pull_number: number });
  return data.state === "open" ? { kind: "pull", number, head: data.head.sha, updatedAt: data.updated_at } : undefined;
}
