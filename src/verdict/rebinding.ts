import type { Candidate, Resolution, SearchStep, Site, Target } from "../semantics/bindings.js";

/** A candidate, with the step of the search that found it. */
export interface Sighting extends Candidate {
  readonly step: SearchStep;
}

/** A site that no longer means what it did. The rules name its kind and word it. */
export interface Rebinding {
  readonly effect: "rebound" | "broken";
  /**
   * `overtaken`: the old target is still there, and loses. `uncovered`: it is gone or no longer fits. `overriding`:
   * the site is a method that now overrides. `hazard`: the site is new, and passes over another match.
   */
  readonly situation: "overtaken" | "uncovered" | "overriding" | "hazard";
  /** In head. */
  readonly site: Pick<Site, "file" | "offset" | "name" | "span" | "isCall" | "enclosing">;
  readonly formBefore: Resolution["form"];
  /** The old target, in base. For a hazard, the match that is passed over. */
  readonly before: Target;
  /** How the site reached it in base. */
  readonly routeBefore: Candidate["route"];
  /** The old target as the site sees it in head, if it still does. */
  readonly loser: Sighting | undefined;
  /** What takes the site in head, or breaks it. */
  readonly winner: Sighting;
  /** When the site stands before a dot, the call after it, which went along to another function. */
  readonly carried?: { readonly site: Site; readonly before: Target; readonly after: Target };
  readonly failure: Resolution["failure"];
  /** What could not be evaluated, when the change is not certain. */
  readonly unknown: string | undefined;
}

export function sightingsOf(resolution: Resolution): Sighting[] {
  return resolution.search().flatMap((step) => step.candidates.map((candidate) => ({ ...candidate, step })));
}

export function isCallable(target: Target): boolean {
  return target.kind === "function" || target.kind === "constructor";
}

/** The import in a function or aggregate that brings a candidate in, if that is how it came. */
export function scopedImportOf({ step, route }: Sighting): Candidate["route"][number] | undefined {
  if (step.scope === "module" || step.phase === "members") return undefined;
  const hop = route.find(({ kind }) => kind !== "mixin" && kind !== "base-class");
  return hop?.kind === "import" || hop?.kind === "selective-import" ? hop : undefined;
}
