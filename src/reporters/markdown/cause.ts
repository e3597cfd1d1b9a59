import type { CauseGroup } from "../../findings/causes.js";
import type { Finding, Fix, Report } from "../../findings/report.js";
import { reachAmongDependents } from "../dependents.js";
import { truncate } from "../printable.js";
import {
  acceptAdvice,
  caveats,
  choiceAdvice,
  count,
  groupByOutcome,
  headline,
  place,
  shownTargets,
  siteNoun,
} from "../wording.js";
import { code, codeBlock, codeLink, prose } from "./escape.js";

/** The address of a line of the checked tree, or undefined when it has none. */
export type LinkMaker = (location: { path: string; line: number; side: "base" | "head" }) => string | undefined;

export interface MarkdownOptions {
  readonly link?: LinkMaker;
  /** In UTF-8 bytes, so it holds for characters too. Lists are shortened to fit, and say so. Default: 60,000. */
  readonly maxLength?: number;
}

export interface CauseOptions extends MarkdownOptions {
  /** Leaves out the changed line, for a comment that is attached to it. */
  readonly atCause?: boolean;
  /** Markdown to show in place of the fix's diff, such as a suggestion block. It is not escaped. */
  readonly fixBlock?: string;
  /** The report's, to say what share of them the cause touches. */
  readonly dependents?: Report["dependents"];
}

export const defaultMaxLength = 60_000;

/** How many items a list may have and how long one text may be, from generous to terse. */
const detailLevels = [
  { items: 20, width: 1000 },
  { items: 5, width: 400 },
  { items: 1, width: 120 },
] as const;

type Detail = (typeof detailLevels)[number];

/** The report on one changed line. It is empty if not even its title fits. */
export function causeMarkdown(group: CauseGroup, options: CauseOptions = {}): string {
  const fits = (markdown: string): boolean => Buffer.byteLength(markdown) <= (options.maxLength ?? defaultMaxLength);
  let blocks: string[] = [];
  for (const detail of detailLevels) {
    blocks = causeBlocks(group, options, detail);
    if (fits(blocks.join("\n\n"))) break;
  }
  while (blocks.length > 0 && !fits(blocks.join("\n\n"))) blocks.pop();
  return blocks.join("\n\n");
}

/** A bulleted list of the first `limit` items, which counts the rest. */
export function bulletList<T>(items: readonly T[], limit: number, render: (item: T) => string): string {
  const rest = items.length > limit ? [`and ${items.length - limit} more`] : [];
  return [...items.slice(0, limit).map(render), ...rest].map((item) => `- ${item}`).join("\n");
}

export function siteAddress({ path, line, url }: Finding["site"], link: LinkMaker | undefined): string | undefined {
  return path.startsWith("<dependent>/") ? url : link?.({ path, line, side: "head" });
}

function causeBlocks(group: CauseGroup, options: CauseOptions, detail: Detail): string[] {
  const { cause, fix } = group;
  const outcomes = groupByOutcome(group);
  const shown = outcomes.slice(0, detail.items);
  const omitted = outcomes.slice(detail.items).flat();
  const level = group.confidence === "certain" ? group.severity : "possible";
  const blocks = shown.flatMap((findings, index) => {
    const [finding] = findings;
    const title = prose(truncate(headline(finding), detail.width));
    const isExplained = shown.slice(0, index).some(([earlier]) => earlier.explanation === finding.explanation);
    const sentences = [...(isExplained ? [] : [finding.explanation]), ...caveats(finding)];
    return [
      index === 0 ? `**${level}:** ${title} (${code(group.rule)})` : `**also:** ${title}`,
      `${count(findings.length, siteNoun(finding))} affected:`,
      bulletList(findings, detail.items, ({ site }) => {
        const link = codeLink(place(site), siteAddress(site, options.link));
        return `${link}: ${excerpt(site.source, detail)}`;
      }),
      prose(sentences.map((sentence) => truncate(sentence, detail.width)).join(" ")),
      targetList(finding, options, detail),
      bulletList(choiceAdvice(finding), 2, (advice) => prose(truncate(advice, detail.width))),
    ];
  });
  if (omitted[0]) blocks.push(`This change affects ${count(omitted.length, `more ${siteNoun(omitted[0])}`)}.`);
  const reach = reachAmongDependents(group, options.dependents);
  if (reach) blocks.splice(1, 0, prose(truncate(reach, detail.width)));
  if (!options.atCause) {
    const verb = cause.unchanged
      ? "Traced to the unchanged line"
      : cause.side === "head"
        ? "Caused by"
        : "Caused by removing";
    blocks.push(`${verb} ${codeLink(place(cause), options.link?.(cause))}: ${excerpt(cause.source, detail)}`);
  }
  if (fix) {
    blocks.push(`**Fix:** ${prose(truncate(fix.description, detail.width))}`, options.fixBlock ?? fixDiff(fix, detail));
  }
  return [...blocks, prose(acceptAdvice(group))].filter((block) => block !== "");
}

/** Its bullet differs from that of the calls, or the two lists would join when no sentence stands between them. */
function targetList(finding: Finding, { link }: CauseOptions, detail: Detail): string {
  const items = shownTargets(finding).map((target) => {
    const { label, path, line, side, url, signature } = target;
    if (target.builtIn) return `* ${label}: ${prose(signature)}`;
    // `<std>/` and `<dep>/` are not in the tree.
    const address = url ?? (path.startsWith("<") ? undefined : link?.({ path, line, side }));
    return `* ${label}: ${code(truncate(signature, detail.width))} at ${codeLink(place(target), address)}${target.sideNote}`;
  });
  return items.join("\n");
}

function fixDiff({ edits }: Fix, detail: Detail): string {
  const lines = edits
    .slice(0, detail.items)
    .flatMap((edit) => [
      `@@ ${place(edit).replaceAll("\n", " ")} @@`,
      `-${edit.original}`,
      ...edit.replacement.split("\n").map((line) => `+${line}`),
    ]);
  if (edits.length > detail.items) lines.push(`@@ and ${count(edits.length - detail.items, "more line")} @@`);
  return codeBlock(lines.map((line) => truncate(line, detail.width)).join("\n"), "diff");
}

function excerpt(source: string, detail: Detail): string {
  return code(truncate(source.trim(), Math.min(detail.width, 160)));
}
