import { contains, entryAt } from "../diff/outline.js";
import { parameterTypesOf } from "../diff/pairing/likeness.js";
import type { Place } from "../diff/pairing/offset-map.js";
import { bodyOf, targetKey, targetLikeness } from "../diff/pairing/targets.js";
import { textOf } from "../diff/text.js";
import type { Target } from "../semantics/bindings.js";
import { printExpression, printTemplateParameter } from "../syntax/print.js";
import { isBuiltIn, judgeBuiltIn, judgeOtherPart } from "./built-ins.js";
import { isCallable, type Rebinding, type Sighting } from "./rebinding.js";
import type { SiteViews } from "./site-views.js";

/** Why a change of target is worth reporting. */
export interface Verdict extends Pick<Rebinding, "situation" | "loser" | "winner"> {
  /** The same overloads are chosen among otherwise, for operands whose types are not all known. */
  readonly isUnexplained?: boolean;
}

/** The lines with which an author says which declaration a name is to mean. */
const namingHops = ["alias", "selective-import"] as const;

function parametersOf({ declaration }: Target): string {
  const defaults = declaration?.kind === "function" ? declaration.parameters.filter((it) => it.defaultValue) : [];
  return `${parameterTypesOf(declaration)} ${defaults.length}`;
}

function hasOtherParameters(base: Target, head: Target): boolean {
  return parametersOf(base) !== parametersOf(head);
}

function templateHeaderOf({ declaration }: Target): string | undefined {
  const header = declaration && "template" in declaration ? declaration.template : undefined;
  return (
    header &&
    `${header.parameters.map(printTemplateParameter)} ${header.constraint && printExpression(header.constraint)}`
  );
}

/** Whether it was edited in a way that bears on which calls it accepts. */
function isEdited(base: Target, head: Target): boolean {
  return hasOtherParameters(base, head) || templateHeaderOf(base) !== templateHeaderOf(head);
}

/** An eponymous template and the member that stands for it are one thing, whichever of them a side reports. */
function areOneTemplate(a: Target, b: Target): boolean {
  const holds = ({ declaration }: Target, { offset }: Target): boolean =>
    declaration?.kind === "template" && contains(declaration, offset);
  return a.file === b.file && a.symbol === b.symbol && (holds(a, b) || holds(b, a));
}

function isPrototype({ declaration }: Target): boolean {
  return declaration?.kind === "function" && !declaration.body;
}

/** Declarations of one C function are one function, unless the change brings or removes its body. */
function linkAlike(views: SiteViews, before: Target, after: Target): boolean {
  if (before.linkerName === undefined || before.linkerName !== after.linkerName) return false;
  return (
    (isPrototype(before) || views.now(before) !== undefined) &&
    (isPrototype(after) || views.formerly(after) !== undefined)
  );
}

function isMember({ step }: Sighting): boolean {
  return step.phase !== "declarations" && step.phase !== "imports";
}

function areAlike({ step: a }: Sighting, { step: b }: Sighting): boolean {
  return a.phase === b.phase && a.scope === b.scope;
}

/** Whether the change brought what was behind the old target to the old target's own place, as its replacement. */
function wasBroughtForward(views: SiteViews, before: Target, behind: Sighting, winner: Sighting): boolean {
  const old = views.sighting("base", before);
  return old !== undefined && areAlike(old, winner) && !areAlike(behind, winner);
}

/** The old target is gone from the site's reach. Only what waited behind it is a surprise. */
function afterRemoval(views: SiteViews, before: Target, winner: Sighting): Verdict | undefined {
  const behind = views.formerly(winner.target);
  if (!behind || behind.viable === false || views.operands.typesChanged() || views.operands.subjectChanged())
    return undefined;
  if (wasBroughtForward(views, before, behind, winner)) return undefined;
  const absorbedIt = behind.target.symbol === before.symbol && isEdited(behind.target, winner.target);
  if (absorbedIt || areOneTemplate(before, behind.target) || views.hasChangedHop("head", winner, namingHops))
    return undefined;
  return { situation: "uncovered", loser: undefined, winner };
}

