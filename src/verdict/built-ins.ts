import type { Target } from "../semantics/bindings.js";
import type { Verdict } from "./classify.js";
import { isNewToOldType } from "./other-side.js";
import { bareSighting, isCallable } from "./rebinding.js";
import type { SiteViews } from "./site-views.js";

/** Calling a type that has no constructor for it is the language's own construction. */
export function isBuiltIn({ kind }: Target, isCall: boolean): boolean {
  return kind === "builtin" || (isCall && kind === "type");
}

/** For a site that the language serves on one side, and a declaration on the other. */
export function judgeBuiltIn(views: SiteViews, before: Target, after: Target): Verdict | undefined {
  const wasBuiltIn = isBuiltIn(before, true) || (views.base.isGenerated && !isBuiltIn(after, true));
  return judgeReplacement(views, before, after, wasBuiltIn);
}

/**
 * A generated member calls those of all its fields, and only the first stands for them. So another field means nothing,
 * unless a type has gained or lost the member.
 */
export function judgeOtherPart(views: SiteViews, before: Target, after: Target): Verdict | undefined {
  const isGained = isNewToOldType(views.diff, "head", after);
  const isLost = isNewToOldType(views.diff, "base", before);
  return isGained || isLost ? judgeReplacement(views, before, after, isGained) : undefined;
}

function judgeReplacement(views: SiteViews, before: Target, after: Target, wasBuiltIn: boolean): Verdict | undefined {
  const { operands, diff } = views;
  if (operands.typesChanged()) return undefined;
  const [side, declared] = wasBuiltIn ? (["head", after] as const) : (["base", before] as const);
  const isOld = diff.counterpart({ side, file: declared.file, offset: declared.offset }) !== undefined;
  // With the same declarations on both sides, an edit of the site decided.
  if (isOld && isCallable(declared) && (!operands.isVerbatim || operands.change())) return undefined;
  const winner = views.sighting("head", after) ?? bareSighting(after);
  return { situation: wasBuiltIn ? "declared" : "built-in", loser: wasBuiltIn ? undefined : views.now(before), winner };
}
