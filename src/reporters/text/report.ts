import { isDeepStrictEqual } from "node:util";
import { type CauseGroup, groupByCause } from "../../findings/causes.js";
import type { Finding, NotAnalysed, Report } from "../../findings/report.js";
import { dependentOutcome, reachAmongDependents } from "../dependents.js";
import { printable } from "../printable.js";
import { describeUpgrade, nothingToUpgrade } from "../upgrades.js";
import {
  acceptAdvice,
  causeLabel,
  caveats,
  choiceAdvice,
  count,
  groupByOutcome,
  headline,
  isInDiff,
  place,
  type ShownTarget,
  shownTargets,
  siteNoun,
  summary,
} from "../wording.js";
import { Snippets } from "./snippet.js";
import { type Paint, painter, type TextOptions, wrap } from "./style.js";

const maxSnippets = 5;
const maxListed = 20;

/** A report for a person at a terminal: one diagnostic for each cause, then what was left out, then the totals. */
export function reportText(report: Report, options: TextOptions = {}): string {
  const paint = painter(options);
  const groups = groupByCause(report.findings);
  return paragraphs([
    ...groups.map((group) => causeLines(group, paint, report.dependents)),
    dependentLines(report, paint),
    upgradeLines(report, paint),
    listLines("accepted", report.accepted, paint, (finding) => `${place(finding.site)}: ${headline(finding)}`),
    notAnalysedLines(report.notAnalysed, paint),
    noteLines(report.notes, paint),
    [...scopeLines(report, options, paint), paint("strong", summary(report, groups))],
  ]);
}

/** Shows when "no findings" only means that the wrong two things were compared. */
function scopeLines({ statistics, standardLibrary }: Report, { compared }: TextOptions, paint: Paint): string[] {
  if (compared === undefined) return [];
  const { changedFiles } = statistics;
  const changes = changedFiles === 0 ? "no D source or recipe changed" : `${count(changedFiles, "file")} changed`;
  const library = standardLibrary === undefined ? [] : [`Standard library: ${printable(standardLibrary)}.`];
  return [...library, `Compared ${compared}: ${changes}.`].map((line) => paint("quiet", line));
}

export function paragraphs(blocks: readonly (readonly string[])[]): string {
  return blocks.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

function dependentLines(report: Report, paint: Paint): string[] {
  return listLines("dependents", report.dependents ?? [], paint, (entry) => dependentOutcome(entry, report));
}

function upgradeLines({ upgrades }: Report, paint: Paint): string[] {
  return upgrades?.length === 0 ? [nothingToUpgrade] : listLines("upgrades", upgrades ?? [], paint, describeUpgrade);
}

export function notAnalysedLines(items: readonly NotAnalysed[], paint: Paint): string[] {
  return listLines("not analysed", items, paint, ({ path, reason }) => `${path}: ${reason}`);
}

export function noteLines(notes: readonly string[], paint: Paint): string[] {
  return notes.map((note) => `${paint("strong", "note:")} ${printable(note)}`);
}

function listLines<T>(title: string, items: readonly T[], paint: Paint, describe: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const rest = items.length > maxListed ? [`and ${items.length - maxListed} more; --format json lists all`] : [];
  const lines = [...items.slice(0, maxListed).map(describe), ...rest];
  return [paint("strong", `${title}:`), ...lines.map((line) => `  ${printable(line)}`)];
}

export function causeLines(group: CauseGroup, paint: Paint, dependents?: Report["dependents"]): string[] {
  const { cause, fix } = group;
  const edits = fix?.edits ?? [];
  const lines = [cause, ...edits, ...group.findings.map(({ site }) => site)].map(({ line }) => line);
  const snippets = new Snippets(
    paint,
    lines.reduce((a, b) => Math.max(a, b)),
  );
  const outcomes = groupByOutcome(group);
  const reach = reachAmongDependents(group, dependents);
  const paragraph = (label: string, text: string): string[] =>
    labelled(paint("strong", `${label}:`), label.length + 1, wrap(text, label.length + 2));
  return [
    ...outcomes.flatMap((findings, index) => outcomeLines(findings, outcomes[index - 1]?.[0], snippets, paint)),
    paint("strong", `${causeLabel(group)}:`),
    snippets.location(cause),
    snippets.changed(
      cause.line,
      isInDiff(cause) ? (cause.side === "head" ? "added" : "removed") : "context",
      cause.source,
    ),
    ...(reach ? paragraph("reach", reach) : []),
    ...(fix ? paragraph("fix (--fix)", fix.description) : []),
    ...edits
      .slice(0, maxSnippets)
      .flatMap((edit) => [
        snippets.location(edit),
        snippets.changed(edit.line, "removed", edit.original),
        ...edit.replacement.split("\n").map((text, offset) => snippets.changed(edit.line + offset, "added", text)),
      ]),
    ...(edits.length > maxSnippets ? [`${snippets.margin}and ${count(edits.length - maxSnippets, "more line")}`] : []),
    ...paragraph("help", acceptAdvice(group)),
  ];
}

/** Leaves out what it shares with `previous`, the outcome above it that has the same cause. */
function outcomeLines(
  findings: readonly [Finding, ...Finding[]],
  previous: Finding | undefined,
  snippets: Snippets,
  paint: Paint,
): string[] {
  const [finding] = findings;
  const level = finding.confidence === "certain" ? finding.severity : "possible";
  const indent = `${snippets.margin} = before:`.length;
  const field = (label: string, lines: readonly string[]): string[] =>
    labelled(`${snippets.margin} ${paint("frame", "=")} ${paint("strong", `${label}:`.padEnd(7))}`, indent, lines);
  const targetLines = (target: ShownTarget): string[] =>
    field(target.label, [
      ...wrap(target.signature, indent + 1),
      ...(target.builtIn ? [] : [paint("quiet", `at ${place(target)}${target.sideNote}`)]),
    ]);
  const isRepeated = (key: keyof Finding): boolean => isDeepStrictEqual(finding[key], previous?.[key]);
  const unlisted = findings.length - maxListed;
  return [
    `${paint(level, `${previous ? "also " : ""}${level}[${finding.rule}]:`)} ${paint("strong", headline(finding))}`,
    ...findings.slice(0, maxSnippets).flatMap(({ site }) => snippets.site(site, level)),
    ...findings.slice(maxSnippets, maxListed).map(({ site }) => snippets.location(site)),
    ...(unlisted > 0
      ? [`${snippets.margin}and ${count(unlisted, `more ${siteNoun(finding)}`)}; --format json lists all`]
      : []),
    ...(isRepeated("before") && isRepeated("after") ? [] : shownTargets(finding).flatMap(targetLines)),
    ...(isRepeated("explanation") ? [] : field("why", wrap(finding.explanation, indent + 1))),
    ...caveats(finding).flatMap((caveat) => field("note", wrap(caveat, indent + 1))),
    ...choiceAdvice(finding).flatMap((advice) => field("choice", wrap(advice, indent + 1))),
  ];
}

function labelled(label: string, labelWidth: number, lines: readonly string[]): string[] {
  return lines.map((line, index) => `${index === 0 ? label : " ".repeat(labelWidth)} ${line}`);
}
