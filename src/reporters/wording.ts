import type { CauseGroup } from "../findings/causes.js";
import type { Cause, DeclarationLocation, Equivalence, Finding, Report, Severity } from "../findings/report.js";

// Sentences that every format shares. They are plain text with names in backticks, and are not yet escaped.

export const acceptMarker = "// bindwatch: accept";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function place({ path, line, column }: { path: string; line: number; column?: number }): string {
  return column === undefined ? `${path}:${line}` : `${path}:${line}:${column}`;
}

const operationNames: Readonly<Record<string, string>> = {
  unary: "this operator",
  binary: "this operator",
  equality: "this comparison",
  ordering: "this comparison",
  assignment: "this assignment",
  index: "this subscript",
  interval: "this slice",
  dollar: "this `$`",
  cast: "this cast",
  foreach: "this `foreach`",
  construction: "this construction",
  call: "this call",
  condition: "this condition",
  copy: "this copy",
  conversion: "this conversion",
};

/** What happened to one site. */
export function headline({ rule, confidence, site, before, after, through }: Finding): string {
  const certain = confidence === "certain";
  const name = site.operation ? (operationNames[site.operation] ?? "this operation") : `\`${site.name}\``;
  if (rule === "accidental-override") {
    return `${name} ${certain ? "now overrides or hides" : "may now override or hide"} a base class's method without saying so`;
  }
  const [old, current] = [before, after].map((it) => (it?.builtIn ? "the built-in operation" : `\`${it?.symbol}\``));
  if (after === null) return `${name} ${certain ? "no longer reaches" : "may no longer reach"} ${old}`;
  if (rule === "local-import-hazard") {
    return `${name} ${certain ? "calls" : "may call"} ${current}, although ${old} matches too`;
  }
  const verb = rule === "shadowed-name" ? "mean" : after.builtIn ? "use" : through ? "reach" : "call";
  const now = certain ? `now ${verb}${verb === "reach" ? "es" : "s"}` : `may now ${verb}`;
  if (old !== current) return `${name} ${now} ${current} instead of ${old}`;
  return `${name} ${now} another ${verb === "mean" ? "declaration" : "overload"} of ${current}`;
}

/** What to call a finding's `before` and `after`. A hazard has no past: its call is new. */
export function targetLabels({ rule }: Finding): { before: string; after: string } {
  return rule === "local-import-hazard" ? { before: "hidden", after: "called" } : { before: "before", after: "after" };
}

export interface ShownTarget extends DeclarationLocation {
  readonly label: string;
  readonly side: "base" | "head";
  /** Says which side its line is counted on, where the two targets' paths do not tell them apart. */
  readonly sideNote: string;
}

/** A finding's old and new target. Constraints are long, and are left out unless they can be what decided. */
export function shownTargets(finding: Finding): ShownTarget[] {
  const { before, after } = finding;
  const labels = targetLabels(finding);
  const isPast = finding.rule !== "local-import-hazard" && !before.builtIn;
  const isConfusable = isPast && before.path === (after ?? finding.site).path;
  const note = (side: string): string => (isConfusable ? ` in ${side}` : "");
  const old = { ...before, label: labels.before, side: isPast ? "base" : "head", sideNote: note("base") } as const;
  if (after === null) return [old];
  const targets = [old, { ...after, label: labels.after, side: "head", sideNote: note("head") } as const];
  if (before.symbol === after.symbol || finding.rule === "better-overload" || finding.rule === "uncovered")
    return targets;
  return targets.map((target) => ({ ...target, signature: target.signature.replace(/ if \(.*\)$/, "") }));
}

/** What to call a finding's site. */
export function siteNoun({ rule }: Finding): string {
  if (rule === "accidental-override") return "method";
  return rule === "shadowed-name" ? "use" : "call";
}

/** Whether the change's diff shows the line as added or removed. A library's files are not in it. */
export function isInDiff({ path, unchanged }: Cause): boolean {
  return !unchanged && !path.startsWith("<");
}

export function causeLabel({ cause }: Pick<Finding, "cause">): string {
  if (cause.unchanged) return "traced to this unchanged line";
  if (!isInDiff(cause)) return `caused by this line of the ${cause.side === "head" ? "new" : "old"} version`;
  return cause.side === "head" ? "caused by this change" : "caused by removing this line";
}

const equivalences: Readonly<Record<Equivalence, string>> = {
  "new-forwards": "The new target only forwards to the old one.",
  "old-forwards": "The old target only forwards to the new one.",
  superseded: "The change deprecates the old overload, and the new one takes the argument's own type.",
  twins: "The two overloads have the same body.",
  "library-overloads": "The library rearranged its own overloads, and the result keeps its type.",
  "operator-form": "The operator moved from its retired method to today's.",
};

