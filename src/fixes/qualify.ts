import { moduleNameOf } from "../compare/outline.js";
import { groupBy } from "../compare/pairing/matching.js";
import type { Rebinding, Sighting } from "../compare/rebinding.js";
import { textOf, tokensOf } from "../compare/text.js";
import type { Problem, Proposal, Replacement } from "./proposal.js";

/** The ways to spell the old target's scope, the shortest first. Verification decides among them. */
function prefixesOf({ step, target, route }: Sighting, winner: Sighting): string[] {
  const owner = target.symbol.split(".").at(-2);
  if (step.scope === "aggregate" && step.phase !== "imports") {
    return winner.step.scope === "aggregate" ? ["super.", `${owner}.`] : ["this.", `${owner}.`];
  }
  const [hop] = route;
  const imported =
    hop?.kind === "import" ? [`${textOf({ file: hop.file, ...hop.span }).replace(/^import\s+/, "")}.`] : [];
  const isOutside = step.scope === "module" && winner.step.scope !== "module";
  return [...new Set([...(isOutside ? ["."] : []), `${moduleNameOf(target.file)}.`, ...imported])];
}

/** A qualified name cannot follow a receiver, so `a.f(b)` becomes `.f(a, b)`. */
function withoutUfcs({ site: { file, offset, name, span } }: Rebinding, prefix: string): Replacement | undefined {
  const receiver = textOf({ file, start: span.start, end: offset }).replace(/\s*\.\s*$/, "");
  const rest = tokensOf({ file, start: offset + name.length, end: span.end });
  const [open, next] = rest;
  if (open && (open.text !== "(" || rest.at(-1)?.text !== ")")) return undefined;
  const others = open && next?.text !== ")" ? `, ${textOf({ file, start: open.end, end: span.end - 1 })}` : "";
  return { file, start: span.start, end: span.end, text: `${prefix}${name}(${receiver}${others})` };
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
    const what = replacements.length === 1 ? "the name" : `the ${replacements.length} uses, as in`;
    yield {
      kind: "qualify",
      description: `Qualify ${what}${replacements.length === 1 ? ":" : ""} \`${example.text}\``,
      replacements,
      names: new Set(rebindings.map(({ site }) => site.name)),
      files: replacements.map((it) => it.file),
    };
  }
}
