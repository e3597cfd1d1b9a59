import { type CauseGroup, groupByCause } from "../../findings/causes.js";
import type { Report } from "../../findings/report.js";
import type { LinkMaker } from "../../reporters/markdown/cause.js";
import { count } from "../../reporters/wording.js";
import type { Listing } from "../contents/listing.js";
import type { CheckContext } from "../context.js";
import { unlessRefused } from "../errors.js";
import { codesOf } from "../replies/command.js";
import type { PullSubject } from "../subject.js";
import { type Anchor, PullDiff } from "./anchors.js";
import { goneText, summaryText, threadText, undecidedText } from "./bodies.js";
import type { OwnComment, PullComments } from "./comments.js";
import { dependentsPrefix, type Marker, summaryTopic, topicOf, withMarker } from "./markers.js";
import { type CommentRecord, codesShownNow, firstShown, isPending, nextShown, withRecord } from "./record.js";
import { gapHiding, placesOf } from "./undecided.js";

/** More would bury the review, and strain GitHub's limit on creating content. The rest go in the summary comment. */
const maxOpenThreads = 20;

export interface Matter {
  readonly pull: PullSubject;
  /** That of the library's own code, or that of its dependents. Each has comments of its own. */
  readonly report: Report;
  /** Of what was analysed. */
  readonly files: Listing;
  readonly link: LinkMaker;
  /** Lists the comments again. */
  readonly read: () => Promise<PullComments>;
}

/** What a comment is to say. */
interface Content {
  readonly state: Marker["state"];
  readonly text: string;
  readonly codes: readonly string[];
  readonly places: CommentRecord["places"];
}

interface NewThread {
  readonly group: CauseGroup;
  readonly anchor: Anchor;
}

/**
 * Makes a pull request's comments say what a report says. It works from what is there, so running it again, or after
 * it was interrupted, adds nothing twice. It deletes nothing, because people may have replied.
 */
export class Conversation {
  private readonly prefix: string;
  /** Notices and possible findings are only listed in the check. */
  private readonly groups: readonly CauseGroup[];
  /** Of comments that have come to show new targets. */
  private readonly pending = new Map<string, Content>();

  constructor(
    private readonly context: CheckContext,
    private readonly matter: Matter,
  ) {
    this.prefix = matter.report.dependents ? dependentsPrefix : "";
    const certain = matter.report.findings.filter(({ confidence }) => confidence === "certain");
    this.groups = groupByCause(certain).filter(({ severity }) => severity !== "notice");
  }

  async update({ own }: PullComments): Promise<void> {
    const { groups } = this;
    const causes = groups.map(({ cause }) => cause);
    const diff = await PullDiff.read(this.context.repository, this.matter.pull.number, causes);
    const threads = new Map([...own].filter(([topic, { anchor }]) => anchor && this.isOurs(topic)));

    const threadless: CauseGroup[] = [];
    for (const group of groups) {
      const thread = threads.get(this.topicFor(group));
      threads.delete(this.topicFor(group));
      if (!thread) {
        threadless.push(group);
        continue;
      }
      const [anchor, now] = [diff.anchorOf(group.cause), thread.anchor];
      const isStillThere = now?.path === anchor?.path && now?.line === anchor?.line && now?.side === anchor?.side;
      await this.edit(thread, this.threadContent(group, isStillThere ? anchor : undefined));
    }
    for (const thread of threads.values()) {
      if (thread.state === "open") await this.edit(thread, this.withoutFindings(thread));
    }

    const room = Math.max(0, maxOpenThreads - (groups.length - threadless.length));
    const anchored = threadless.flatMap((group) => {
      const anchor = diff.anchorOf(group.cause);
      return anchor ? [{ group, anchor }] : [];
    });
    const posted = await this.startThreads(anchored.slice(0, room));
    const rest = threadless.filter((group) => !posted.has(group));
    await this.updateSummary(own.get(this.prefix + summaryTopic), rest);
    await this.settleRecords();
  }

  /** Gives the causes that now have a thread. */
  private async startThreads(threads: readonly NewThread[]): Promise<Set<CauseGroup>> {
    if (threads.length === 0) return new Set();
    this.context.assertMayComment?.();
    const { octokit, name } = this.context.repository;
    const { pull, read } = this.matter;
    const target = { ...name, pull_number: pull.number, commit_id: pull.head };
    const commentOf = ({ group, anchor }: NewThread): Omit<Anchor, "text"> & { body: string } => {
      const { path, line, side } = anchor;
      return { path, line, side, body: firstBody(this.topicFor(group), this.threadContent(group, anchor)) };
    };
    const code = this.prefix ? "code in a dependent" : "code";
    const body = `bindwatch found ${count(threads.length, "change")} that may make ${code} mean something other than its author intended.`;
    const review = { ...target, event: "COMMENT", body, comments: threads.map(commentOf) } as const;
    if (await unlessRefused([422], octokit.rest.pulls.createReview(review))) {
      return new Set(threads.map(({ group }) => group));
    }

    // One anchor that GitHub dislikes fails the whole review, and part of it may have been posted all the same.
    const survivors = (await read()).own;
    const posted = new Set<CauseGroup>();
    for (const thread of threads) {
      const isPosted =
        survivors.has(this.topicFor(thread.group)) ||
        (await unlessRefused([422], octokit.rest.pulls.createReviewComment({ ...target, ...commentOf(thread) })));
      if (isPosted) posted.add(thread.group);
    }
    return posted;
  }

