import { isSameToken, targetKey } from "../diff/pairing/targets.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Site } from "../semantics/bindings.js";
import { isCallable, type Rebinding, scopedImportOf, sightingsOf } from "./rebinding.js";

/** For a new or edited call; `formerly` is the call that it was edited from. */
export function hazardsOf(diff: SourceDiff, site: Site, formerly: Site | undefined): Rebinding[] {
  // A literal is one token, so an edit anywhere in it makes its old calls look new.
  if (site.isInMixin) return [];
  const oldTargets = formerly?.resolutions.flatMap((resolution) => resolution.targets) ?? [];
  return site.resolutions.flatMap((resolution): Rebinding[] => {
    const { status, open, targets, form } = resolution;
    const isKnown = status === "resolved" || (status === "undecided" && !open);
    if (!site.isCall || !isKnown || (form !== "plain" && form !== "ufcs")) return [];
    if (
      targets.some((target) => oldTargets.some((old) => old.symbol === target.symbol || isSameToken(diff, old, target)))
    ) {
      return [];
    }
    const sightings = sightingsOf(resolution);
    const keys = new Set(targets.map(targetKey));
    const winner = sightings.find((it) => keys.has(targetKey(it.target)));
    if (!winner || scopedImportOf(winner)?.kind !== "import" || !isCallable(winner.target)) return [];
    // The outer import may lead to the very overloads that the inner one has.
    const inner = new Set(sightings.filter((it) => it.step === winner.step).map((it) => targetKey(it.target)));
    if (![...keys].every((key) => inner.has(key))) return [];
    const loser = sightings.find(
      (it) => it.verdict === "hidden" && it.viable && it.step.phase === "imports" && !inner.has(targetKey(it.target)),
    );
    if (!loser) return [];
    const unchanged = { formBefore: form, routeBefore: loser.route, failure: undefined, unknown: undefined };
    return [{ ...unchanged, effect: "rebound", situation: "hazard", site, before: loser.target, loser, winner }];
  });
}
