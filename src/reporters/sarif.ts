import { createHash } from "node:crypto";
import type * as Sarif from "sarif";
import { type Finding, type Fix, type Report, ruleIds, type Severity } from "../findings/report.js";
import { packageVersion } from "../package-version.js";
import { rules } from "../rules/index.js";
import { prose } from "./markdown/escape.js";
import { printable, printableJson } from "./printable.js";
import { anchorOf } from "./site-extent.js";
import { acceptMarker, causeLabel, findingMessage, targetLabels } from "./wording.js";

const levels = { error: "error", warning: "warning", notice: "note" } as const satisfies Record<Severity, string>;

/** SARIF 2.1.0. Accepted findings are only counted, because GitHub opens alerts for suppressed results too. */
export function reportSarif(report: Report): string {
  const notifications: Sarif.Notification[] = [
    ...report.notAnalysed.map(({ path, reason }) => ({
      level: levels.warning,
      message: message(`Not analysed: ${path}: ${reason}`),
    })),
    ...report.notes.map((note) => ({ level: levels.notice, message: message(note) })),
  ];
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "bindwatch", semanticVersion: packageVersion(), rules: ruleIds.map(descriptor) } },
        columnKind: "unicodeCodePoints",
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        results: resultsOf(report.findings),
        properties: { accepted: report.accepted.length },
      },
    ],
  };
  return printableJson(log);
}

function descriptor(id: Finding["rule"]): Sarif.ReportingDescriptor {
  const { summary, severity } = rules[id];
  const description = `${summary} The code at the alert may be unedited: what it refers to was changed from elsewhere.`;
  const advice = [
    "The alert names the targets, and the change that caused it. `bindwatch explain PATH:LINE` shows how D chooses.",
    "To keep the old target, apply the fix if one is offered, or qualify the name.",
    `If the new one is intended, put \`${acceptMarker}\` on or above the changed line, or at the alert.`,
  ];
  return {
    id,
    shortDescription: message(summary),
    fullDescription: message(description),
    help: message([description, ...advice].join("\n")),
    defaultConfiguration: { level: levels[severity] },
  };
}

/** GitHub reads only `primaryLocationLineHash`, and makes one alert of results that share it, so like calls are counted. */
function resultsOf(findings: readonly Finding[]): Sarif.Result[] {
  const counts = new Map<string, number>();
  return findings.map((finding) => {
    const { causeId, site } = finding;
    const identity = JSON.stringify([causeId, site.path, site.name, site.source.trim()]);
    const hash = createHash("sha256").update(identity).digest("hex");
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    const primaryLocationLineHash = `${hash.slice(0, 16)}:${count}`;
    return { ...result(finding), partialFingerprints: { primaryLocationLineHash, "bindwatchSite/v1": hash } };
  });
}

function result(finding: Finding): Sarif.Result {
  const { cause, after, fix } = finding;
  const { path, line, columns } = anchorOf(finding);
  const related = [
    ...(cause.side === "head" ? [{ ...cause, label: causeLabel(finding) }] : []),
    ...(after ? [{ ...after, label: `${targetLabels(finding).after}: ${after.symbol}` }] : []),
  ].filter(({ path }) => !path.startsWith("<"));
  return {
    ruleId: finding.rule,
    ruleIndex: ruleIds.indexOf(finding.rule),
    level: finding.confidence === "certain" ? levels[finding.severity] : "note",
    message: message(findingMessage(finding)),
    locations: [
      {
        physicalLocation: {
          artifactLocation: artifact(path),
          region: { startLine: line, ...(columns && { startColumn: columns[0], endColumn: columns[1] }) },
        },
      },
    ],
    relatedLocations: related.map(({ path, line, label }, id) => ({
      id,
      physicalLocation: { artifactLocation: artifact(path), region: { startLine: line } },
      message: message(label),
    })),
    ...(fix && { fixes: [sarifFix(fix)] }),
    properties: { effect: finding.effect, confidence: finding.confidence },
  };
}

function sarifFix({ description, edits }: Fix): Sarif.Fix {
  return {
    description: message(description),
    artifactChanges: [...new Set(edits.map(({ path }) => path))].map((path) => ({
      artifactLocation: artifact(path),
      replacements: edits
        .filter((edit) => edit.path === path)
        .map((edit) => ({ deletedRegion: { startLine: edit.line }, insertedContent: { text: edit.replacement } })),
    })),
  };
}

function artifact(path: string): Sarif.ArtifactLocation {
  const wellFormed = Buffer.from(path).toString();
  return { uri: wellFormed.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

/** Even SARIF's plain text has syntax: `{0}` is a placeholder and `[a](b)` a link. */
function message(text: string): { text: string; markdown: string } {
  const lines = text.replace(/[{}]/g, "$&$&").split("\n");
  return { text: lines.map(printable).join("\n").replaceAll("](", "] ("), markdown: lines.map(prose).join("\n\n") };
}
