import { groupBy, symmetricDifference } from "../collections.js";
import type { DeclarationChange } from "../diff/changes.js";
import { contains, entryAt, headerOf, moduleNameOf, nameOffsetOf, type OutlineEntry } from "../diff/outline.js";
import { targetSignature } from "../diff/pairing/targets.js";
import { qualifiedName } from "../diff/pairing/type-names.js";
import { changedIdentifiers, modulePathsOf } from "../diff/settings.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { type Spot, wordsIn } from "../diff/text.js";
import { type BlamedSetting, blameSetting } from "../project/blame.js";
import type { BuildPair } from "../project/pairing.js";
import type { Build } from "../project/project.js";
import type { Hop, Target } from "../semantics/bindings.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Rebinding } from "./rebinding.js";

function isSameHop(a: Hop, b: Hop): boolean {
  return a.file === b.file && a.span.start === b.span.start;
}

function isType({ declaration }: OutlineEntry): boolean {
  return declaration.kind === "aggregate" || declaration.kind === "enum";
}

/** Whether the other side's build has another version of a dependency's file, or none. */
function isReplaced(file: SourceFile, { environment }: Build): boolean {
  if (file.origin !== "dependency") return false;
  return environment.findModule(moduleNameOf(file), file)?.text() !== file.text();
}

/** Finds the changed line that is most directly to blame for a rebinding. */
export class Blame {
  private readonly changes = new Map<OutlineEntry | undefined, DeclarationChange>();
  private readonly changesByType: ReadonlyMap<string | undefined, readonly DeclarationChange[]>;

  constructor(
    private readonly diff: SourceDiff,
    changes: readonly DeclarationChange[],
    private readonly stdlibChanged: boolean,
  ) {
    for (const change of changes) this.changes.set(change.base, change).set(change.head, change);
    this.changesByType = groupBy(changes, ({ base, head }) => {
      const entry = head ?? base;
      const type = entry && (isType(entry) ? entry : entry.parent);
      return type && qualifiedName(type);
    });
    this.changes.delete(undefined);
  }

  /** `traced` is the change for which the site was selected, if one is known. */
  of(rebinding: Rebinding, pair: BuildPair, traced: Spot | undefined): Spot | BlamedSetting {
    const { site, situation, before, routeBefore, winner, loser } = rebinding;
    const atSite: Spot = { side: "head", file: site.file, offset: site.offset };
    if (situation === "hazard") return atSite;
    if (rebinding.retyping?.spot.file.origin === "tree") return rebinding.retyping.spot;
    const isRemoval = situation === "uncovered" || situation === "built-in" || (situation === "hooked" && !loser);
    const arrival = (): Spot | undefined =>
      this.along(
        "head",
        winner.route.filter((hop) => !loser?.route.some((other) => isSameHop(hop, other))),
        winner.target,
      );
    const departure = (): Spot | undefined =>
      this.along("base", routeBefore, situation === "overriding" || situation === "hiding" ? undefined : before) ??
      (loser && this.along("head", loser.route, loser.target));
    return (
      (isRemoval ? departure() : arrival()) ??
      this.inLibraries(rebinding, pair) ??
      (isRemoval ? undefined : departure()) ??
      this.onTheWayIn(rebinding) ??
      this.inOperandTypes(rebinding) ??
      traced ??
      blameSetting(pair.base, pair.head, changedIdentifiers(pair)) ??
      (this.stdlibChanged ? { side: "head", file: winner.target.file, offset: winner.target.offset } : atSite)
    );
  }

  /** Whether the cause is another version of a library, and so none of the repository's own code. */
  isUpgrade(rebinding: Rebinding, pair: BuildPair, blamed: Spot | BlamedSetting): boolean {
    if ("file" in blamed) return blamed.file.origin !== "tree";
    return (
      this.inLibraries(rebinding, pair) !== undefined ||
      symmetricDifference(modulePathsOf(pair.base), modulePathsOf(pair.head)).length > 0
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
    if (!target || target.kind === "builtin" || !diff.isChanged(target.file)) return undefined;
    const atName: Spot = { side, file: target.file, offset: target.offset };
    const entry = entryAt(target.file, target.offset);
    const change = entry && nameOffsetOf(entry) === target.offset ? this.changes.get(entry) : undefined;
    return change?.spot ?? (diff.counterpart(atName) ? undefined : atName);
  }

  /** An edit of the library's function that calls a hook, which is in the change when its dependent is checked. */
  private onTheWayIn({ way = [], situation }: Rebinding): Spot | undefined {
    const side = situation === "built-in" ? "base" : "head";
    const edits = way.flatMap(({ file, declaration }) =>
      declaration
        ? (this.diff.firstUnpaired(side, { file, start: declaration.start, end: declaration.end }) ?? [])
        : [],
    );
    return edits.at(-1);
  }

  /** A change to the type of an operand; of several, one that the overloads' constraints name. */
  private inOperandTypes({ operandTypes = [], before, winner }: Rebinding): Spot | undefined {
    const names = operandTypes.flatMap((type) => type.match(/[\p{ID_Continue}.]+/gu) ?? []);
    const changes = names.flatMap((name) => this.changesByType.get(name) ?? []);
    const words = wordsIn(`${targetSignature(before)} ${targetSignature(winner.target)}`);
    return (changes.find(({ base, head }) => words.has((head ?? base)?.name ?? "")) ?? changes[0])?.spot;
  }

  /** The line that brings in another version of a file on the way, or else the library's own line. */
  private inLibraries(
    { before, routeBefore, winner, situation, retyping, way = [] }: Rebinding,
    pair: BuildPair,
  ): Spot | BlamedSetting | undefined {
    const files = [
      winner.target,
      ...winner.route,
      before,
      ...routeBefore,
      ...way,
      ...(retyping ? [retyping.spot] : []),
    ].map((it) => it.file);
    const setting = blameSetting(pair.base, pair.head, { paths: files.map((file) => file.path) });
    const isGone = situation === "uncovered" || situation === "built-in";
    const [side, target] = isGone
      ? (["base", before] as const)
      : (["head", retyping?.spot ?? way.at(-1) ?? winner.target] as const);
    const isUpgraded =
      target.file.origin === "stdlib"
        ? this.stdlibChanged
        : isReplaced(target.file, side === "head" ? pair.base : pair.head);
    return setting ?? (isUpgraded ? { side, file: target.file, offset: target.offset } : undefined);
  }
}