function buildsInWords(builds: string): string {
  const [, platform, tests, configuration] = /^(.*?) ?(\b(?:no )?unittest\b)? ?(?:config:(.*))?$/s.exec(builds) ?? [];
  return [
    platform && `for ${platform}`,
    tests && (tests === "unittest" ? "with unittest" : "without unittest"),
    configuration && `in the configuration ${configuration}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The last function is where the library chooses, so it alone gets its place. */
function wayIn(through: readonly DeclarationLocation[]): string {
  const names = through.map(({ symbol }) => `\`${symbol.slice(symbol.lastIndexOf(".") + 1)}\``);
  const last = through.at(-1);
  return `${names.filter((name, at) => name !== names[at - 1]).join(", then ")}${last ? ` at ${place(last)}` : ""}`;
}

/** What qualifies a finding, beyond its explanation. */
export function caveats({ through, after, unknown, configurations, onlyWith, equivalence }: Finding): string[] {
  return [
    ...(through ? [`The way in: ${wayIn(through)}.`] : []),
    ...(after === null ? ["The compiler will reject this."] : []),
    ...(equivalence ? [equivalences[equivalence]] : []),
    ...(unknown === undefined ? [] : [`Not certain: ${unknown.replace(/\.$/, "")}.`]),
    ...(configurations === undefined ? [] : [`Only in builds ${configurations.map(buildsInWords).join(", or ")}.`]),
    ...(onlyWith === undefined
      ? []
      : [`Only with ${onlyWith.map((it) => `\`-${it}\``).join(" or ")}, which no build sets.`]),
  ];
}

/** For a hazard, a sentence for each target. */
export function choiceAdvice({ choices = [] }: Finding): string[] {
  return choices.map(({ symbol, source }) =>
    source === undefined ? `For \`${symbol}\`, import it by name.` : `For \`${symbol}\`, write \`${source.trim()}\``,
  );
}

/** Only the repository's D files and SDL recipes can hold a comment. */
function canHoldMarker({ path, side, unchanged }: Cause): boolean {
  return side === "head" && !unchanged && !path.startsWith("<") && /\.(di?|sdl)$/i.test(path);
}

export function acceptAdvice({ cause, findings }: CauseGroup): string {
  if (findings.some(({ staleMarker }) => staleMarker))
    return `The \`${acceptMarker}\` here was written for an earlier change. If this one is intended too, edit its text.`;
  const site = siteNoun(findings[0]);
  const where = canHoldMarker(cause) ? `on or above the changed line, or at one ${site}` : `at each ${site}`;
  return `If this is intended, put \`${acceptMarker}\` ${where}.`;
}

/** The whole of one finding, for formats that have one message for each site. */
export function findingMessage(finding: Finding): string {
  const { cause, fix } = finding;
  return [
    `${headline(finding)}${finding.dependent === undefined ? "" : ` at ${place(finding.site)}`}.`,
    ...shownTargets(finding).map((target) =>
      target.builtIn
        ? `${target.label}: ${target.signature}`
        : `${target.label}: \`${target.signature}\` at ${place(target)}${target.sideNote}`,
    ),
    `cause: ${place(cause)}${cause.side === "base" ? " (removed)" : ""}`,
    finding.explanation,
    ...caveats(finding),
    ...choiceAdvice(finding),
    ...(fix ? [`fix: ${fix.description}`] : []),
  ]
    .map((line) => line.replaceAll("\n", " "))
    .join("\n");
}

/** The findings of one cause that read the same but for their sites. */
export function groupByOutcome({ findings, severity, confidence }: CauseGroup): [Finding, ...Finding[]][] {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  const isGravest = (finding: Finding): number =>
    Number(finding.severity === severity && finding.confidence === confidence);
  for (const finding of findings.toSorted((a, b) => isGravest(b) - isGravest(a))) {
    const { before, after, explanation, choices } = finding;
    const targets = [before, after].map((it) => it?.builtIn ?? it);
    const key = JSON.stringify([headline(finding), ...targets, explanation, caveats(finding), choices]);
    const members = groups.get(key);
    if (members) members.push(finding);
    else groups.set(key, [finding]);
  }
  return [...groups.values()];
}

/** Such as `1 error, 2 possible findings`; empty when there are none. It counts causes, as the reports do. */
function tally(groups: readonly CauseGroup[]): string {
  const certain = (severity: Severity): [number, string] => [
    groups.filter((group) => group.confidence === "certain" && group.severity === severity).length,
    severity,
  ];
  const possible: [number, string] = [
    groups.filter((group) => group.confidence === "possible").length,
    "possible finding",
  ];
  return [certain("error"), certain("warning"), certain("notice"), possible]
    .filter(([amount]) => amount > 0)
    .map(([amount, noun]) => count(amount, noun))
    .join(", ");
}

/** One line for the whole report, which never calls it clean when something was left out. */
export function summary({ accepted, notAnalysed }: Report, groups: readonly CauseGroup[]): string {
  const none = notAnalysed.length > 0 ? "No findings in what was analysed" : "No findings";
  const skipped = new Set(notAnalysed.map(({ path }) => path)).size;
  return `${[
    tally(groups) || none,
    ...(accepted.length > 0 ? [`${accepted.length} accepted`] : []),
    ...(skipped > 0 ? [`${count(skipped, "path")} not fully analysed`] : []),
  ].join("; ")}.`;
}
