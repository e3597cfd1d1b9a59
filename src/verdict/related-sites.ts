import { contains } from "../diff/outline.js";
import { counterpartsOf } from "../diff/pairing/counterparts.js";
import { isSameToken } from "../diff/pairing/targets.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { tokensOf } from "../diff/text.js";
import type { BuildPair } from "../project/pairing.js";
import type { Binder, Site, Target } from "../semantics/bindings.js";
import { isCallable, type Rebinding } from "./rebinding.js";

/** An alias whose target changed is told of at the calls that go through it, if there are any. */
export function withoutAliasTargets(rebindings: readonly Rebinding[]): Rebinding[] {
  const aliases = rebindings.flatMap(({ site, winner }) =>
    site.isCall ? winner.route.filter(({ kind }) => kind === "alias") : [],
  );
  return rebindings.filter(
    ({ site }) => site.isCall || !aliases.some(({ file, span }) => file === site.file && contains(span, site.offset)),
  );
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
  diff: SourceDiff,
  pair: BuildPair,
  binders: { readonly base: Binder; readonly head: Binder },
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
  const told = rebindings.map((rebinding): Rebinding => {
    const member = members.get(rebinding);
    const site = sites.find(({ file, offset }) => file === member?.file && offset === member.spans[0].start);
    const former = site && counterparts.get(site);
    if (site && former && fails(site) && !fails(former)) return { ...rebinding, effect: "broken" };
    const [before, after] = [onlyFunction(former), onlyFunction(site)];
    const isCarried = site && before && after && !isSameToken(diff, before, after);
    return isCarried ? { ...rebinding, carried: { site, before, after } } : rebinding;
  });
  const isCarried = ({ site }: Rebinding): boolean =>
    told.some(({ carried }) => carried?.site.file === site.file && carried.site.offset === site.offset);
  return told.filter((rebinding) => !isCarried(rebinding));
}
