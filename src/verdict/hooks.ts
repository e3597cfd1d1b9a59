import { groupBy } from "../collections.js";
import { entryAt } from "../diff/outline.js";
import { hasSameTargets } from "../diff/pairing/instances.js";
import { positionKey } from "../diff/pairing/offset-map.js";
import { placeOf } from "../diff/pairing/sites.js";
import { isSameToken, nameOf, targetKey } from "../diff/pairing/targets.js";
import { spelledInHead } from "../diff/pairing/type-names.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { Hook, LibraryCall, Resolution, Target } from "../semantics/bindings.js";
import { builtInTarget } from "../semantics/built-in-target.js";
import type { Gap, SiteOutcome } from "./compare-site.js";
import { Equivalences } from "./equivalence.js";
import { isNewToOldType, onOtherSide } from "./other-side.js";
import { bareSighting, type Rebinding, type Sides } from "./rebinding.js";

/** Two calls with equal keys make the same instance. */
function instanceKey(resolution: Resolution): string {
  const { instance } = resolution;
  const operands = [resolution.receiverType(), ...resolution.argumentTypes()];
  return `${instance} ${resolution.details().templateArguments} ${operands}`;
}

function ownerOf({ symbol }: Target): string {
  return symbol.slice(0, symbol.lastIndexOf("."));
}

function distinct(hooks: readonly Hook[]): Hook[] {
  return [...groupBy(hooks, ({ target }) => targetKey(target)).values()].flatMap((same) => same.slice(0, 1));
}

interface HookChange {
  readonly lost: Hook | undefined;
  readonly gained: Hook | undefined;
}

/** Each hook that is no longer reached, with the one that took its place: a namesake, one of its type, or the only one. */
function hookChanges(diff: SourceDiff, base: readonly Hook[], head: readonly Hook[]): HookChange[] {
  const isSame = (a: Hook, b: Hook): boolean => isSameToken(diff, a.target, b.target);
  const lost = distinct(base).filter((old) => !head.some((now) => isSame(old, now)));
  const gained = distinct(head).filter((now) => !base.some((old) => isSame(old, now)));
  const changes = lost.map((old): HookChange => {
    const hasOwner = ({ target }: Hook): boolean => ownerOf(target) === spelledInHead(diff, ownerOf(old.target));
    const hasName = ({ target }: Hook): boolean => nameOf(target) === nameOf(old.target);
    const isSole = (it: Hook): boolean => lost.length === 1 && gained.length === 1 && !hasName(it);
    // The same hook of another type comes from a field whose type was changed.
    return {
      lost: old,
      gained: gained.find((it) => hasOwner(it) && hasName(it)) ?? gained.find(hasOwner) ?? gained.find(isSole),
    };
  });
  const taken = new Set(changes.map((it) => it.gained));
  return [...changes, ...gained.filter((it) => !taken.has(it)).map((it) => ({ lost: undefined, gained: it }))];
}

/** The table of what is reported, for the functions that a library's instance calls. */
function situationOf(diff: SourceDiff, { lost, gained }: HookChange): Rebinding["situation"] | undefined {
  if (lost && gained) {
    const [old, now] = [onOtherSide(diff, "base", lost.target), onOtherSide(diff, "head", gained.target)];
    const isOverride = gained.target.overridden().some((it) => isSameToken(diff, lost.target, it));
    return isOverride || (old === "absent" && now === "absent") ? undefined : "hooked";
  }
  if (gained) return isNewToOldType(diff, "head", gained.target) ? "declared" : undefined;
  return lost && isNewToOldType(diff, "base", lost.target) ? "built-in" : undefined;
}

function inHead(diff: SourceDiff, target: Target): Target | undefined {
  const place = diff.counterpart({ side: "base", file: target.file, offset: target.offset });
  return place && { ...target, ...place, declaration: entryAt(place.file, place.offset)?.declaration };
}

function rebindingsOf(diff: SourceDiff, former: LibraryCall, call: LibraryCall): Rebinding[] | undefined {
  const [before, after] = [former.hooks(), call.hooks()];
  if (!before || !after) return undefined;
  return hookChanges(diff, before, after).flatMap((change): Rebinding[] => {
    const { lost, gained } = change;
    const situation = situationOf(diff, change);
    if (!situation) return [];
    const loser = lost && inHead(diff, lost.target);
    const isSure = lost?.isSure !== false && gained?.isSure !== false;
    return [
      {
        effect: "rebound",
        situation,
        site: call,
        formBefore: former.resolution().form,
        before: lost?.target ?? builtInTarget(call.file, call.offset),
        routeBefore: [],
        loser: loser && bareSighting(loser),
        winner: bareSighting(gained?.target ?? builtInTarget(call.file, call.offset)),
        way: (gained ?? lost)?.way,
        operandTypes: call
          .resolution()
          .argumentTypes()
          .flatMap((type) => type ?? []),
        failure: undefined,
        unknown: isSure ? undefined : "a condition inside the library could not be evaluated",
      },
    ];
  });
}

function whyNotFollowed(call: LibraryCall): string {
  return call.resolution().targets.some(({ file }) => file.text() === undefined)
    ? "it hands a changed type to a template whose code the embedded index lacks; `--stdlib` gives the sources"
    : "the library's code behind it could not be followed to its end";
}

/** Finds the calls that keep their library template, while its instance calls another function of ours. */
export async function judgeHooks(
  sides: Sides,
  base: readonly LibraryCall[],
  head: readonly LibraryCall[],
): Promise<SiteOutcome> {
  const { diff } = sides;
  const inBase = groupBy(
    base,
    (call) => `${positionKey(call)} ${call.key} ${spelledInHead(diff, instanceKey(call.resolution()))}`,
  );
  const equivalences = new Equivalences(sides);
  const rebindings: Rebinding[] = [];
  const gaps: Gap[] = [];
  for (const call of head) {
    const place = diff.counterpart({ side: "head", file: call.file, offset: call.offset });
    const namesakes =
      (place && inBase.get(`${positionKey(place)} ${call.key} ${instanceKey(call.resolution())}`)) ?? [];
    const outcomes = namesakes
      .filter((former) => hasSameTargets(diff, former.resolution(), call.resolution()))
      .map((former) => rebindingsOf(diff, former, call));
    // The local types of two overloads can share a name, so instances that agree are taken for each other.
    if (outcomes.length === 0 || outcomes.some((it) => it?.length === 0)) continue;
    const [found] = outcomes;
    if (!found) gaps.push({ site: placeOf(call), reason: whyNotFollowed(call) });
    for (const it of found ?? []) rebindings.push({ ...it, equivalence: await equivalences.of(it) });
  }
  return { rebindings, gaps };
}
