import { isDeprecated } from "../diff/outline.js";
import { templateParametersOf } from "../diff/pairing/likeness.js";
import { bodyOf, nameOf, targetKey, targetSignature } from "../diff/pairing/targets.js";
import type { Equivalence } from "../findings/report.js";
import type { Target } from "../semantics/bindings.js";
import type { Expression } from "../syntax/ast/index.js";
import { printExpression } from "../syntax/print.js";
import { forwardsTo, standsFor } from "./forwarding.js";
import { isTemplate, type Rebinding, type Sides } from "./rebinding.js";

function bare(type: Expression | undefined): string | undefined {
  return type && printExpression(type).replace(/\b(?:const|immutable|shared|inout)\b|[()\s]/g, "");
}

function areTwins(a: Target, b: Target): boolean {
  const [first, second] = [a.declaration, b.declaration];
  if (a.symbol !== b.symbol || first?.kind !== "function" || second?.kind !== "function") return false;
  const [parameters, others] = [first, second].map(
    (it) => `${templateParametersOf(it) ?? ""} ${it.parameters.map(({ type, name }) => `${bare(type)} ${name}`)}`,
  );
  const returnAlike = !first.returnType || !second.returnType || bare(first.returnType) === bare(second.returnType);
  const body = bodyOf(a);
  return parameters === others && returnAlike && body !== undefined && body === bodyOf(b);
}

/** A plain function that only joins or leaves others, which stay as they are, is no split and no merger. */
function isLibrarySplit({ before, loser, winner, formerWinner, keepsResultType }: Rebinding): boolean {
  const after = winner.target;
  if (before.file.origin === "tree" || after.file.origin === "tree") return false;
  if (before.symbol !== after.symbol || !keepsResultType) return false;
  const wasEdited = (old: Target | undefined, now: Target | undefined): boolean =>
    old !== undefined &&
    now !== undefined &&
    (targetSignature(old) !== targetSignature(now) || bodyOf(old) !== bodyOf(now));
  return (
    isTemplate(before) ||
    wasEdited(formerWinner, after) ||
    (loser !== undefined && targetSignature(before) !== targetSignature(loser.target))
  );
}

/** Whether the change deprecates an overload that took a wrapper only by converting it, and adds one for the wrapper. */
function isSuperseded({ before, loser, winner, formerWinner, fits, operandTypes = [] }: Rebinding): boolean {
  if (!loser || !fits || formerWinner || loser.target.symbol !== winner.target.symbol) return false;
  const declaredTypes = new Set(operandTypes.flatMap((type) => /\.(\w+)\)*$/.exec(type)?.[1] ?? []));
  const nameIn = (type = ""): string => /(\w+)\)*$/.exec(type)?.[1] ?? "";
  const takesWrapper = fits.winner.some(({ argument, parameter }, at) => {
    const wrapper = nameIn(argument);
    return declaredTypes.has(wrapper) && nameIn(parameter) === wrapper && nameIn(fits.loser[at]?.parameter) !== wrapper;
  });
  return takesWrapper && isDeprecated(loser.target) && !isDeprecated(before);
}

/** The methods that D 1 named after their operators, which D has since stopped calling. */
const retiredOperator =
  /^op(?:(?:Add|Sub|Mul|Div|Mod|Pow|And|Or|Xor|Shl|Shr|UShr|Cat|In)(?:_r|Assign)?|Neg|Pos|Com|Star|PostInc|PostDec)$/;

/** Why a site's old and new target do the same, if they do. Many sites share one pair, which is looked at once. */
export class Equivalences {
  private readonly known = new Map<string, Equivalence | undefined>();

  constructor(private readonly sides: Sides) {}

  async of(rebinding: Rebinding): Promise<Equivalence | undefined> {
    const { effect, before, winner } = rebinding;
    if (effect !== "rebound") return undefined;
    const key = `${targetKey(before)} ${targetKey(winner.target)}`;
    if (!this.known.has(key)) this.known.set(key, await this.ofTargets(rebinding));
    const known = this.known.get(key) ?? (isSuperseded(rebinding) ? "superseded" : undefined);
    return known ?? (isLibrarySplit(rebinding) ? "library-overloads" : undefined);
  }

  /** Whether the two targets are one template under two names, so that nothing changed. */
  async areOne({ before, winner }: Rebinding): Promise<boolean> {
    const { base, head } = this.sides.binders;
    return (await standsFor(winner.target, before, head)) || standsFor(before, winner.target, base);
  }

  private async ofTargets({ before, loser, winner, formerWinner }: Rebinding): Promise<Equivalence | undefined> {
    const { base, head } = this.sides.binders;
    const [old, after] = [loser?.target, winner.target];
    if (old && (await forwardsTo(after, old, head))) return "new-forwards";
    if (old && (await forwardsTo(old, after, head))) return "old-forwards";
    if (formerWinner && (await forwardsTo(before, formerWinner, base))) return "old-forwards";
    if (areTwins(before, after) || (old && areTwins(old, after))) return "twins";
    return retiredOperator.test(nameOf(before)) && !retiredOperator.test(nameOf(after)) ? "operator-form" : undefined;
  }
}
