import { groupBy } from "../collections.js";
import { textOf } from "../diff/text.js";
import type { Rebinding, Sighting } from "../verdict/rebinding.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";
import { writtenCallOf } from "./written-call.js";

/** The ways to spell the old target's scope, the shortest first. Verification decides among them. */
function prefixesOf({ step, target, route }: Sighting, winner: Sighting): string[] {
  const owner = target.symbol.split(".").at(-2);
  if (step.scope === "aggregate" && step.phase !== "imports") {
    // What needs no object may be used where there is none.
    const objects = target.needsObject ? [winner.step.scope === "aggregate" ? "super." : "this."] : [];
    return [...objects, `${owner}.`];
  }
  const [hop] = route;
  // Only a whole import makes its module's name usable. The binder does not enforce that.
  const module = hop?.kind === "import" ? textOf({ file: hop.file, ...hop.span }).replace(/^import\s+/, "") : undefined;
  const isTakenByMember = winner.step.phase !== "declarations" && winner.step.phase !== "imports";
  return [
    ...(step.scope === "module" && winner.step.scope !== "module" ? ["."] : []),
    ...(isTakenByMember ? [""] : []),
    ...(module ? [`${module}.`] : []),
  ];
}

/** A qualified name cannot follow a receiver, so `a.f!T(b)` becomes `.f!T(a, b)`. */
function withoutUfcs({ site }: Rebinding, prefix: string): Replacement | undefined {
  const call = writtenCallOf(site);
  if (!call?.receiver) return undefined;
  const operands = [call.receiver, ...call.arguments].map(textOf).join(", ");
  return {
    file: site.file,
    start: site.span.start,
    end: site.span.end,
    text: `${prefix}${textOf(call.callee)}(${operands})`,
  };
}

function qualified(rebinding: Rebinding, choice: number): Replacement | undefined {
  const { site, loser, winner, formBefore } = rebinding;
  const prefix =
    loser?.verdict === "hidden" || loser?.verdict === "tied" ? prefixesOf(loser, winner)[choice] : undefined;
  if (prefix === undefined) return undefined;
  if (formBefore === "ufcs") return withoutUfcs(rebinding, prefix);
  const { file, offset, name } = site;
  const written = { file, start: offset, end: offset + name.length };
  return formBefore === "plain" && textOf(written) === name ? { ...written, text: prefix + name } : undefined;
}

/** Spells out at each site which declaration it means. */
export function* qualifications({ rebindings }: Problem): Generator<Proposal> {
  const bySite = [...groupBy(rebindings, ({ site }) => `${site.file.path}:${site.offset}`).values()];
  for (let choice = 0; ; choice++) {
    const replacements = bySite.flatMap(([first]) => (first && qualified(first, choice)) ?? []);
    const [example] = replacements;
    if (!example || replacements.length < bySite.length) return;
    const what = replacements.length === 1 ? "the name:" : `the ${replacements.length} uses, as in`;
    yield {
      kind: "qualify",
      description: `Qualify ${what} \`${example.text}\``,
      replacements,
      names: new Set(rebindings.map(({ site }) => site.name)),
    };
  }
}
