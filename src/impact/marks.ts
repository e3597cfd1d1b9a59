import type { Spot } from "../diff/text.js";
import { Insight, type Mention } from "../syntax/summary/mentions.js";

/** What a change may have altered about a declaration. */
export const Effect = {
  /** What constructing this type, or calling its members, returns at compile time. */
  methods: 1,
  /** What it returns at compile time. */
  result: 2,
  /** Whether its body compiles, and which attributes are inferred from it. */
  body: 4,
  /** What the name finds, its type, or the sites in its instances. */
  meaning: 8,
  /** The members of the type that it is, has or gives. Whatever holds such a value can use them without a name. */
  contents: 16,
  /** As `result`, but sought by its name alone, in code that cannot see it. So it is not passed on. */
  namesake: 32,
  /** Nothing that is known: its users are resolved to make its instances, or to learn what it has read. */
  suspicion: 64,
  /** How many overloads it has, though no call of it can tell. */
  overloads: 128,
} as const;

/** Those that any mention can notice. */
export const evident = Effect.meaning | Effect.contents | Effect.suspicion;
/** Those that may give a compile-time call another result. */
export const decisive = ~(Effect.namesake | Effect.suspicion | Effect.overloads);

/** Says that a name may be affected. */
export interface Mark {
  readonly effects: number;
  /** The changed token that it goes back to, unless that is in a recipe. */
  readonly origin: Spot | undefined;
}

const noticedWith: Readonly<Record<Insight, number>> = {
  [Insight.quoted]: 0,
  [Insight.runTime]: evident,
  [Insight.inference]: evident | Effect.body,
  [Insight.compileTime]: evident | Effect.body | Effect.result | Effect.namesake,
  [Insight.application]: ~Effect.overloads,
};

/** The part of a mark that the code at a mention can tell, and for which it must be resolved again. */
export function noticedAt({ insight, isListing }: Mention, mark: Mark): Mark | undefined {
  const noticed = only(mark, noticedWith[insight]);
  return isListing && mark.effects & Effect.overloads ? joined(noticed, withEffects(mark, Effect.meaning)) : noticed;
}

export function only(mark: Mark | undefined, effects: number): Mark | undefined {
  if (!mark || !(mark.effects & effects)) return undefined;
  return mark.effects & ~effects ? withEffects(mark, mark.effects & effects) : mark;
}

export function withEffects({ origin }: Mark, effects: number): Mark {
  return { effects, origin };
}

/** With the origin of the first. */
export function joined(first: Mark | undefined, second: Mark | undefined): Mark | undefined {
  if (!first || !second) return first ?? second;
  return second.effects & ~first.effects ? withEffects(first, first.effects | second.effects) : first;
}

/** Joins a mark to the one in a table. Says whether that adds anything. */
export function raise<Key>(marks: Map<Key, Mark>, key: Key, mark: Mark): boolean {
  const known = marks.get(key);
  const raised = joined(known, mark) ?? mark;
  marks.set(key, raised);
  return raised !== known;
}