function declarationText({ file, offset }: Place): string | undefined {
  const entry = entryAt(file, offset);
  return entry && textOf(entry);
}

/** Whether a whole import that led to the old target, which is still declared, gave way to one that leads to the winner. */
function isSwapped(views: SiteViews, before: Target, winner: Sighting): boolean {
  const old = views.sighting("base", before);
  if (!old || views.operands.typesChanged() || winner.viable === false) return false;
  // A renamed import says which module it means, and a function that leaves a stub behind has moved.
  if (before.kind === "module" || views.base.form === "qualified") return false;
  const kept = views.diff.counterpart({ side: "base", file: before.file, offset: before.offset });
  const isNew = !views.diff.counterpart({ side: "head", ...winner.target });
  if (before.file.origin !== "tree" && !views.isInBoth(before.file)) return false;
  if (!kept || (isNew && declarationText(kept) !== declarationText(before))) return false;
  return (
    views.hasChangedHop("base", old, ["import"]) &&
    views.hasChangedHop("head", winner, ["import"]) &&
    !views.hasChangedHop("base", old, namingHops) &&
    !views.hasChangedHop("head", winner, namingHops)
  );
}

/** Whether the winner may be what the author made of the old target, whichever of the two the pairing chose. */
function mayReplace(views: SiteViews, before: Target, loser: Sighting, winner: Sighting): boolean {
  const behind = views.formerly(winner.target);
  if (!isEdited(before, loser.target) || (behind && !isEdited(behind.target, winner.target))) return false;
  if (loser.viable === false && hasOtherParameters(before, loser.target)) return true;
  const body = bodyOf(before);
  if (body !== undefined && body === bodyOf(loser.target) && body !== bodyOf(winner.target) && behind) return false;
  const isOverload = winner.target.symbol === loser.target.symbol;
  return isOverload && targetLikeness(before, winner.target) >= targetLikeness(before, loser.target);
}

/** Whether the line that chose the old target by name gave way to one that chooses the winner. */
function isRepointed(views: SiteViews, before: Target, winner: Sighting): boolean {
  const old = views.sighting("base", before);
  if (!old || !views.hasChangedHop("head", winner, namingHops)) return false;
  const kindsOf = ({ route }: Sighting): string => route.map(({ kind }) => kind).join();
  const now = views.now(before);
  const wasNamed = old.route.some(({ kind }) => kind === "alias" || kind === "selective-import");
  return wasNamed && now !== undefined && kindsOf(now) !== kindsOf(old);
}

/** The old target loses. With other operands that is the author's doing, unless a newcomer hides it whatever they are. */
function afterLoss(views: SiteViews, loser: Sighting, winner: Sighting): Verdict | undefined {
  const { operands } = views;
  if (winner.step.scope === "with" && operands.subjectChanged()) return undefined;
  const overtaken: Verdict = { situation: "overtaken", loser, winner };
  const change = operands.change();
  const mayBeRetyped = operands.edit === "none" && (loser.viable !== false || change === "lvalue");
  const retyped: Verdict | undefined = mayBeRetyped ? { ...overtaken, situation: "retyped" } : undefined;
  const isHidden = loser.verdict === "hidden";
  if (change === "type") {
    const comesWithType = operands.receiverChanged() && isMember(winner);
    const isHiddenAnyway = isHidden && !comesWithType && !views.formerly(winner.target) && loser.viable !== false;
    return isHiddenAnyway ? overtaken : retyped;
  }
  const isOld = views.isUnchanged(loser);
  const wasRuledOut = isOld && loser.viable === false && !isHidden;
  if (!wasRuledOut && (!isOld || isHidden || !views.isUnchanged(winner))) return overtaken;

  // The declarations do not explain it. What the operands do not either, their types' members or a constraint must.
  if (!operands.isVerbatim || operands.objectChanged() || operands.templateArgumentsChanged()) return undefined;
  if (change) return retyped;
  return { ...overtaken, isUnexplained: !operands.typesKnown() };
}

