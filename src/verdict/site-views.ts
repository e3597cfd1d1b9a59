import { isUntouched } from "../diff/changes.js";
import { entryAt } from "../diff/outline.js";
import { TargetPairing, targetKey, targetSignature } from "../diff/pairing/targets.js";
import { ownerOfMembers, spelledInHead } from "../diff/pairing/type-names.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Hop, Resolution, Target } from "../semantics/bindings.js";
import { type Sighting, sightingsOf } from "./rebinding.js";

function find(sightings: readonly Sighting[], target: Target | undefined): Sighting | undefined {
  const key = target && targetKey(target);
  const all = sightings.filter((it) => it.verdict !== "invisible" && targetKey(it.target) === key);
  return all.find((it) => it.verdict !== "hidden") ?? all[0];
}

/** What one site sees in base and in head, with the declarations of the two sides paired. */
export class SiteViews {
  private readonly seen: Readonly<Record<"base" | "head", readonly Sighting[]>>;
  private readonly pairing: TargetPairing;

  constructor(
    readonly diff: SourceDiff,
    readonly base: Resolution,
    readonly head: Resolution,
  ) {
    this.seen = { base: sightingsOf(base), head: sightingsOf(head) };
    const targets = (side: "base" | "head"): Target[] => [
      ...this[side].targets,
      ...this.seen[side].map((it) => it.target),
    ];
    this.pairing = new TargetPairing(diff, targets("base"), targets("head"));
  }

  /** How a side's search came upon one of that side's targets, if it is within reach. */
  sighting(side: "base" | "head", target: Target): Sighting | undefined {
    return find(this.seen[side], target);
  }

  /** A base declaration as the site sees it in head. */
  now(base: Target): Sighting | undefined {
    return find(this.seen.head, this.pairing.inHead(base)) ?? this.behindWinner(base);
  }

  /** A head declaration as the site saw it in base. */
  formerly(head: Target): Sighting | undefined {
    return find(this.seen.base, this.pairing.inBase(head));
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

  /** The first thing in head's search that is not hidden. */
  frontmost(): Sighting | undefined {
    return this.seen.head.find((it) => it.verdict !== "hidden" && it.verdict !== "invisible");
  }

  /** Whether the receiver is now of a type with other members. */
  receiverChanged(): boolean {
    return this.differ(this.base.receiverType(), this.head.receiverType(), ownerOfMembers);
  }

  /** Whether a `with` statement that is around the site on both sides has a subject of another type. */
  subjectChanged(): boolean {
    const subjectsOf = (it: Resolution): string[] => [
      ...new Set(it.search().flatMap(({ scope, description }) => (scope === "with" ? [description] : []))),
    ];
    const [before, after] = [subjectsOf(this.base), subjectsOf(this.head)];
    return before.length === after.length && after.some((it, at) => this.differ(before[at], it, ownerOfMembers));
  }

  typesChanged(): boolean {
    const typesOf = (it: Resolution) => [it.receiverType(), ...it.argumentTypes()];
    const [before, after] = [typesOf(this.base), typesOf(this.head)];
    const differFrom = (types: typeof after): boolean => types.some((type, index) => this.differ(before[index], type));
    // Either operand may be an operator's receiver.
    return differFrom(after) && (this.head.form !== "operator" || differFrom(after.toReversed()));
  }

  /** The names of the declared types that arguments now have in place of built-in ones. */
  wrappersOfArguments(): string[] {
    const before = this.base.argumentTypes();
    return this.head.argumentTypes().flatMap((type, at) => {
      const name = before[at]?.includes(".") === false ? /^[^!]*\.(\w+)/.exec(type ?? "")?.[1] : undefined;
      return name ?? [];
    });
  }

  typesKnown(): boolean {
    return [this.base, this.head].every(
      (it) =>
        it.argumentTypes().every((type) => type !== undefined) &&
        ((it.form !== "member" && it.form !== "ufcs") || it.receiverType() !== undefined),
    );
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
   * A search does not list what a module's own declaration hides among its public imports, nor an operator's other
   * ways. The old target is still there if the change touched neither it nor the way to it.
   */
  private behindWinner(base: Target): Sighting | undefined {
    const [old, winner] = [this.sighting("base", base), this.frontmost()];
    const place = this.diff.counterpart({ side: "base", file: base.file, offset: base.offset });
    if (!old || !winner || !place || this.formerly(winner.target) || this.hasChangedHop("base", old)) return undefined;
    const fork = old.route[winner.route.length];
    const isPassedOn = fork?.kind === "import" && this.diff.inHead(fork.file) === winner.target.file;
    if (this.head.form === "operator" ? this.typesChanged() : !isPassedOn) return undefined;
    const places = [base, ...old.route.map(({ file, span }) => ({ file, offset: span.start }))];
    if (!places.every((it) => isUntouched(this.diff, it))) return undefined;
    const verdict = old.step.phase === winner.step.phase && this.head.form === "operator" ? "worse" : "hidden";
    const declaration = entryAt(place.file, place.offset)?.declaration;
    return { ...old, verdict, target: { ...base, ...place, declaration: base.declaration && declaration } };
  }

  private differ(before: string | undefined, after: string | undefined, essence = (type: string) => type): boolean {
    return before !== undefined && after !== undefined && essence(spelledInHead(this.diff, before)) !== essence(after);
  }
}