  private async updateSummary(existing: OwnComment | undefined, groups: readonly CauseGroup[]): Promise<void> {
    const { pull, report, link } = this.matter;
    const open = existing?.state === "open" ? existing : undefined;
    if (groups.length === 0) return open && this.edit(open, this.withoutFindings(open));

    const undecided = open?.record.places ? this.undecidedCauses(open) : [];
    const content = this.contentOf(groups, summaryText(groups, report, link, undecided.length));
    const kept = Object.entries(open?.record.places ?? {}).filter(([topic]) =>
      undecided.some((it) => it.topic === topic),
    );
    if (existing)
      return this.edit(existing, { ...content, places: { ...content.places, ...Object.fromEntries(kept) } });
    this.context.assertMayComment?.();
    const { octokit, name } = this.context.repository;
    const body = firstBody(this.prefix + summaryTopic, content);
    await octokit.rest.issues.createComment({ ...name, issue_number: pull.number, body });
  }

  private threadContent(group: CauseGroup, anchor: Anchor | undefined): Content {
    return this.contentOf([group], threadText(group, anchor, this.matter.report, this.matter.link));
  }

  private contentOf(groups: readonly CauseGroup[], text: string): Content {
    const places = groups.map((group) => [topicOf(group.causeId), placesOf(group, this.matter.report)]);
    const codes = codesOf(groups.flatMap(({ findings }) => findings));
    return { state: "open", text, codes, places: Object.fromEntries(places) };
  }

  /** For an open comment of which the report has nothing left to say. */
  private withoutFindings(comment: OwnComment): Content {
    const { text, record } = comment;
    const { pull, report } = this.matter;
    const accepted = new Set(report.accepted.map(({ causeId }) => topicOf(causeId)));
    const [undecided] = this.undecidedCauses(comment);
    if (undecided) {
      const codes = codesShownNow(record);
      return { state: "open", text: undecidedText(text, pull.head, undecided.gap), codes, places: record.places };
    }
    const wasAccepted = this.causesOf(comment).every((topic) => accepted.has(topic));
    return { state: "gone", text: goneText(text, pull.head, wasAccepted), codes: [], places: undefined };
  }

  /** Those of a comment's causes that are neither certain now nor surely gone. `gap` is what was not analysed. */
  private undecidedCauses(comment: OwnComment): { topic: string; gap?: string }[] {
    const { report, files } = this.matter;
    return this.causesOf(comment).flatMap((topic) => {
      const isOfIt = ({ causeId }: { causeId: string }): boolean => topicOf(causeId) === topic;
      if (this.groups.some(isOfIt)) return [];
      const left = report.findings.filter(isOfIt);
      if (left.some(({ confidence, severity }) => confidence === "possible" && severity !== "notice"))
        return [{ topic }];
      if (left.length > 0 || report.accepted.some(isOfIt)) return [];
      const gap = gapHiding(comment.record.places?.[topic], report, files);
      return gap === undefined ? [] : [{ topic, gap }];
    });
  }

  private causesOf({ topic, record }: OwnComment): string[] {
    return record.places ? Object.keys(record.places) : [topic.slice(this.prefix.length)];
  }

  private async edit(comment: OwnComment, content: Content): Promise<void> {
    const { id, topic, anchor, replies } = comment;
    const { state, text, codes, places } = content;
    const record = { shown: nextShown(comment.record, codes, replies.at(-1)?.id ?? 0), places };
    if (isPending(record)) this.pending.set(topic, content);
    const body = withMarker({ topic, state }, withRecord(record, text));
    if (body === comment.body) return;
    const { octokit, name } = this.context.repository;
    if (anchor) await octokit.rest.pulls.updateReviewComment({ ...name, comment_id: id, body });
    else await octokit.rest.issues.updateComment({ ...name, comment_id: id, body });
  }

  /** Only a look after an edit tells which replies came before it, and so cannot have meant its new targets. */
  private async settleRecords(): Promise<void> {
    if (this.pending.size === 0) return;
    for (const comment of (await this.matter.read()).own.values()) {
      const content = this.pending.get(comment.topic);
      if (content) await this.edit(comment, content);
    }
  }

  private topicFor({ causeId }: CauseGroup): string {
    return this.prefix + topicOf(causeId);
  }

  private isOurs(topic: string): boolean {
    return topic.startsWith(dependentsPrefix) === (this.prefix === dependentsPrefix);
  }
}

function firstBody(topic: string, { state, text, codes, places }: Content): string {
  return withMarker({ topic, state }, withRecord({ shown: firstShown(codes), places }, text));
}