/** The table of what is reported, for a site that went from `before` to `after`. Undefined is silence. */
export function judgeRebound(views: SiteViews, before: Target, after: Target): Verdict | undefined {
  if (views.isSame(before, after) || linkAlike(views, before, after)) return undefined;
  const overrides = (base: Target): boolean =>
    views.isSame(before, base) ||
    (base.symbol === before.symbol && parameterTypesOf(before.declaration) === parameterTypesOf(base.declaration));
  if (after.overridden().some(overrides)) return undefined;

  if (views.base.isGenerated !== views.head.isGenerated) return judgeBuiltIn(views, before, after);
  if (views.base.isGenerated && before.symbol !== after.symbol) return judgeOtherPart(views, before, after);
  const names = { before: views.named("base", before), after: views.named("head", after) };
  const namesOneThing = views.isSame(names.before, names.after);
  const [wasBuiltIn, isNowBuiltIn] = [isBuiltIn(before, views.isCall), isBuiltIn(after, views.isCall)];
  const hasOneSubject = namesOneThing || before.kind === "builtin" || after.kind === "builtin";
  if (hasOneSubject && wasBuiltIn !== isNowBuiltIn) return judgeBuiltIn(views, before, after);
  if (namesOneThing && (names.before === before || names.after === after)) return undefined;
  const [old, taker] = namesOneThing ? [before, after] : [names.before, names.after];

  const found = views.sighting("head", taker);
  if (!found) return undefined;
  const winner = { ...found, target: after };
  const loser = views.now(old);
  if (!loser) {
    if (isSwapped(views, old, found)) return { situation: "swapped", loser, winner };
    const verdict = afterRemoval(views, old, found);
    return verdict && { ...verdict, winner };
  }
  if (areOneTemplate(loser.target, taker)) return undefined;
  if (mayReplace(views, old, loser, found) || isRepointed(views, old, found)) return undefined;
  const verdict = afterLoss(views, loser, found);
  if (verdict?.situation !== "overtaken") return verdict && { ...verdict, winner };
  const behind = views.formerly(taker);
  const gaveWay = loser.viable === false && isEdited(old, loser.target) && behind && behind.viable !== false;
  return { ...verdict, situation: gaveWay ? "uncovered" : "overtaken", winner };
}

/** The table for a site that no longer compiles. An old target that was only removed or edited is a plain error. */
export function judgeBroken(views: SiteViews, before: Target): Verdict | undefined {
  const { failure, targets } = views.head;
  if (isBuiltIn(before, views.isCall)) {
    const taker = targets.find((it) => isCallable(it) && !views.diff.counterpart({ side: "head", ...it }));
    const keepsType = taker && (before.kind === "builtin" || views.isSame(before, views.named("head", taker)));
    if (keepsType) return judgeBuiltIn(views, before, taker);
  }
  const loser = views.now(before) ?? views.now(views.named("base", before));
  const rivals = targets
    .filter((target) => !loser || targetKey(target) !== targetKey(loser.target))
    .flatMap((target) => views.sighting("head", target) ?? []);
  if (!loser) {
    const [first] = rivals;
    const wereBehind = failure === "ambiguous" && rivals.every((rival) => views.formerly(rival.target));
    return first && wereBehind ? afterRemoval(views, before, first) : undefined;
  }
  const front = views.frontmost("head");
  // D refuses a name with which `with` would hide a local.
  if (
    failure === "undefined" &&
    front?.step.scope === "with" &&
    !views.formerly(front.target) &&
    !views.operands.subjectChanged()
  ) {
    return { situation: "overtaken", loser: { ...loser, verdict: "hidden" }, winner: front };
  }
  if (loser.viable === false || (failure !== "ambiguous" && loser.verdict !== "hidden")) return undefined;
  const winner = rivals.find((rival) => !views.isUnchanged(rival)) ?? rivals[0] ?? front;
  const verdict = winner && afterLoss(views, loser, winner);
  return verdict?.situation === "overtaken" ? verdict : undefined;
}
