import { groupBy } from "../collections.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { textOf } from "../diff/text.js";
import type { Rebinding } from "../verdict/rebinding.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";
import { writtenCallOf } from "./written-call.js";

/** `long(a)` makes only a conversion that D would make unasked, where `cast(long) a` would make any. */
const scalar = /^(?:(?:const|immutable)\()?(bool|u?byte|u?short|u?int|u?long|[wd]?char|float|double|real)\)?$/;

function conversionsAt({ site, fits, formBefore, isInInstance }: Rebinding): Replacement[] {
  // Other instances would have their arguments converted too.
  const call = site.operation || isInInstance ? undefined : writtenCallOf(site);
  const operands = call && [...(formBefore === "ufcs" && call.receiver ? [call.receiver] : []), ...call.arguments];
  if (!fits || operands?.length !== fits.loser.length) return [];
  return fits.loser.flatMap(({ parameter, match }, position) => {
    const [type, operand] = [scalar.exec(parameter)?.[1], operands[position]];
    if (!type || !operand || match !== "conversion") return [];
    const { file, start, end } = operand;
    return [
      { file, start, end: start, text: `${type}(` },
      { file, start: end, end, text: ")" },
    ];
  });
}

/** Writes out the conversions that the old overload asked of the arguments, which makes it the exact match. */
export function conversion({ rebindings }: Problem): Proposal | undefined {
  const sites = [...groupBy(rebindings, ({ site }) => positionKey(site)).values()];
  const edits = sites.map(([first]) => (first ? conversionsAt(first) : []));
  const [opening, closing] = edits[0] ?? [];
  if (!opening || !closing || edits.some(({ length }) => length === 0)) return undefined;
  const example = `${opening.text}${textOf({ ...opening, end: closing.end })})`;
  const what =
    edits.length === 1
      ? "Give the argument the old parameter's type:"
      : `Give the arguments of the ${edits.length} calls the old parameters' types, as in`;
  return {
    kind: "convert",
    description: `${what} \`${example}\``,
    replacements: edits.flat(),
    names: new Set(rebindings.map(({ site }) => site.name)),
  };
}
