import { groupBy } from "../collections.js";
import { textOf, tokensOf } from "../diff/text.js";
import type { Token } from "../syntax/tokens.js";
import type { Rebinding, Sighting } from "../verdict/rebinding.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";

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

/** The index after the tokens that start at `from`: one token, or all up to the matching parenthesis. */
function endOfGroup(tokens: readonly Token[], from: number): number {
  let depth = 0;
  const length = tokens.slice(from).findIndex(({ text }) => {
    depth += Number(text === "(") - Number(text === ")");
    return depth === 0;
  });
  return length < 0 ? tokens.length : from + length + 1;
}

/** A qualified name cannot follow a receiver, so `a.f!T(b)` becomes `.f!T(a, b)`. */
function withoutUfcs({ site: { file, offset, span } }: Rebinding, prefix: string): Replacement | undefined {
  const written = tokensOf({ file, start: span.start, end: offset }).slice(0, -1);
  const inner = written[0]?.text === "(" && endOfGroup(written, 0) === written.length ? written.slice(1, -1) : written;
  const rest = tokensOf({ file, start: offset, end: span.end });
  const calleeLength = rest[1]?.text === "!" ? endOfGroup(rest, 2) : 1;
  const call = rest.slice(calleeLength);
  if (call.length > 0 && (call[0]?.text !== "(" || endOfGroup(call, 0) !== call.length)) return undefined;
  const spell = (tokens: readonly Token[]): string =>
    textOf({ file, start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 });
  const operands = [spell(inner), spell(call.slice(1, -1))].filter(Boolean).join(", ");
  return {
    file,
    start: span.start,
    end: span.end,
    text: `${prefix}${spell(rest.slice(0, calleeLength))}(${operands})`,
  };
}

function qualified(rebinding: Rebinding, choice: number): Replacement | undefined {
  const { site, loser, winner, formBefore } = rebinding;
  const prefix =
    loser?.verdict === "hidden" || loser?.verdict === "tied" ? prefixesOf(loser, winner)[choice] : undefined;
  if (prefix === undefined) return undefined;
  if (formBefore === "ufcs") return withoutUfcs(rebinding, prefix);
  const { file, offset, name } = site;
  return formBefore === "plain" ? { file, start: offset, end: offset + name.length, text: prefix + name } : undefined;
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
      files: replacements.map((it) => it.file),
    };
  }
}
