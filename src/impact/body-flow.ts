import { contains, headerOf, type OutlineEntry } from "../diff/outline.js";
import type { Span } from "../syntax/ast/index.js";
import { Insight, type Mention } from "../syntax/summary/mentions.js";
import type { Step } from "../syntax/summary/steps.js";
import { decisive, Effect, evident, joined, type Mark, noticedAt, only, raise, withEffects } from "./marks.js";
import { mentionsOf, mentionsWithin, stepsIn } from "./summary.js";

/** The mark on what a mention may name. */
export type MarkOf = (mention: Mention) => Mark | undefined;

export interface Reading {
  /** What the code can notice. */
  readonly noticed: Mark | undefined;
  /** What it passes on to whoever runs it at compile time, or infers from it. */
  readonly carried: Mark | undefined;
}

export function read(mentions: readonly Mention[], markOf: MarkOf): Reading {
  let [noticed, carried]: (Mark | undefined)[] = [];
  for (const mention of mentions) {
    const mark = markOf(mention);
    if (!mark) continue;
    noticed = joined(noticed, noticedAt(mention, mark));
    if (!(mark.effects & decisive)) continue;
    // A string can only become code at compile time.
    const isInferable = mention.insight !== Insight.quoted && mark.effects & Effect.body;
    carried = joined(carried, withEffects(mark, isInferable ? Effect.result | Effect.body : Effect.result));
  }
  return { noticed, carried };
}

/** What is declared by code that has noticed something may differ, and holds whatever that code does. */
export function passedOn(noticed: Mark): Mark {
  return withEffects(noticed, Effect.suspicion | (noticed.effects & evident));
}

export interface MarkedSpan extends Span {
  readonly mark: Mark;
}

export interface Flow {
  /** The code that must be resolved again. */
  readonly affected: readonly MarkedSpan[];
  /** What the callers can notice of the signature. */
  readonly signature: Mark | undefined;
  /** What a returned value, or the choice among them, has noticed. */
  readonly result: Mark | undefined;
}

/** A caller has what it passes already, so a parameter gives it nothing to hold, unless it is a function's own. */
function signatureMark(entry: OutlineEntry, mentions: readonly Mention[], markOf: MarkOf): Mark | undefined {
  const parameters = entry.declaration.kind === "function" ? entry.declaration.parameters : [];
  const passed = parameters.filter(({ type }) => type?.kind !== "functionType");
  let found: Mark | undefined;
  for (const mention of mentions) {
    const { noticed } = read([mention], markOf);
    if (!noticed) continue;
    const held = passed.some((it) => contains(it, mention.offset)) ? undefined : only(noticed, Effect.contents);
    found = joined(
      joined(found, held),
      noticed.effects === Effect.contents
        ? undefined
        : passedOn(withEffects(noticed, noticed.effects & ~Effect.contents)),
    );
  }
  return found;
}

/** Follows marks through a function: a step that mentions one is affected, and so are the names that it declares. */
export function flowThrough(
  entry: OutlineEntry,
  outerMarkOf: MarkOf,
  given: ReadonlyMap<Step, Mark> | undefined,
): Flow {
  const steps = stepsIn(entry);
  const declared = new Map(steps.flatMap((step) => step.locals.map((it) => [it.offset, it.isRunTime && it.name])));
  const mentions = mentionsOf(entry).filter(({ name, offset }) => declared.get(offset) !== name);
  const locals = new Map<string, Mark>();
  const variables = new Set(declared.values());
  const markOf: MarkOf = (mention) => {
    const mark = joined(locals.get(mention.name), outerMarkOf(mention));
    // Nothing is called on a variable at compile time.
    return variables.has(mention.root ?? "") ? only(mark, ~Effect.namesake) : mark;
  };

  const inHeader = mentionsWithin(mentions, headerOf(entry));
  const header = read(inHeader, outerMarkOf).noticed;
  const signature = header && signatureMark(entry, inHeader, outerMarkOf);
  const affected: MarkedSpan[] = header ? [{ ...headerOf(entry), mark: header }] : [];
  const regions: MarkedSpan[] = [];
  let result: Mark | undefined;
  for (const step of steps) {
    const { noticed, carried } = read(mentionsWithin(mentions, step), markOf);
    const around = regions.find((it) => contains(it, step.start))?.mark ?? (step.isReturn ? signature : undefined);
    const mark = joined(joined(given?.get(step), noticed), around);
    const passed =
      mark &&
      (step.hasMembers
        ? withEffects(mark, mark.effects & Effect.meaning ? evident : passedOn(mark).effects)
        : passedOn(mark));
    for (const { name, reach, isRunTime } of step.locals) {
      const onLocal = isRunTime ? passed : joined(passed, carried);
      if (onLocal && name !== undefined) raise(locals, name, onLocal);
      else if (passed) regions.push({ ...reach, mark: passed });
    }
    if (!mark) continue;
    affected.push({ start: step.start, end: step.end, mark });
    if (step.governs) regions.push({ start: step.governs.start, end: step.governs.end, mark });
    if (step.isReturn || step.locals.some(({ name }) => name === undefined)) result = joined(result, mark);
  }
  return { affected: [...affected, ...regions], signature, result };
}
