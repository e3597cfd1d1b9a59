import type { DeclarationChange } from "../diff/changes.js";
import { contains, entryAt, headerOf, nameOffsetOf, type OutlineEntry } from "../diff/outline.js";
import { changedIdentifiers } from "../diff/settings.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Spot } from "../diff/text.js";
import { type BlamedSetting, blameSetting } from "../project/blame.js";
import type { BuildPair } from "../project/pairing.js";
import type { Hop, Target } from "../semantics/bindings.js";
import type { Rebinding } from "./rebinding.js";

function isSameHop(a: Hop, b: Hop): boolean {
  return a.file === b.file && a.span.start === b.span.start;
}

/** Finds the changed line that is most directly to blame for a rebinding. */
export class Blame {
  private readonly changes = new Map<OutlineEntry | undefined, DeclarationChange>();

  constructor(
    private readonly diff: SourceDiff,
    changes: readonly DeclarationChange[],
    private readonly stdlibChanged: boolean,
  ) {
    for (const change of changes) this.changes.set(change.base, change).set(change.head, change);
    this.changes.delete(undefined);
  }

  /** `traced` is the change for which the site was selected, if one is known. */
  of(rebinding: Rebinding, pair: BuildPair, traced: Spot | undefined): Spot | BlamedSetting {
    const { site, situation, before, routeBefore, winner, loser } = rebinding;
    const atSite: Spot = { side: "head", file: site.file, offset: site.offset };
    if (situation === "hazard") return atSite;
    const arrival = (): Spot | undefined =>
      this.along(
        "head",
        winner.route.filter((hop) => !loser?.route.some((other) => isSameHop(hop, other))),
        winner.target,
      );
    const departure = (): Spot | undefined =>
      this.along("base", routeBefore, situation === "overriding" ? undefined : before) ??
      (loser && this.along("head", loser.route, loser.target));
    return (
      (situation === "uncovered" ? departure() : arrival()) ??
      this.inLibraries(rebinding, pair) ??
      (situation === "uncovered" ? undefined : departure()) ??
      traced ??
      blameSetting(pair.base, pair.head, changedIdentifiers(pair)) ??
      (this.stdlibChanged ? { side: "head", file: winner.target.file, offset: winner.target.offset } : atSite)
    );
  }

  /** The first changed line on the way from the site to a declaration. */
  private along(side: Spot["side"], route: readonly Hop[], target: Target | undefined): Spot | undefined {
    const { diff } = this;
    for (const { file, span } of route.filter((hop) => diff.isChanged(hop.file))) {
      const entry = entryAt(file, span.start);
      const change = entry && contains(headerOf(entry), span.start) ? this.changes.get(entry) : undefined;
      const spot = diff.firstUnpaired(side, { file, start: span.start, end: span.end }) ?? change?.spot;
      if (spot) return spot;
    }
    if (!target || !diff.isChanged(target.file)) return undefined;
    const atName: Spot = { side, file: target.file, offset: target.offset };
    const entry = entryAt(target.file, target.offset);
    const change = entry && nameOffsetOf(entry) === target.offset ? this.changes.get(entry) : undefined;
    return change?.spot ?? (diff.counterpart(atName) ? undefined : atName);
  }

  /** The line that brings in another version of a file on the way, or else the standard library's own line. */
  private inLibraries(
    { before, routeBefore, winner, situation }: Rebinding,
    pair: BuildPair,
  ): Spot | BlamedSetting | undefined {
    const files = [winner.target, ...winner.route, before, ...routeBefore].map((it) => it.file);
    const setting = blameSetting(pair.base, pair.head, { paths: files.map((file) => file.path) });
    const [side, target] = situation === "uncovered" ? (["base", before] as const) : (["head", winner.target] as const);
    const isUpgraded = this.stdlibChanged && target.file.origin === "stdlib";
    return setting ?? (isUpgraded ? { side, file: target.file, offset: target.offset } : undefined);
  }
}
