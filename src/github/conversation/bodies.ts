import type { CauseGroup } from "../../findings/causes.js";
import { emptyReport } from "../../findings/report.js";
import { causeMarkdown, type LinkMaker } from "../../reporters/markdown/cause.js";
import { code, codeBlock } from "../../reporters/markdown/escape.js";
import { reportMarkdown } from "../../reporters/markdown/report.js";
import { printable } from "../../reporters/printable.js";
import { acceptMarker } from "../../reporters/wording.js";
import { isDSource } from "../../trees/relevance.js";
import type { Anchor } from "./anchors.js";
import { summaryTopic, topicOf, withMarker } from "./markers.js";

/** Well under GitHub's 65,536 characters, leaving room for a suggestion and for marking the comment as gone. */
const maxLength = 50_000;
const maxSuggestionLength = 2000;

/** `anchor` is the line that the thread hangs on, if that is still the line to blame. */
export function threadBody(group: CauseGroup, anchor: Anchor | undefined, link: LinkMaker): string {
  const fixBlock = anchor && fixSuggestion(group, anchor);
  const acceptBlock = anchor && !fixBlock ? acceptSuggestion(anchor) : undefined;
  const text = causeMarkdown(group, { link, maxLength, atCause: anchor !== undefined, fixBlock });
  return withMarker({ topic: topicOf(group.causeId), state: "open" }, acceptBlock ? `${text}\n\n${acceptBlock}` : text);
}

/** For the causes that have no thread. */
export function summaryBody(groups: readonly CauseGroup[], link: LinkMaker): string {
  const findings = groups.flatMap((group) => group.findings);
  const report = { ...emptyReport, findings };
  const footer = "<sub>These could not be attached to a line of the diff.</sub>";
  return withMarker(
    { topic: summaryTopic, state: "open" },
    `${reportMarkdown(report, { link, maxLength })}\n${footer}`,
  );
}

/** The comment is kept, folded, because replies refer to it. */
export function goneBody(topic: string, text: string, head: string, wasAccepted: boolean): string {
  const heading = `**${wasAccepted ? "Accepted" : "No longer reported"}** as of ${code(head.slice(0, 7))}.`;
  const inert = text.replace(/^(`{3,})suggestion(\r?)$/gm, "$1d$2");
  const folded = `<details><summary>The earlier report</summary>\n\n${inert}\n\n</details>`;
  return withMarker({ topic, state: "gone" }, `${heading}\n\n${folded}`);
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
