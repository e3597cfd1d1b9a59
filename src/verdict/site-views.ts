import { isUntouched } from "../diff/changes.js";
import { entryAt, moduleNameOf } from "../diff/outline.js";
import { TargetPairing, targetKey, targetSignature } from "../diff/pairing/targets.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Hop, Resolution, Target } from "../semantics/bindings.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Operands } from "./operands.js";
import { type Sides, type Sighting, sightingsOf } from "./rebinding.js";

/** By target. Of several ways to one, a way that is not hidden counts. */
function indexOf(sightings: readonly Sighting[]): Map<string, Sighting> {
  const index = new Map<string, Sighting>();
  for (const sighting of sightings.filter(({ verdict }) => verdict !== "invisible")) {
    const key = targetKey(sighting.target);
    const known = index.get(key);
    if (!known || (known.verdict === "hidden" && sighting.verdict !== "hidden")) index.set(key, sighting);
  }
  return index;
}

function find(index: ReadonlyMap<string, Sighting>, target: Target | undefined): Sighting | undefined {
  return target && index.get(targetKey(target));
}

/** What one site sees in base and in head, with the declarations of the two sides paired. */
export class SiteViews {
  readonly diff: SourceDiff;
  private readonly seen: Readonly<Record<"base" | "head", readonly Sighting[]>>;
  private readonly index: Readonly<Record<"base" | "head", ReadonlyMap<string, Sighting>>>;
  private readonly chosen: Readonly<Record<"base" | "head", ReadonlySet<string>>>;
  private readonly pairing: TargetPairing;

  constructor(
    private readonly sides: Sides,
    readonly base: Resolution,
    readonly head: Resolution,
    readonly operands: Operands,
    readonly isCall: boolean,
  ) {
    this.diff = sides.diff;
    this.seen = { base: sightingsOf(base), head: sightingsOf(head) };
    this.index = { base: indexOf(this.seen.base), head: indexOf(this.seen.head) };
    this.chosen = { base: new Set(base.targets.map(targetKey)), head: new Set(head.targets.map(targetKey)) };
    const targets = (side: "base" | "head"): Target[] => [
      ...this[side].targets,
      ...this.seen[side].map((it) => it.target),
    ];
    this.pairing = new TargetPairing(this.diff, targets("base"), targets("head"), (file) => this.isInBoth(file));
  }

  /** Whether the declarations of the two sides could all be weighed against each other. */
  get arePaired(): boolean {
    return this.pairing.isComplete;
  }

  /** Whether a library's file is the same one on both sides. */
  isInBoth(file: SourceFile): boolean {
    const { base, head } = this.sides.pair;
    return [base, head].every(({ environment }) => environment.findModule(moduleNameOf(file), file) === file);
  }

  /** Whether a base declaration is among head's targets. */
  stays(base: Target): boolean {
    const partner = this.pairing.inHead(base);
    return partner !== undefined && this.chosen.head.has(targetKey(partner));
  }

  /** Whether a head declaration was among base's targets. */
  wasTarget(head: Target): boolean {
    const partner = this.pairing.inBase(head);
    return partner !== undefined && this.chosen.base.has(targetKey(partner));
  }

  /** How a side's search came upon one of that side's targets, if it is within reach. */
  sighting(side: "base" | "head", target: Target): Sighting | undefined {
    return find(this.index[side], target);
  }

  /** A base declaration as the site sees it in head. */
  now(base: Target): Sighting | undefined {
    return find(this.index.head, this.pairing.inHead(base)) ?? this.behindWinner(base);
  }

  /** A head declaration as the site saw it in base. */
  formerly(head: Target): Sighting | undefined {
    return find(this.index.base, this.pairing.inBase(head));
  }

  isSame(base: Target, head: Target): boolean {
    const partner = this.pairing.inHead(base);
    return partner !== undefined && targetKey(partner) === targetKey(head);
  }

  /** For a constructor or `opCall`, the type or variable that the site names; else the target itself. */
  named(side: "base" | "head", target: Target): Target {
    if (!/\.(this|opCall)$/.test(target.symbol)) return target;
    const isOwner = (it: Sighting): boolean =>
      it.verdict !== "hidden" && it.verdict !== "invisible" && !/\.(this|opCall)$/.test(it.target.symbol);
    return this.seen[side].find(isOwner)?.target ?? target;
  }

  /** The first thing in a side's search that is not hidden. */
  frontmost(side: "base" | "head"): Sighting | undefined {
    return this.seen[side].find((it) => it.verdict !== "hidden" && it.verdict !== "invisible");
  }

  /** Whether a head declaration was there before, with the same signature and in the same kind of scope. */
  isUnchanged(now: Sighting): boolean {
    const then = this.formerly(now.target);
    if (!then || targetSignature(then.target) !== targetSignature(now.target)) return false;
    return then.step.phase === now.step.phase && then.step.scope === now.step.scope && !this.hasChangedHop("head", now);
  }

  /** Whether the change wrote, or for base removed, one of the lines that bring a declaration within reach. */
  hasChangedHop(side: "base" | "head", { route }: Sighting, kinds?: readonly Hop["kind"][]): boolean {
    return route.some(
      ({ kind, file, span }) =>
        (kinds?.includes(kind) ?? true) && this.diff.firstUnpaired(side, { file, start: span.start, end: span.end }),
    );
  }

  /**
   * A search does not list what a module's own declaration hides among its public imports. The old target is
   * still there if the change touched neither it nor the way to it.
   */
  private behindWinner(base: Target): Sighting | undefined {
    const [old, winner] = [this.sighting("base", base), this.frontmost("head")];
    const place = this.diff.counterpart({ side: "base", file: base.file, offset: base.offset });
    if (!old || !winner || !place || this.formerly(winner.target) || this.hasChangedHop("base", old)) return undefined;
    const fork = old.route[winner.route.length];
    const isPassedOn = fork?.kind === "import" && this.diff.inHead(fork.file) === winner.target.file;
    if (!isPassedOn) return undefined;
    const places = [base, ...old.route.map(({ file, span }) => ({ file, offset: span.start }))];
    if (!places.every((it) => isUntouched(this.diff, it))) return undefined;
    const declaration = entryAt(place.file, place.offset)?.declaration;
    return { ...old, verdict: "hidden", target: { ...base, ...place, declaration: base.declaration && declaration } };
  }
}
