import { hasSameTargets, pairInstances } from "../diff/pairing/instances.js";
import { editOf, hasSameTokens, placeOf, type SitePlace } from "../diff/pairing/sites.js";
import { spelledInHead } from "../diff/pairing/type-names.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { statementAt } from "../diff/statement-at.js";
import { spellingOf } from "../diff/text.js";
import type { Resolution, Site, Target } from "../semantics/bindings.js";
import { judgeBroken, judgeRebound, type Verdict } from "./classify.js";
import { Operands } from "./operands.js";
import type { Rebinding, Sides } from "./rebinding.js";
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
  // A unit test's locals are spelled like the module's own declarations.
  const isLocal = ({ file, container }: Target): boolean => file.origin === "tree" && container === "function";
  const isBeside = (a: Target, b: Target): boolean =>
    a.symbol === b.symbol && (a.file === b.file || (a.file.path === b.file.path && !isLocal(a) && !isLocal(b)));
  // What a template's instance stands for may be known on one side only, so the template that is named counts too.
  const [named, now] = [views.frontmost("base")?.target, views.frontmost("head")?.target];
  if (named?.kind === "template" && now && views.isSame(named, now)) return true;
  return base.targets.some((before) => views.stays(before) || head.targets.some((after) => isBeside(before, after)));
}

function isDisabled({ declaration }: Target): boolean {
  return declaration?.kind === "function" && declaration.attributes.keywords.includes("@disable");
}

/** Whether `after` may have been the target already, or is an old rival of a `before` that still may be. */
function isOldDoubt(views: SiteViews, before: Target, after: Target): boolean {
  if (views.wasTarget(after)) return true;
  const rival = views.sighting("head", after);
  return views.stays(before) && rival !== undefined && views.isUnchanged(rival);
}

function judge(views: SiteViews): Judged | undefined {
  const { base, head } = views;
  if (!views.isCall && head.status !== "failed" && namesSameSet(views)) return undefined;
  const arrivals = head.targets.filter((after) => !views.wasTarget(after));
  const outcomes = base.targets.flatMap((before) => {
    if (head.status === "failed") return [{ before, verdict: judgeBroken(views, before) }];
    return arrivals.map((after) => ({
      before,
      verdict: isOldDoubt(views, before, after) ? undefined : judgeRebound(views, before, after),
    }));
  });
  const first =
    outcomes.find(({ before, verdict }) => verdict?.winner.target.symbol === before.symbol) ??
    outcomes.find(({ verdict }) => verdict);
  if (!first?.verdict) return undefined;
  const isWhole = head.status === "failed" || arrivals.length === head.targets.length;
  const isCertain = namesOneSymbol(base) && namesOneSymbol(head) && isWhole && outcomes.every(({ verdict }) => verdict);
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
  return (isLocalValue || isLeftBehind) && diff.hasMovedAlone(head);
}

/** Why it is not sure that the two are one site, or that the two targets are two. */
function pairingDoubt(views: SiteViews, site: Site): string | undefined {
  const { diff, operands } = views;
  if (diff.originalOf(site)) return "the statement was copied, and which copy is the old one is not known";
  if (operands.edit === "operands" && !operands.typesKnown())
    return "the call was edited, and whether its types stayed the same is not known";
  return views.arePaired ? undefined : tooManyOverloads;
}

const tooManyOverloads = "too many of its overloads were edited to tell which is which";

/** Where a site passes nothing, as with `&f`, the statement around it may choose. */
function isVerbatim(base: Site, head: Site, resolution: Resolution): boolean {
  const statement = (site: Site): string => spellingOf(statementAt(site));
  const hasSameStatement = (): boolean => base.file === head.file || statement(base) === statement(head);
  return hasSameTokens(base, head) && (resolution.argumentTypes().length > 0 || hasSameStatement());
}

