export const ruleIds = [
  "local-import",
  "inner-declaration",
  "member-over-ufcs",
  "better-overload",
  "uncovered",
  "accidental-override",
  "shadowed-name",
  "local-import-hazard",
] as const;

export type RuleId = (typeof ruleIds)[number];
export type Severity = "error" | "warning" | "notice";

export interface SiteLocation {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  /** The text of the line. */
  readonly source: string;
  /** A page that shows it, when it is in a public dependent. */
  readonly url?: string;
}

export interface DeclarationLocation {
  readonly symbol: string;
  readonly path: string;
  readonly line: number;
  /** On one line, such as `void write(R)(R name, const void[] buffer)`. */
  readonly signature: string;
  /** A page that shows it, when it is in a public dependency or the standard library. */
  readonly url?: string;
}

/** The changed line to blame. */
export interface Cause {
  readonly path: string;
  readonly line: number;
  readonly side: "base" | "head";
  readonly source: string;
}

/** Replaces one whole line of a head file, without its line ending. `replacement` may hold several lines. */
export interface LineEdit {
  readonly path: string;
  readonly line: number;
  readonly original: string;
  readonly replacement: string;
}

/** Offered only after resolving the edited tree showed the old bindings back and no others changed. */
export interface Fix {
  readonly kind: "selective-import" | "qualify" | "rename";
  readonly description: string;
  readonly edits: readonly LineEdit[];
}

export interface Finding {
  readonly rule: RuleId;
  readonly effect: "rebound" | "broken";
  readonly confidence: "certain" | "possible";
  readonly severity: Severity;
  /** In head. */
  readonly site: SiteLocation;
  /** In base. */
  readonly before: DeclarationLocation;
  /** In head; null if broken. */
  readonly after: DeclarationLocation | null;
  readonly cause: Cause;
  /** Shared by the findings that make one report, and free of positions, so that it survives a push. */
  readonly causeId: string;
  /** Which rule of the language decided it, as plain text. */
  readonly explanation: string;
  /** What could not be evaluated, when the finding is only possible. */
  readonly unknown?: string;
  /** Set when the new target only forwards to the old one. */
  readonly forwards?: boolean;
  /** The configurations in which it holds; absent when that is all of them. */
  readonly configurations?: readonly string[];
  /** The same for all findings of one `causeId`. */
  readonly fix?: Fix;
  /** The name of the dependent that the site is in. */
  readonly dependent?: string;
}

export interface NotAnalysed {
  readonly path: string;
  readonly reason: string;
  /** The name of the dependent whose check met it. */
  readonly dependent?: string;
}

/** A user of the library that was asked for, and what became of it. */
export interface DependentEntry {
  /** Its files' paths start with `<dependent>/NAME/`. */
  readonly name: string;
  /** As it was asked for. */
  readonly where: string;
  /** `skipped`: the change cannot concern it. `failed`: it is not known to be clean. */
  readonly status: "checked" | "skipped" | "failed";
  /** Why it was skipped, or failed. */
  readonly reason?: string;
  /** The commit or version that was read. */
  readonly revision?: string;
  /** Where its files can be browsed: a file's path follows after a slash. */
  readonly url?: string;
}

/** The result of a check, and its JSON output. */
export interface Report {
  readonly version: 1;
  readonly findings: readonly Finding[];
  /** Findings that an accept marker silenced. */
  readonly accepted: readonly Finding[];
  readonly notAnalysed: readonly NotAnalysed[];
  /** Remarks on how the check ran, such as a fall-back to the embedded index. */
  readonly notes: readonly string[];
  /** Which Phobos and druntime head was read with, in words. Absent when the change needed none. */
  readonly standardLibrary?: string;
  readonly statistics: { readonly changedFiles: number; readonly comparedSites: number };
  /** Absent when none were asked for. */
  readonly dependents?: readonly DependentEntry[];
}

export const emptyReport: Report = {
  version: 1,
  findings: [],
  accepted: [],
  notAnalysed: [],
  notes: [],
  statistics: { changedFiles: 0, comparedSites: 0 },
};
