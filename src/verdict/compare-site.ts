import { hasSameTargets, pairInstances } from "../diff/pairing/instances.js";
import { placeOf, type SitePlace } from "../diff/pairing/sites.js";
import type { Clause } from "../diff/pairing/statements.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Resolution, Site, Target } from "../semantics/bindings.js";
import { judgeBroken, judgeRebound, type Verdict } from "./classify.js";
import type { Rebinding } from "./rebinding.js";
import { SiteViews } from "./site-views.js";

/** A site that the change may have affected, with no rival target to name. */
export interface Gap {
  readonly site: SitePlace;
  readonly reason: string;
}

export interface SiteOutcome {
  readonly rebindings: readonly Rebinding[];
  readonly gaps: readonly Gap[];
}

/** Whether it is one of a known list of overloads of one symbol, so that the choice among them changes no report. */
function namesOneSymbol({ status, open, targets }: Resolution): boolean {
  return status !== "undecided" || (!open && new Set(targets.map((target) => target.symbol)).size === 1);
}

function doubtOf({ base, head }: SiteViews): string {
  return (head.doubt ?? base.doubt)?.reason ?? "the choice among the candidates could not be evaluated";
}

/** Whether base gave no target to compare, or left the choice to a module that was not found. */
function wasBlind({ open, targets, doubt }: Resolution): boolean {
  return open ? targets.length === 0 : doubt?.missingModule !== undefined;
}

interface Judged extends Verdict {
  readonly before: Target;
  readonly isCertain: boolean;
}

/** An alias or a template argument names a whole overload set, and is the same while it keeps what it had. */
function namesSameSet(views: SiteViews): boolean {
  const { base, head } = views;
  const isBeside = (a: Target, b: Target): boolean => a.file === b.file && a.symbol === b.symbol;
  return base.targets.some((before) =>
    head.targets.some((after) => views.isSame(before, after) || isBeside(before, after)),
  );
}

function isDisabled({ declaration }: Target): boolean {
  return declaration?.kind === "function" && declaration.attributes.keywords.includes("@disable");
}

/** Whether `after` may have been the target already, or is an old rival of a `before` that still may be. */
function isOldDoubt(views: SiteViews, before: Target, after: Target): boolean {
  if (views.base.targets.some((other) => views.isSame(other, after))) return true;

  const rival = views.sighting("head", after);
  const stays = views.head.targets.some((other) => views.isSame(before, other));
  return stays && rival !== undefined && views.isUnchanged(rival);
}

function judge(views: SiteViews, isCall: boolean): Judged | undefined {
  const { base, head } = views;
  if (!isCall && head.status !== "failed" && namesSameSet(views)) return undefined;
  const outcomes = base.targets.flatMap((before) => {
    if (head.status === "failed") return [{ before, verdict: judgeBroken(views, before) }];
    return head.targets.map((after) => ({
      before,
      verdict: isOldDoubt(views, before, after) ? undefined : judgeRebound(views, before, after),
    }));
  });
  const first = outcomes.find(({ verdict }) => verdict);
  if (!first?.verdict) return undefined;
  const isCertain = namesOneSymbol(base) && namesOneSymbol(head) && outcomes.every(({ verdict }) => verdict);
  return { ...first.verdict, before: first.before, isCertain };
}

/**
 * A statement that is moved on its own gets the variables of its new function, and in another module leaves behind
 * what only the old one could reach.
 */
function isHandedOver(diff: SourceDiff, base: Site, head: Site, { situation, winner }: Verdict): boolean {
  const { container, kind } = winner.target;
  const isLocalValue = container === "function" && (kind === "parameter" || kind === "variable");
  const isLeftBehind = situation === "uncovered" && diff.inHead(base.file) !== head.file;
  const holdsSite = ({ entry, tokens }: Clause): boolean =>
    entry.file === head.file && tokens.some((token) => token.start === head.offset);
  return (isLocalValue || isLeftBehind) && diff.movedClauses.some(([, clause]) => holdsSite(clause));
}

/**
 * Compares a site with itself across the change, in each template instance that both sides have. `isTraced` tells
 * whether a changed line was traced to it.
 */
export function compareSite(diff: SourceDiff, baseSite: Site, site: Site, isTraced: () => boolean): SiteOutcome {
  const rebindings: Rebinding[] = [];
  const gaps: Gap[] = [];
  for (const [base, head] of pairInstances(diff, baseSite, site)) {
    if (base.status === "builtin" || head.status === "builtin") continue;
    if (base.status === "failed") {
      const isTaken = head.status === "resolved" && base.failure === "mismatch";
      if (isTaken && base.targets.every(({ symbol }) => symbol !== head.targets[0]?.symbol)) {
        gaps.push({
          site: placeOf(site),
          reason: `before the change, no \`${site.name}\` was found to accept these arguments`,
        });
      }
      continue;
    }
    const isUnmoved = head.status !== "failed" && hasSameTargets(diff, base, head);
    const views = isUnmoved ? undefined : new SiteViews(diff, base, head);
    const judged = views && judge(views, site.isCall || baseSite.isCall);
    if (judged?.situation === "uncovered" && !namesOneSymbol(base)) {
      // Losing one of the things that a site may have meant says too little.
      gaps.push({
        site: placeOf(site),
        reason: `before the change, ${base.doubt?.reason ?? "its target could not be decided"}`,
      });
    } else if (views && judged) {
      const { isCertain, ...verdict } = judged;
      // With the same candidates and no other cause, the arguments changed in a way that their types do not show.
      const { winner, loser } = verdict;
      if (loser && views.isUnchanged(loser) && views.isUnchanged(winner) && !isTraced()) continue;
      if (isHandedOver(diff, baseSite, site, verdict)) continue;
      rebindings.push({
        ...verdict,
        effect: head.status === "failed" || isDisabled(winner.target) ? "broken" : "rebound",
        site,
        formBefore: base.form,
        routeBefore: views.sighting("base", judged.before)?.route ?? [],
        failure: head.failure,
        unknown: isCertain ? undefined : doubtOf(views),
      });
    } else if (head.status === "undecided" && head.open && !base.open && head.doubt) {
      gaps.push({ site: placeOf(site), reason: head.doubt.reason });
    } else if (head.status === "resolved" && base.doubt && wasBlind(base)) {
      gaps.push({ site: placeOf(site), reason: `before the change, ${base.doubt.reason}` });
    }
  }
  return { rebindings, gaps };
}
