import { type CauseGroup, groupByCause } from "../../findings/causes.js";
import type { Report } from "../../findings/report.js";
import type { LinkMaker } from "../../reporters/markdown/cause.js";
import { count } from "../../reporters/wording.js";
import type { Repository } from "../client.js";
import type { CheckContext } from "../context.js";
import { unlessRefused } from "../errors.js";
import type { PullSubject } from "../subject.js";
import { type Anchor, PullDiff } from "./anchors.js";
import { goneBody, summaryBody, threadBody } from "./bodies.js";
import { type Marker, readMarker, summaryTopic, topicOf } from "./markers.js";

/** More would bury the review, and strain GitHub's limit on creating content. The rest go in the summary comment. */
const maxOpenThreads = 20;

interface Comment {
  readonly id: number | bigint;
  readonly body?: string;
  readonly user: { readonly login: string } | null;
}

type Own<T extends Comment> = T & Marker & { readonly text: string };

interface NewThread {
  readonly group: CauseGroup;
  readonly anchor: Anchor;
}

/**
 * Makes a pull request's comments say what a report says. It works from what is there, so running it again, or after
 * it was interrupted, adds nothing twice. It deletes nothing, because people may have replied.
 */
export class Conversation {
  private readonly repository: Repository;

  constructor(
    private readonly context: CheckContext,
    private readonly pull: PullSubject,
    private readonly link: LinkMaker,
  ) {
    this.repository = context.repository;
  }

  async update(report: Report): Promise<void> {
    const groups = groupByCause(report.findings.filter(({ confidence }) => confidence === "certain"));
    const causes = groups.map(({ cause }) => cause);
    const [threads, diff] = await Promise.all([
      this.listThreads(),
      PullDiff.read(this.repository, this.pull.number, causes),
    ]);

    const threadless: CauseGroup[] = [];
    for (const group of groups) {
      const thread = threads.get(topicOf(group.causeId));
      threads.delete(topicOf(group.causeId));
      if (!thread) {
        threadless.push(group);
        continue;
      }
      const anchor = diff.anchorOf(group.cause);
      const isStillThere = thread.path === anchor?.path && thread.line === anchor.line && thread.side === anchor.side;
      await this.editThread(thread, threadBody(group, isStillThere ? anchor : undefined, this.link));
    }

    const accepted = new Set(report.accepted.map(({ causeId }) => topicOf(causeId)));
    for (const thread of threads.values()) {
      if (thread.state === "gone") continue;
      await this.editThread(thread, goneBody(thread.topic, thread.text, this.pull.head, accepted.has(thread.topic)));
    }

    const room = Math.max(0, maxOpenThreads - (groups.length - threadless.length));
    const anchored = threadless.flatMap((group) => {
      const anchor = diff.anchorOf(group.cause);
      return anchor ? [{ group, anchor }] : [];
    });
    const posted = await this.startThreads(anchored.slice(0, room));
    await this.updateSummary(threadless.filter((group) => !posted.has(group)));
  }

  /** Gives the causes that now have a thread. */
  private async startThreads(threads: readonly NewThread[]): Promise<Set<CauseGroup>> {
    if (threads.length === 0) return new Set();
    this.context.assertMayComment?.();
    const { octokit, name } = this.repository;
    const target = { ...name, pull_number: this.pull.number, commit_id: this.pull.head };
    const commentOf = ({ group, anchor }: NewThread): Omit<Anchor, "text"> & { body: string } => {
      const { path, line, side } = anchor;
      return { path, line, side, body: threadBody(group, anchor, this.link) };
    };
    const body = `bindwatch found ${count(threads.length, "change")} that may make code mean something other than its author intended.`;
    const review = { ...target, event: "COMMENT", body, comments: threads.map(commentOf) } as const;
    if (await unlessRefused([422], octokit.rest.pulls.createReview(review))) {
      return new Set(threads.map(({ group }) => group));
    }

    // One anchor that GitHub dislikes fails the whole review, and part of it may have been posted all the same.
    const survivors = await this.listThreads();
    const posted = new Set<CauseGroup>();
    for (const thread of threads) {
      const isPosted =
        survivors.has(topicOf(thread.group.causeId)) ||
        (await unlessRefused([422], octokit.rest.pulls.createReviewComment({ ...target, ...commentOf(thread) })));
      if (isPosted) posted.add(thread.group);
    }
    return posted;
  }

  private async updateSummary(groups: readonly CauseGroup[]): Promise<void> {
    const { octokit, name } = this.repository;
    const issue = { ...name, issue_number: this.pull.number };
    const comments = await octokit.paginate(octokit.rest.issues.listComments, { ...issue, per_page: 100 });
    const existing = this.ownByTopic(comments).get(summaryTopic);
    const gone = existing?.state === "open" ? goneBody(summaryTopic, existing.text, this.pull.head, false) : undefined;
    const body = groups.length > 0 ? summaryBody(groups, this.link) : gone;
    if (body === undefined || body === existing?.body) return;
    if (existing) await octokit.rest.issues.updateComment({ ...name, comment_id: Number(existing.id), body });
    else {
      this.context.assertMayComment?.();
      await octokit.rest.issues.createComment({ ...issue, body });
    }
  }

  private async listThreads(): Promise<Map<string, Own<Comment & { path: string; line?: number; side?: string }>>> {
    const { octokit, name } = this.repository;
    const query = { ...name, pull_number: this.pull.number, per_page: 100 };
    const comments = await octokit.paginate(octokit.rest.pulls.listReviewComments, query);
    return this.ownByTopic(comments.filter(({ in_reply_to_id }) => !in_reply_to_id));
  }

  private async editThread(thread: Comment, body: string): Promise<void> {
    if (body === thread.body) return;
    const { octokit, name } = this.repository;
    await octokit.rest.pulls.updateReviewComment({ ...name, comment_id: Number(thread.id), body });
  }

  private ownByTopic<T extends Comment>(comments: readonly T[]): Map<string, Own<T>> {
    const own = new Map<string, Own<T>>();
    for (const comment of comments) {
      const marker = comment.user?.login === this.context.author ? readMarker(comment.body ?? "") : undefined;
      if (marker && !own.has(marker.topic)) own.set(marker.topic, { ...comment, ...marker });
    }
    return own;
  }
}
