import { counterpartsOf } from "../diff/pairing/counterparts.js";
import { placeOf } from "../diff/pairing/sites.js";
import type { Site } from "../semantics/bindings.js";
import { compareSite, type Gap } from "./compare-site.js";
import { Equivalences } from "./equivalence.js";
import { hazardsOf } from "./hazards.js";
import type { Rebinding, Sides } from "./rebinding.js";
import { withCarriedCalls, withoutAliasTargets } from "./related-sites.js";
import { retypingsOf } from "./retyping.js";

export interface Judgement {
  readonly rebindings: readonly Rebinding[];
  readonly gaps: readonly Gap[];
  /** The sites that both sides have. */
  readonly pairs: readonly { readonly base: Site; readonly head: Site }[];
}

const unaligned = "too much around it was edited to tell which old call it is";

/** Adds what takes more resolving to learn, and drops what it shows to be no rebinding. */
async function completed(sides: Sides, rebindings: readonly Rebinding[]): Promise<Rebinding[]> {
  const equivalences = new Equivalences(sides);
  const retypings = await retypingsOf(
    sides,
    rebindings.filter(({ situation }) => situation === "retyped"),
  );
  const all: Rebinding[] = [];
  for (const rebinding of rebindings) {
    if (rebinding.effect === "rebound" && (await equivalences.areOne(rebinding))) continue;
    const retyping = retypings.get(rebinding);
    if (rebinding.situation === "retyped" && !retyping) continue;
    all.push({ ...rebinding, retyping, equivalence: await equivalences.of(rebinding) });
  }
  return all;
}

/** Finds some sites of head in base, and says of each whether the change rebinds it. */
export async function judgeSites(sides: Sides, sites: readonly Site[], inBase?: readonly Site[]): Promise<Judgement> {
  const { diff, pair, binders } = sides;
  const counterparts = await counterpartsOf(diff, sites, pair, binders.base, inBase);
  const rebindings: Rebinding[] = [];
  const gaps: Gap[] = [];
  const pairs: { base: Site; head: Site }[] = [];
  for (const site of sites) {
    const counterpart = counterparts.get(site);
    const outcome = counterpart && compareSite(sides, counterpart, site);
    if (counterpart && outcome) {
      if (outcome.rebindings.length > 0 && !site.unreached && !counterpart.unreached)
        rebindings.push(...outcome.rebindings);
      gaps.push(...outcome.gaps);
      pairs.push({ base: counterpart, head: site });
    } else if (counterpart || !diff.counterpart({ side: "head", file: site.file, offset: site.offset })) {
      rebindings.push(...hazardsOf(diff, site, counterpart).filter(() => !site.unreached));
      if (!counterpart && diff.isUnaligned(site)) gaps.push({ site: placeOf(site), reason: unaligned });
    }
  }
  const told = await withCarriedCalls(withoutAliasTargets(await completed(sides, rebindings)), sides);
  return { rebindings: told, gaps, pairs };
}
