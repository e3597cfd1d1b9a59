import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../findings/report.js";
import type { Change } from "./analyse-change.js";
import { assertStillWanted, Superseded } from "./comparison.js";
import type { CheckContext } from "./context.js";
import { Conversation } from "./conversation/conversation.js";
import { describeFault, isRefusal, RateLimitError, statusOf } from "./errors.js";
import { linkMaker } from "./permalinks.js";

export interface Discussed {
  readonly report: Report;
  /** Why the comments are not up to date, if trying later may help. */
  readonly commentFault?: unknown;
}

const attemptsInPlace = 3;

/** Brings a pull request's comments up to date. Trouble with them costs a note, and never the verdict. */
export async function discuss(context: CheckContext, change: Change, report: Report): Promise<Discussed> {
  const { subject, comparison } = change;
  if (subject.kind !== "pull") return { report };
  const noted = (note: string): Report => ({ ...report, notes: [note, ...report.notes] });
  const link = linkMaker({ repositoryUrl: context.repository.url, comparison });
  for (let attempt = 1; ; attempt++) {
    try {
      await assertStillWanted(context.repository, subject);
      await new Conversation(context, subject, link).update(report);
      return { report };
    } catch (error) {
      context.signal.throwIfAborted();
      if (error instanceof Superseded) throw error;
      if (statusOf(error) === 403) {
        const note = "No comments were posted, because the token may not write to this pull request, or it is locked.";
        return { report: noted(note) };
      }
      if (error instanceof RateLimitError || isRefusal(error) || attempt === attemptsInPlace) {
        const note = `The comments on the pull request could not be brought up to date, because ${describeFault(error)}. The whole report is here.`;
        return { report: noted(note), commentFault: error };
      }
      // Not at once, because GitHub may still be carrying out a write that it did not answer.
      await sleep(context.pollDelayMs * 2 ** attempt, undefined, { signal: context.signal });
    }
  }
}
