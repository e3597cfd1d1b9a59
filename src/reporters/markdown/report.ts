import { groupByCause } from "../../findings/causes.js";
import type { Report } from "../../findings/report.js";
import { dependentOutcome } from "../dependents.js";
import { truncate } from "../printable.js";
import { describeUpgrade, nothingToUpgrade } from "../upgrades.js";
import { count, headline, place, summary } from "../wording.js";
import { bulletList, causeMarkdown, defaultMaxLength, type MarkdownOptions, siteAddress } from "./cause.js";
import { code, codeLink, prose } from "./escape.js";

const separator = "\n\n---\n\n";
const roomForOmissionNotice = 100;
const leastRoomForCause = 2000;

export interface ReportOptions extends MarkdownOptions {
  /** Leaves out the first line, for a place whose title already says it. */
  readonly withoutSummary?: boolean;
}

/** A whole report, gravest cause first. What did not fit is always counted. */
export function reportMarkdown(report: Report, options: ReportOptions = {}): string {
  const maxLength = options.maxLength ?? defaultMaxLength;
  const groups = groupByCause(report.findings);
  const parts = options.withoutSummary ? [] : [`**${summary(report, groups)}**`];
  // Set aside first, so that many findings cannot crowd out what was not analysed.
  const appendix = [50, 10, 1, 0]
    .map((limit) => appendixMarkdown(report, options, limit))
    .find((markdown) => Buffer.byteLength(markdown) <= maxLength / 3);
  let room = maxLength - Buffer.byteLength([...parts, appendix, ""].join(separator)) - roomForOmissionNotice;

  for (const [index, group] of groups.entries()) {
    const share = Math.max(room / Math.min(groups.length - index, 10), leastRoomForCause);
    const markdown =
      share > room && index > 0
        ? ""
        : causeMarkdown(group, { ...options, dependents: report.dependents, maxLength: Math.min(share, room) });
    if (markdown === "") {
      parts.push(`${count(groups.length - index, "more cause")} did not fit here.`);
      break;
    }
    parts.push(markdown);
    room -= Buffer.byteLength(markdown) + separator.length;
  }
  return `${[...parts, ...(appendix ? [appendix] : [])].join(separator)}\n`;
}

function appendixMarkdown(report: Report, { link }: MarkdownOptions, limit: number): string {
  const { accepted, notAnalysed, notes, dependents = [] } = report;
  const sentence = (text: string): string => prose(truncate(text, 400));
  const section = <T>(title: string, items: readonly T[], render: (item: T) => string): string[] =>
    items.length > 0 ? [`**${title}**`, bulletList(items, limit, render)] : [];
  return [
    ...(report.upgrades?.length === 0 ? [nothingToUpgrade] : []),
    ...section("Upgrades", report.upgrades ?? [], (entry) => sentence(describeUpgrade(entry))),
    ...section("Dependents", dependents, (entry) => sentence(dependentOutcome(entry, report))),
    ...section("Accepted", accepted, (finding) => {
      return `${codeLink(place(finding.site), siteAddress(finding.site, link))}: ${sentence(headline(finding))}`;
    }),
    ...section("Not analysed", notAnalysed, ({ path, reason }) => `${code(path)}: ${sentence(reason)}`),
    ...section("Notes", notes, sentence),
  ].join("\n\n");
}
