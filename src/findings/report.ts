export const ruleIds = [
  "local-import",
  "inner-declaration",
  "member-over-ufcs",
  "better-overload",
  "uncovered",
  "accidental-override",
  "shadowed-name",
  "local-import-hazard",
  "implied-call",
  "generic-hook",
  "built-in-replaced",
  "import-swap",
  "changed-type",
] as const;

export type RuleId = (typeof ruleIds)[number];
export type Severity = "error" | "warning" | "notice";

export interface SiteLocation {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  /** For a call that is not spelled, what implies it, such as `foreach` or `cast`. `name` is then the method. */
  readonly operation?: string;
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
  /** Set for what the language does by itself. Its symbol is then `<built-in>`, and its place the site's. */
  readonly builtIn?: true;
}

/** The changed line to blame. */
export interface Cause {
  readonly path: string;
  readonly line: number;
  readonly side: "base" | "head";
  readonly source: string;
  /** Set when no changed line explains it, so that this is only the line where it shows. */
  readonly unchanged?: true;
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
  readonly kind: "selective-import" | "qualify" | "convert";
  readonly description: string;
  readonly edits: readonly LineEdit[];
}

/** One way to spell a call so that it surely reaches `symbol`. */
export interface Choice {
  readonly symbol: string;
  /** The site's line, rewritten; absent if no spelling was found. */
  readonly source?: string;
}

/**
 * Why the old and the new target do the same. `twins`: they are overloads with one body. `library-overloads`: a library
 * split or merged its own. `operator-form`: an operator's retired method gave way to today's.
 * `superseded`: an overload for an argument's own type replaces a newly deprecated one that converted it.
 */
export type Equivalence =
  "new-forwards" | "old-forwards" | "twins" | "library-overloads" | "operator-form" | "superseded";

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
  /** When `before` and `after` are called inside a library: its functions, from the one that the site calls inwards. */
  readonly through?: readonly DeclarationLocation[];
  readonly cause: Cause;
  /** Shared by the findings that make one report, and free of positions, so that it survives a push. */
  readonly causeId: string;
  /** Which rule of the language decided it, as plain text. */
  readonly explanation: string;
  /** What could not be evaluated, when the finding is only possible. */
  readonly unknown?: string;
  /** Set when the new target only forwards to the old one. */
  readonly forwards?: boolean;
  /** Set when the two targets do the same, which makes the finding a notice. */
  readonly equivalence?: Equivalence;
  /** The configurations in which it holds; absent when that is all of them. */
  readonly configurations?: readonly string[];
  /** When no build compiles the call: the identifiers that each turn it on, as in `version=UseTls` or `debug`. */
  readonly onlyWith?: readonly string[];
  /** The same for all findings of one `causeId`. Where they are more than 100, only the first has it. */
  readonly fix?: Fix;
  /** In place of `fix`, the site of the finding that has it. */
  readonly fixAt?: Pick<SiteLocation, "path" | "line" | "column">;
  /** For a hazard, which has no fix: only its author knows which target is meant. */
  readonly choices?: readonly Choice[];
  /** Set when an accept marker stands at it, but was written for an earlier change. */
  readonly staleMarker?: true;
  /** Set when the call's result has another type now. */
  readonly changesResult?: boolean;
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

/** A dependency, or `stdlib`, that differs between the sides of an upgrade. */
export interface UpgradeEntry {
  readonly name: string;
  /** A version or a folder; null on a side that does not fetch it. */
  readonly from: string | null;
  readonly to: string | null;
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
  readonly statistics: {
    readonly changedFiles: number;
    readonly comparedSites: number;
    /** What the work budget counts. Absent when nothing needed resolving. */
    readonly evaluatedExpressions?: number;
  };
  /** Absent when none were asked for. */
  readonly dependents?: readonly DependentEntry[];
  /** Absent unless an upgrade was checked. */
  readonly upgrades?: readonly UpgradeEntry[];
}

export const emptyReport: Report = {
  version: 1,
  findings: [],
  accepted: [],
  notAnalysed: [],
  notes: [],
  statistics: { changedFiles: 0, comparedSites: 0 },
};
