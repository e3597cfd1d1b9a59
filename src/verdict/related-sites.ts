import { counterpartsOf } from "../diff/pairing/counterparts.js";
import { PassageSet, positionKey } from "../diff/pairing/offset-map.js";
import { isSameToken } from "../diff/pairing/targets.js";
import { tokensOf } from "../diff/text.js";
import type { Site, Target } from "../semantics/bindings.js";
import { isCallable, type Rebinding, type Sides } from "./rebinding.js";

/** An alias whose target changed is told of at the calls that go through it, if there are any. */
export function withoutAliasTargets(rebindings: readonly Rebinding[]): Rebinding[] {
  const aliases = new PassageSet();
  const hops = rebindings.flatMap(({ site, winner }) => (site.isCall ? winner.route : []));
  for (const { kind, file, span } of hops)
    if (kind === "alias") aliases.add({ file, start: span.start, end: span.end });
  return rebindings.filter(({ site }) => site.isCall || !aliases.has(site.file, site.offset));
}

function onlyFunction(site: Site | undefined): Target | undefined {
  const [resolution, ...others] = site?.isCall ? site.resolutions : [];
  return resolution?.status === "resolved" && others.length === 0 ? resolution.targets.find(isCallable) : undefined;
}

function fails({ resolutions }: Site): boolean {
  return resolutions.every(({ status }) => status === "failed");
}

/** In `a.f()`, what matters about another `a` is that it runs another `f`, or has none. */
export async function withCarriedCalls(
  rebindings: readonly Rebinding[],
  { diff, pair, binders }: Sides,
): Promise<readonly Rebinding[]> {
  const members = new Map(
    rebindings.flatMap((rebinding) => {
      const { site, effect } = rebinding;
      const { file, span, isCall } = site;
      const [dot, name] =
        effect === "rebound" && !isCall ? tokensOf({ file, start: span.end, end: span.end + 200 }) : [];
      const isMember = dot?.text === "." && name?.kind === "identifier";
      return isMember ? [[rebinding, { file, spans: [{ start: name.start, end: name.end }] }] as const] : [];
    }),
  );
  if (members.size === 0) return rebindings;
  const sites = await binders.head.sites([...members.values()]);
  const counterparts = await counterpartsOf(diff, sites, pair, binders.base);
  const spelled = new Map(sites.filter(({ operation }) => !operation).map((site) => [positionKey(site), site]));
  const told = rebindings.map((rebinding): Rebinding => {
    const member = members.get(rebinding);
    const site = member && spelled.get(positionKey({ file: member.file, offset: member.spans[0].start }));
    const former = site && counterparts.get(site);
    if (site && former && fails(site) && !fails(former)) return { ...rebinding, effect: "broken" };
    const [before, after] = [onlyFunction(former), onlyFunction(site)];
    const isCarried = site && before && after && !isSameToken(diff, before, after);
    return isCarried ? { ...rebinding, carried: { site, before, after } } : rebinding;
  });
  const carriedSites = new Set(told.flatMap(({ carried }) => (carried ? [positionKey(carried.site)] : [])));
  return told.filter(({ site }) => !carriedSites.has(positionKey(site)));
}
