import type { Finding } from "../../findings/report.js";
import type { Repository } from "../client.js";
import { codesOf } from "../replies/command.js";
import { type Marker, readMarker, topicOf } from "./markers.js";
import { type CommentRecord, firstShown, readRecord } from "./record.js";

export interface Comment {
  readonly id: number;
  readonly login: string | undefined;
  readonly body: string;
}

/** A thread or a summary of ours. */
export interface OwnComment extends Comment, Marker {
  /** Without the marker and the record. */
  readonly text: string;
  readonly record: CommentRecord;
  /** For a summary, all that was said on the pull request after it. */
  readonly replies: readonly Comment[];
  /** Where a thread is now. It has no line once that has been edited. */
  readonly anchor?: { readonly path: string; readonly line?: number; readonly side?: string };
}

export interface PullComments {
  readonly number: number;
  readonly own: ReadonlyMap<string, OwnComment>;
  /** In threads or not. */
  readonly others: readonly Comment[];
}

/** What the pull request's head is known to have. */
export interface HeadFindings {
  readonly head: string;
  readonly findings: readonly Finding[];
}

interface Listed {
  readonly id: number | bigint;
  readonly body?: string;
  readonly user: { readonly login: string } | null;
}

/** `author` is the login that our token comments as. */
export async function readComments(
  { octokit, name }: Repository,
  number: number,
  author: string,
  current?: HeadFindings,
): Promise<PullComments> {
  const page = { ...name, per_page: 100 };
  const inThreads = await octokit.paginate(octokit.rest.pulls.listReviewComments, { ...page, pull_number: number });
  const general = await octokit.paginate(octokit.rest.issues.listComments, { ...page, issue_number: number });

  const plain = ({ id, user, body = "" }: Listed): Comment => ({ id: Number(id), login: user?.login, body });
  const markerOf = ({ user, body = "" }: Listed): ReturnType<typeof readMarker> =>
    user?.login === author ? readMarker(body) : undefined;
  const own = new Map<string, OwnComment>();
  const note = (listed: Listed, replies: () => Listed[], anchor?: OwnComment["anchor"]): void => {
    const marker = markerOf(listed);
    if (!marker || own.has(marker.topic)) return;
    const { text, record = recordOfOlder(marker, current) } = readRecord(marker.text);
    const byOthers = replies().filter((reply) => !markerOf(reply));
    own.set(marker.topic, { ...plain(listed), ...marker, text, record, replies: byOthers.map(plain), anchor });
  };
  for (const root of inThreads.filter(({ in_reply_to_id }) => !in_reply_to_id)) {
    note(root, () => inThreads.filter(({ in_reply_to_id }) => in_reply_to_id === root.id), root);
  }
  for (const comment of general) note(comment, () => general.filter(({ id }) => id > comment.id));
  return { number, own, others: [...inThreads, ...general].filter((comment) => !markerOf(comment)).map(plain) };
}

/** A thread from before records were kept shows today's targets if it was written for today's head, which it links. */
function recordOfOlder({ topic, state, text }: Marker & { text: string }, current?: HeadFindings): CommentRecord {
  if (state !== "open" || !current || !text.includes(current.head)) return { shown: [] };
  return { shown: firstShown(codesOf(current.findings.filter(({ causeId }) => topicOf(causeId) === topic))) };
}
