import type { Config } from "../config/config.js";
import { groupByCause } from "../findings/causes.js";
import type { Finding, Report } from "../findings/report.js";
import { reportFails } from "../findings/severity.js";
import { codeLink, prose } from "../reporters/markdown/escape.js";
import { reportMarkdown } from "../reporters/markdown/report.js";
import { printable, truncate } from "../reporters/printable.js";
import { siteLength } from "../reporters/site-extent.js";
import { count, findingMessage, place, summary } from "../reporters/wording.js";
import { isInRepository, type LinkContext, linkMaker } from "./permalinks.js";
import { commandAdvice } from "./replies/advice.js";
import type { Subject } from "./subject.js";

export interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly start_column?: number;
  readonly end_column?: number;
  readonly annotation_level: "failure" | "warning" | "notice";
  readonly title: string;
  readonly message: string;
}

/** What a check run ends with. */
export interface Outcome {
  /** `neutral` satisfies a required check, so it is never given to one that did not finish. */
  readonly conclusion: "success" | "neutral" | "failure" | "cancelled";
  /** Plain text. */
  readonly title: string;
  /** Markdown, to be shown under the title. */
  readonly summary: string;
  readonly annotations: readonly Annotation[];
  /** The analysis's report, or in plain text why there is none. */
  readonly result: Report | string;
  /** Why the pull request's comments are not up to date, if trying later may help. */
  readonly commentFault?: unknown;
}

const annotationLevels = { error: "failure", warning: "warning", notice: "notice" } as const;
/** Of the report, leaving room for the commands. */
const maxLength = 55_000;
const maxAnnotations = 500;
const maxSentenceLength = 4000;

export function reportOutcome(report: Report, config: Config, links: LinkContext, subject: Subject): Outcome {
  const groups = groupByCause(report.findings);
  const annotations = groups.flatMap(({ findings }) =>
    // Those of dependents all go on the cause's line, where one for each dependent is enough.
    findings
      .filter((it, index) => !it.dependent || it.dependent !== findings[index - 1]?.dependent)
      .flatMap(annotationOf),
  );
  const notes = [...report.notes];
  if (annotations.length > maxAnnotations) {
    notes.push(`Only the first ${maxAnnotations} of ${count(annotations.length, "finding")} are annotated.`);
  }
  const details = reportMarkdown({ ...report, notes }, { link: linkMaker(links), withoutSummary: true, maxLength });
  const advice = subject.kind === "pull" ? commandAdvice(groups) : "";
  return {
    conclusion: conclusionOf(report, config),
    title: summary(report, groups).replace(/\.$/, ""),
    summary: `${details}${advice}\n${whatWasCompared(links)}`.trimStart(),
    annotations: annotations.slice(0, maxAnnotations),
    result: report,
  };
}

function conclusionOf(report: Report, { failOn, dependentsFailOn }: Config): Outcome["conclusion"] {
  if (reportFails(report, failOn, dependentsFailOn)) return "failure";
  return report.findings.length === 0 && report.notAnalysed.length === 0 ? "success" : "neutral";
}

/** For what people should see without opening the check, though it need not stop a merge. */
export function withWarning(outcome: Outcome, warning: string): Outcome {
  const conclusion = outcome.conclusion === "success" ? "neutral" : outcome.conclusion;
  return { ...outcome, conclusion, title: `${outcome.title}; ${warning}` };
}

export function plainOutcome(conclusion: Outcome["conclusion"], title: string, explanation: string): Outcome {
  const result = truncate(explanation, maxSentenceLength);
  return { conclusion, title, summary: prose(result), annotations: [], result };
}

export function failedOutcome(reason: string): Outcome {
  const sentence = reason.replace(/\.?$/, ".");
  return plainOutcome("failure", "The analysis did not finish", `${sentence} This change has not been checked.`);
}

function whatWasCompared({ repositoryUrl, comparison }: LinkContext): string {
  const { base, result, head, entriesAhead = [] } = comparison;
  const ahead = entriesAhead.length > 0 ? ", and with each entry that is ahead of it in the queue" : "";
  const commit = (id: string): string => codeLink(id.slice(0, 7), `${repositoryUrl}/commit/${id}`);
  const sentence =
    result === head
      ? `Compared ${commit(head)} with ${commit(base)}${ahead}.`
      : `Checked the merge of ${commit(head)} into ${commit(base)}.`;
  return `<sub>${sentence}</sub>`;
}

/** Annotations belong to the head commit, so a call that only the base branch has is shown at its cause. */
function annotationOf(finding: Finding): Annotation[] {
  const { site, cause, rule, severity, confidence } = finding;
  const certain = confidence === "certain";
  const text = (prefix: string): Pick<Annotation, "annotation_level" | "title" | "message"> => ({
    annotation_level: certain ? annotationLevels[severity] : "notice",
    title: certain ? rule : `${rule} (possible)`,
    message: truncate((prefix + findingMessage(finding)).split("\n").map(printable).join("\n"), maxSentenceLength),
  });
  if (isInRepository(site.path)) {
    const columns = { start_column: site.column, end_column: site.column + siteLength(site) - 1 };
    return [{ path: site.path, start_line: site.line, end_line: site.line, ...columns, ...text("") }];
  }
  if (cause.side === "base" || !isInRepository(cause.path)) return [];
  return [{ path: cause.path, start_line: cause.line, end_line: cause.line, ...text(`At ${place(site)}, `) }];
}
