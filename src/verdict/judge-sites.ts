import { counterpartsOf, type EarlierInstances } from "../diff/pairing/counterparts.js";
import { isUnedited } from "../diff/pairing/sites.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { BuildPair } from "../project/pairing.js";
import type { Binder, Site } from "../semantics/bindings.js";
import { compareSite, type Gap } from "./compare-site.js";
import { hazardsOf } from "./hazards.js";
import type { Rebinding } from "./rebinding.js";
import { withCarriedCalls, withoutAliasTargets } from "./related-sites.js";

/** One build, on both sides of a change. */
export interface Sides {
  readonly diff: SourceDiff;
  readonly pair: BuildPair;
  readonly binders: { readonly base: Binder; readonly head: Binder };
}

export interface Judgement {
  readonly rebindings: readonly Rebinding[];
  readonly gaps: readonly Gap[];
  /** The sites that both sides have. */
  readonly pairs: readonly { readonly base: Site; readonly head: Site }[];
}

/** Finds some sites of head in base, and says of each whether the change rebinds it. */
export async function judgeSites(
  sides: Sides,
  sites: readonly Site[],
  earlier?: EarlierInstances,
  isTraced: (site: Site) => boolean = () => true,
): Promise<Judgement> {
  const { diff, pair, binders } = sides;
  const counterparts = await counterpartsOf(diff, sites, pair, binders.base, earlier);
  const rebindings: Rebinding[] = [];
  const gaps: Gap[] = [];
  const pairs: { base: Site; head: Site }[] = [];
  for (const site of sites) {
    const counterpart = counterparts.get(site);
    if (counterpart && isUnedited(counterpart, site)) {
      const outcome = compareSite(diff, counterpart, site, () => isTraced(site));
      // Asking whether a site is reached seeks its template's instances, so it comes last.
      if (outcome.rebindings.length > 0 && !site.unreached && !counterpart.unreached)
        rebindings.push(...outcome.rebindings);
      gaps.push(...outcome.gaps);
      pairs.push({ base: counterpart, head: site });
    } else if (counterpart || !diff.counterpart({ side: "head", file: site.file, offset: site.offset })) {
      rebindings.push(...hazardsOf(diff, site, counterpart).filter(() => !site.unreached));
    }
  }
  return { rebindings: await withCarriedCalls(withoutAliasTargets(rebindings), diff, pair, binders), gaps, pairs };
}