function rebindingOf(views: SiteViews, site: Site, { isCertain, situation, before, winner, loser }: Judged): Rebinding {
  const { diff, base, head, operands } = views;
  const [old, now] = [base.details(), head.details()];
  const fits = { loser: loser && now.fitsOf(loser.target), winner: now.fitsOf(winner.target) };
  return {
    situation,
    before,
    winner,
    loser,
    effect: head.status === "failed" || isDisabled(winner.target) ? "broken" : "rebound",
    site,
    formBefore: base.form,
    routeBefore: views.sighting("base", before)?.route ?? [],
    formerWinner: views.formerly(winner.target)?.target,
    operandChange: operands.change(),
    operandTypes: [head.receiverType(), ...head.argumentTypes(), ...now.templateArguments].flatMap((it) => it ?? []),
    fits: fits.loser && fits.winner && { loser: fits.loser, winner: fits.winner },
    keepsResultType:
      old.resultType && now.resultType ? spelledInHead(diff, old.resultType) === now.resultType : undefined,
    isAddress: now.isAddress,
    isInInstance: head.instance !== "" || base.instance !== "",
    failure: head.failure,
    unknown: isCertain ? pairingDoubt(views, site) : doubtOf(views),
  };
}

/** Why a site that gives no finding may have changed all the same. */
function blindSpot(site: Site, base: Resolution, head: Resolution): string | undefined {
  if (base.status === "failed") {
    const isTaken = head.status === "resolved" && base.failure === "mismatch";
    return isTaken && base.targets.every(({ symbol }) => symbol !== head.targets[0]?.symbol)
      ? `before the change, no \`${site.name}\` was found to accept these arguments`
      : undefined;
  }
  if (head.status === "undecided" && head.open && !base.open) return head.doubt?.reason;
  const isSeen = head.status === "resolved" && base.doubt && wasBlind(base);
  return isSeen ? `before the change, ${base.doubt.reason}` : undefined;
}

function keepsTargets(diff: SourceDiff, base: Resolution, head: Resolution): boolean {
  if (base.status === "builtin" && head.status === "builtin") return true;
  return head.status !== "failed" && hasSameTargets(diff, base, head);
}

/**
 * Compares a site with itself across the change, in each template instance that both sides have. Undefined if an edit
 * made it another site.
 */
export function compareSite(sides: Sides, baseSite: Site, site: Site): SiteOutcome | undefined {
  const { diff } = sides;
  const rebindings: Rebinding[] = [];
  const gaps: Gap[] = [];
  const miss = (reason: string | undefined): unknown => reason && gaps.push({ site: placeOf(site), reason });
  for (const [base, head] of pairInstances(diff, baseSite, site)) {
    // Code that only asks whether something compiles is not broken by the answer.
    if (head.status === "failed" && (base.status === "failed" || head.isProbe())) continue;
    const isKept = base.status === "failed" || keepsTargets(diff, base, head);
    const blind = blindSpot(site, base, head);
    // Nearly all sites end here, with no text read and no search made.
    if (isKept && blind === undefined) continue;

    const edit = editOf(baseSite, site);
    if (edit === "redirected") return undefined;
    const operands = new Operands(diff, base, head, edit, isVerbatim(baseSite, site, head));
    if (edit === "operands" && (operands.typesChanged() || operands.templateArgumentsChanged())) return undefined;

    const views = isKept ? undefined : new SiteViews(sides, base, head, operands, site.isCall || baseSite.isCall);
    const judged = views && judge(views);
    if (!views || !judged) {
      miss(blind ?? (views?.arePaired === false ? tooManyOverloads : undefined));
    } else if (judged.situation === "uncovered" && !namesOneSymbol(base)) {
      // Losing one of the things that a site may have meant says too little.
      miss(`before the change, ${base.doubt?.reason ?? "its target could not be decided"}`);
    } else if (judged.isUnexplained) {
      miss(head.doubt?.reason ?? `before the change, ${base.doubt?.reason ?? "an argument's type was not known"}`);
    } else if (!isHandedOver(diff, baseSite, site, judged)) {
      rebindings.push(rebindingOf(views, site, judged));
    }
  }
  return { rebindings, gaps };
}
