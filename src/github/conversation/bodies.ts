import type { CauseGroup } from "../../findings/causes.js";
import { emptyReport, type Report } from "../../findings/report.js";
import { causeMarkdown, type LinkMaker } from "../../reporters/markdown/cause.js";
import { code, codeBlock } from "../../reporters/markdown/escape.js";
import { reportMarkdown } from "../../reporters/markdown/report.js";
import { printable, truncate } from "../../reporters/printable.js";
import { acceptMarker, count } from "../../reporters/wording.js";
import { isDSource } from "../../trees/relevance.js";
import { summaryAdvice, threadAdvice } from "../replies/advice.js";
import type { Anchor } from "./anchors.js";

/** Under GitHub's 65,536 characters by enough for the record, a suggestion, and marking the comment as gone. */
const maxLength = 42_000;
const maxSuggestionLength = 2000;
const undecidedHeading = "**Still open**";

/** `anchor` is the line that the thread hangs on, if that is still the line to blame. */
export function threadText(group: CauseGroup, anchor: Anchor | undefined, report: Report, link: LinkMaker): string {
  const fixBlock = anchor && fixSuggestion(group, anchor);
  const isStale = group.findings.some(({ staleMarker }) => staleMarker);
  const acceptBlock = anchor && !fixBlock && !isStale ? acceptSuggestion(anchor) : undefined;
  const options = { link, maxLength, atCause: anchor !== undefined, fixBlock, dependents: report.dependents };
  return [causeMarkdown(group, options), ...(acceptBlock ? [acceptBlock] : []), threadAdvice].join("\n\n");
}

/** For the causes that have no thread. `undecided` counts those that it had, and that may still hold. */
export function summaryText(
  groups: readonly CauseGroup[],
  { dependents }: Report,
  link: LinkMaker,
  undecided: number,
): string {
  const report = { ...emptyReport, findings: groups.flatMap((group) => group.findings), dependents };
  const earlier =
    undecided > 0 ? `${count(undecided, "earlier cause")} could not be decided, and may still hold.\n\n` : "";
  const footer = "<sub>These could not be attached to a line of the diff.</sub>";
  return `${reportMarkdown(report, { link, maxLength })}\n${earlier}${summaryAdvice}\n\n${footer}`;
}

/** The comment is kept, folded, because replies refer to it. */
export function goneText(text: string, head: string, wasAccepted: boolean): string {
  const heading = `**${wasAccepted ? "Accepted" : "No longer reported"}** as of ${code(head.slice(0, 7))}.`;
  return `${heading}\n\n<details><summary>The earlier report</summary>\n\n${earlierReport(text)}\n\n</details>`;
}

/** `gap` is the path that was not analysed; without one, the finding has become only possible. */
export function undecidedText(text: string, head: string, gap: string | undefined): string {
  const reason = gap === undefined ? "it is no longer certain" : `${code(truncate(gap, 200))} was not fully analysed`;
  const heading = `${undecidedHeading} at ${code(head.slice(0, 7))}: ${reason}, so the earlier report may still hold.`;
  return `${heading}\n\n${earlierReport(text)}`;
}

/** Its suggestion was for a line that may have changed. */
function earlierReport(text: string): string {
  const report = text.startsWith(undecidedHeading) ? text.replace(/^.*\s+/, "") : text;
  return report.replace(/^(`{3,})suggestion(\r?)$/gm, "$1d$2");
}

/** A suggestion replaces the line that the comment is on, so it can carry only a fix that edits nothing else. */
function fixSuggestion({ fix }: CauseGroup, anchor: Anchor): string | undefined {
  const [edit, ...others] = fix?.edits ?? [];
  if (!edit || others.length > 0) return undefined;
  const isHere = edit.path === anchor.path && edit.line === anchor.line && edit.original === anchor.text;
  return isHere ? suggestion(anchor, edit.replacement) : undefined;
}

/** On a line of its own, because the end of the line to blame may be inside a comment or a string. */
function acceptSuggestion(anchor: Anchor): string | undefined {
  const [indent] = /^[ \t]*/.exec(anchor.text) ?? [""];
  return isDSource(anchor.path) ? suggestion(anchor, `${indent}${acceptMarker}\n${anchor.text}`) : undefined;
}

function suggestion({ side }: Anchor, replacement: string): string | undefined {
  // Applying it must not change a character that GitHub could not decode, or that we would have to spell out.
  const isFaithful = replacement.split("\n").every((line) => printable(line) === line && !/[\uFFFD\uFEFF]/.test(line));
  const isOffered = side === "RIGHT" && isFaithful && replacement.length <= maxSuggestionLength;
  return isOffered ? codeBlock(replacement, "suggestion") : undefined;
}
