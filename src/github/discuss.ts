import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../findings/report.js";
import { reportFails } from "../findings/severity.js";
import type { Change } from "./analyse-change.js";
import { assertStillWanted, Superseded } from "./comparison.js";
import type { CheckContext } from "./context.js";
import { type PullComments, readComments } from "./conversation/comments.js";
import { Conversation } from "./conversation/conversation.js";
import { describeFault, isRefusal, RateLimitError, statusOf } from "./errors.js";
import { linkMaker } from "./permalinks.js";
import { applyReplies, pullsBroughtBy } from "./replies/acceptance.js";

export interface Discussed {
  readonly report: Report;
  /** Why the comments are not up to date, or were not read, if trying later may help. */
  readonly commentFault?: unknown;
}

const attemptsInPlace = 3;

/**
 * Applies the replies that accept findings, and brings a pull request's comments up to date. Trouble with that costs a
 * note, and never the verdict.
 */
export async function discuss(context: CheckContext, change: Change, analysed: Report): Promise<Discussed> {
  const { subject, config } = change;
  let judged: Report | undefined;
  const talk = async (): Promise<Report> => {
    if (subject.kind !== "pull") return withRepliesOfMerged(context, change, analysed);
    const { repository, author } = context;
    await assertStillWanted(repository, subject);
    const read = (): Promise<PullComments> =>
      readComments(repository, subject.number, author, { head: subject.head, findings: analysed.findings });
    const comments = await read();
    judged = await applyReplies(repository, comments, analysed);
    const link = linkMaker({ repositoryUrl: repository.url, comparison: change.comparison });
    const files = await change.lister.list(change.comparison.result);
    await new Conversation(context, { pull: subject, report: judged, files, link, read }).update(comments);
    return judged;
  };

  for (let attempt = 1; ; attempt++) {
    try {
      return { report: await talk() };
    } catch (error) {
      context.signal.throwIfAborted();
      if (error instanceof Superseded) throw error;
      if (!(error instanceof RateLimitError) && !isRefusal(error) && attempt < attemptsInPlace) {
        // Not at once, because GitHub may still be carrying out a write that it did not answer.
        await sleep(context.pollDelayMs * 2 ** attempt, undefined, { signal: context.signal });
        continue;
      }
      const isForbidden = statusOf(error) === 403;
      // A reply that was not read may be all that stands between this change and a pass.
      const hangsOnReplies = !judged && reportFails(analysed, config.failOn, config.dependentsFailOn);
      if (hangsOnReplies && context.insists && !isForbidden) throw error;
      const report = judged ?? analysed;
      const notes = [noteOn(error, subject.kind === "pull", judged !== undefined), ...report.notes];
      return { report: { ...report, notes }, commentFault: isForbidden ? undefined : error };
    }
  }
}

async function withRepliesOfMerged(context: CheckContext, { comparison }: Change, analysed: Report): Promise<Report> {
  const { repository, author } = context;
  const isSettled = ({ findings }: Report): boolean => findings.every(({ confidence }) => confidence !== "certain");
  let report = analysed;
  if (isSettled(report)) return report;
  for await (const number of pullsBroughtBy(repository, comparison)) {
    report = await applyReplies(repository, await readComments(repository, number, author), report);
    if (isSettled(report)) break;
  }
  return report;
}

function noteOn(error: unknown, isPull: boolean, wereRead: boolean): string {
  if (isPull && statusOf(error) === 403) {
    return "No comments were posted, because the token may not write to this pull request, or it is locked.";
  }
  const because = `because ${describeFault(error)}`;
  if (!isPull) return `Replies that may accept findings could not be read, ${because}.`;
  const what = wereRead ? "brought up to date" : "read or brought up to date";
  return `The comments on the pull request could not be ${what}, ${because}. The whole report is here.`;
}
