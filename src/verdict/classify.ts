import { contains } from "../diff/outline.js";
import { parameterTypesOf } from "../diff/pairing/likeness.js";
import { targetKey, targetLikeness } from "../diff/pairing/targets.js";
import { wordsIn } from "../diff/text.js";
import type { Target } from "../semantics/bindings.js";
import { printExpression, printTemplateParameter } from "../syntax/print.js";
import type { Rebinding, Sighting } from "./rebinding.js";
import type { SiteViews } from "./site-views.js";

/** Why a change of target is worth reporting. */
export type Verdict = Pick<Rebinding, "situation" | "loser" | "winner">;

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
  if (!behind || behind.viable === false || views.typesChanged() || views.subjectChanged()) return undefined;
  if (wasBroughtForward(views, before, behind, winner)) return undefined;
  const absorbedIt = behind.target.symbol === before.symbol && isEdited(behind.target, winner.target);
  if (absorbedIt || areOneTemplate(before, behind.target) || views.hasChangedHop("head", winner, namingHops))
    return undefined;
  return { situation: "uncovered", loser: undefined, winner };
}

/** Whether the winner may be what the author made of the old target, whichever of the two the pairing chose. */
function mayReplace(views: SiteViews, before: Target, loser: Sighting, winner: Sighting): boolean {
  const behind = views.formerly(winner.target);
  if (!isEdited(before, loser.target) || (behind && !isEdited(behind.target, winner.target))) return false;
  if (loser.viable === false && hasOtherParameters(before, loser.target)) return true;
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

/**
 * With other types, a new choice is the author's doing, unless a newcomer takes what the old target still accepts and
 * might have done so with the old types too.
 */
function followsTypes(views: SiteViews, loser: Sighting, winner: Sighting): boolean {
  if (winner.step.scope === "with" && views.subjectChanged()) return true;
  if (!views.typesChanged()) {
    const isChoiceByTypes = loser.verdict !== "hidden" && views.isUnchanged(winner) && views.isUnchanged(loser);
    return isChoiceByTypes && !views.typesKnown();
  }
  if (views.receiverChanged() && isMember(winner)) return true;
  const parameters = wordsIn(parameterTypesOf(winner.target.declaration));
  if (loser.verdict === "worse" && views.wrappersOfArguments().some((name) => parameters.has(name))) return true;
  return views.formerly(winner.target) !== undefined || loser.viable === false;
}

/** The table of what is reported, for a site that went from `before` to `after`. Undefined is silence. */
export function judgeRebound(views: SiteViews, before: Target, after: Target): Verdict | undefined {
  if (views.isSame(before, after) || linkAlike(views, before, after)) return undefined;
  const overrides = (base: Target): boolean =>
    views.isSame(before, base) ||
    (base.symbol === before.symbol && parameterTypesOf(before.declaration) === parameterTypesOf(base.declaration));
  if (after.overridden().some(overrides)) return undefined;

  const names = { before: views.named("base", before), after: views.named("head", after) };
  const namesOneThing = views.isSame(names.before, names.after);
  // A struct literal that meets its type's first constructor still names the same type.
  if (namesOneThing && (names.before === before || names.after === after)) return undefined;
  const [old, taker] = namesOneThing ? [before, after] : [names.before, names.after];

  const found = views.sighting("head", taker);
  if (!found) return undefined;
  const winner = { ...found, target: after };
  const loser = views.now(old);
  if (!loser) {
    const verdict = afterRemoval(views, old, found);
    return verdict && { ...verdict, winner };
  }
  if (areOneTemplate(loser.target, taker)) return undefined;
  if (mayReplace(views, old, loser, found) || isRepointed(views, old, found) || followsTypes(views, loser, found))
    return undefined;
  const behind = views.formerly(taker);
  const gaveWay = loser.viable === false && isEdited(old, loser.target) && behind && behind.viable !== false;
  return { situation: gaveWay ? "uncovered" : "overtaken", loser, winner };
}

/** The table for a site that no longer compiles. An old target that was only removed or edited is a plain error. */
export function judgeBroken(views: SiteViews, before: Target): Verdict | undefined {
  const { failure, targets } = views.head;
  const loser = views.now(before) ?? views.now(views.named("base", before));
  const rivals = targets
    .filter((target) => !loser || targetKey(target) !== targetKey(loser.target))
    .flatMap((target) => views.sighting("head", target) ?? []);
  if (!loser) {
    const [first] = rivals;
    const wereBehind = failure === "ambiguous" && rivals.every((rival) => views.formerly(rival.target));
    return first && wereBehind ? afterRemoval(views, before, first) : undefined;
  }
  const front = views.frontmost();
  // D refuses a name with which `with` would hide a local.
  if (
    failure === "undefined" &&
    front?.step.scope === "with" &&
    !views.formerly(front.target) &&
    !views.subjectChanged()
  ) {
    return { situation: "overtaken", loser: { ...loser, verdict: "hidden" }, winner: front };
  }
  if (loser.viable === false || (failure !== "ambiguous" && loser.verdict !== "hidden")) return undefined;
  const winner = rivals.find((rival) => !views.isUnchanged(rival)) ?? rivals[0] ?? front;
  if (!winner || followsTypes(views, loser, winner)) return undefined;
  return { situation: "overtaken", loser, winner };
}
