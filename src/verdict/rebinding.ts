import type { SourceDiff } from "../diff/source-diff.js";
import type { Spot } from "../diff/text.js";
import type { Equivalence } from "../findings/report.js";
import type { BuildPair } from "../project/pairing.js";
import type { ArgumentFit, Binder, Candidate, Resolution, SearchStep, Site, Target } from "../semantics/bindings.js";
import type { OperandChange } from "./operands.js";

/** One build, on both sides of a change. */
export interface Sides {
  readonly diff: SourceDiff;
  readonly pair: BuildPair;
  readonly binders: { readonly base: Binder; readonly head: Binder };
}

/** The edited declaration, outside the calling function, that gave a site other operands. */
export interface Retyping {
  readonly symbol: string;
  readonly spot: Spot;
}

/** A candidate, with the step of the search that found it. */
export interface Sighting extends Candidate {
  readonly step: SearchStep;
}

/** A site that no longer means what it did. The rules name its kind and word it. */
export interface Rebinding {
  readonly effect: "rebound" | "broken";
  readonly situation: /** The old target is still there, and loses. */
    | "overtaken"
    /** It is gone or no longer fits. */
    | "uncovered"
    /** The import that brought it was exchanged for another. */
    | "swapped"
    /** An edit outside the calling function changed the operands. */
    | "retyped"
    /** The language served the site by itself, and a declaration now does. */
    | "declared"
    /** The reverse. */
    | "built-in"
    /** The site keeps its library template, whose instance calls another function of ours. */
    | "hooked"
    /** The site is a method that now overrides. */
    | "overriding"
    /** The site is a method that now hides a virtual one, which D refuses. */
    | "hiding"
    /** The site is new, and passes over another match. */
    | "hazard";
  /** In head. */
  readonly site: Pick<Site, "file" | "offset" | "name" | "span" | "isCall" | "enclosing" | "operation">;
  readonly formBefore: Resolution["form"];
  /** The old target, in base. For a hazard, the match that is passed over. */
  readonly before: Target;
  /** How the site reached it in base. */
  readonly routeBefore: Candidate["route"];
  /** The old target as the site sees it in head, if it still does. */
  readonly loser: Sighting | undefined;
  /** What takes the site in head, or breaks it. */
  readonly winner: Sighting;
  /** The new target as the site saw it in base, if it did. */
  readonly formerWinner?: Target | undefined;
  readonly operandChange?: OperandChange | undefined;
  /** In head, with the written template arguments. */
  readonly operandTypes?: readonly string[];
  /** How the arguments fit the two targets, if both are in one overload set and accept them. */
  readonly fits?: Readonly<Record<"loser" | "winner", readonly ArgumentFit[]>> | undefined;
  /** Whether the site is `&f`. */
  readonly isAddress?: boolean;
  /** Whether it holds for one template instance or loop iteration, of which there may be others. */
  readonly isInInstance?: boolean;
  readonly keepsResultType?: boolean;
  /** When the targets are called inside a library, its functions from the site to them. */
  readonly way?: readonly Target[] | undefined;
  readonly retyping?: Retyping | undefined;
  readonly equivalence?: Equivalence | undefined;
  /** When the site stands before a dot, the call after it, which went along to another function. */
  readonly carried?: { readonly site: Site; readonly before: Target; readonly after: Target };
  readonly failure: Resolution["failure"];
  /** What could not be evaluated, when the change is not certain. */
  readonly unknown: string | undefined;
}

export function sightingsOf(resolution: Resolution): Sighting[] {
  return resolution.search().flatMap((step) => step.candidates.map((candidate) => ({ ...candidate, step })));
}

/** For a target that no search lists. */
export function bareSighting(target: Target, description = ""): Sighting {
  const step = { phase: "members", scope: "aggregate", description, candidates: [] } as const;
  return { target, route: [], verdict: "chosen", viable: true, reason: "", step };
}

export function isTemplate({ declaration, container }: Target): boolean {
  return container === "template" || (declaration?.kind === "function" && declaration.template !== undefined);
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
