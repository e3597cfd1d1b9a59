import { getOrAdd, groupBy } from "../collections.js";
import { contains, lineageOf, membersOf, type OutlineEntry } from "../diff/outline.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { type Spot, spellingOf, textOf, tokensOf } from "../diff/text.js";
import type { Span } from "../syntax/ast/index.js";
import { importsEverything } from "../syntax/summary/declared-names.js";
import { Insight, type Mention } from "../syntax/summary/mentions.js";
import type { Local, Step } from "../syntax/summary/steps.js";
import type { Exports } from "./exports.js";
import { mayOffer } from "./exports.js";
import { mentionsOf, mentionsWithin, stepsIn } from "./summary.js";

interface Declared {
  readonly local: Local;
  readonly step: Step;
}

/** The locals of one function, by name. Those that bring in any name are under undefined. */
type Locals = ReadonlyMap<string | undefined, readonly Declared[]>;

/** A step that must be resolved again, and the changed token that is the reason. */
export interface EditedStep {
  readonly step: Step;
  readonly origin: Spot;
}

/** Finds the steps of an edited function in which a name that was not edited may find something else. */
export class EditedCode {
  private readonly locals = new Map<OutlineEntry, Locals>();
  private readonly conditions = new Map<Step, string>();
  private readonly spellings = new Map<Span, string>();

  constructor(
    private readonly diff: SourceDiff,
    private readonly exports: Exports,
  ) {}

  /** `partner` is the same function on the other side, if it has one. */
  *stepsOf(entry: OutlineEntry, partner: OutlineEntry | undefined, side: Spot["side"]): Generator<EditedStep> {
    const { file } = entry;
    for (const step of stepsIn(entry)) {
      const mentions = mentionsWithin(mentionsOf(entry), step).filter(({ insight }) => insight !== Insight.quoted);
      const edit = this.diff.firstUnpaired(side, { file, start: step.start, end: step.end });
      const isAffected = (mention: Mention): boolean => {
        const place = this.diff.counterpart({ side, file, offset: mention.offset });
        if (!place) return side === "head" && (this.mayBeHazard(entry, mention) || this.mayBeOld(entry, mention));
        if (!partner || place.file !== partner.file || !contains(partner, place.offset)) return true;
        return this.findsOther(entry, mention, partner, place.offset, side);
      };
      const mention = mentions.find(isAffected) ?? (edit && this.holdsScopes(entry, step) ? mentions[0] : undefined);
      if (mention) yield { step, origin: edit ?? { side, file, offset: mention.offset } };
    }
  }

  /** Spares parsing most new functions. */
  mayHaveHazards(entry: OutlineEntry): boolean {
    return textOf(entry).includes("import") || importsAround(entry).length > 0;
  }

  /** Pairing could not tell whether it is new, which the verdict must get to say. */
  private mayBeOld({ file }: OutlineEntry, { offset }: Mention): boolean {
    return this.diff.originalOf({ file, offset }) !== undefined || this.diff.isUnaligned({ file, offset });
  }

  /** A new name that an import in a function or an aggregate may take from an outer one. */
  private mayBeHazard(entry: OutlineEntry, { name, offset }: Mention): boolean {
    const inFunction = this.visible(entry, undefined, offset).flatMap(({ local }) => local.module ?? []);
    return [...inFunction, ...importsAround(entry)].some((module) => this.mayOffer(module, name, entry));
  }

  private mayOffer(module: string, name: string, { file }: OutlineEntry): boolean {
    return mayOffer(this.exports.of(module, file), name);
  }

  /** Its steps are too coarse to follow the names of a function literal or a nested declaration. */
  private holdsScopes({ file }: OutlineEntry, step: Step): boolean {
    return tokensOf({ file, start: step.start, end: step.end }).some(({ text }) => text === "{" || text === "=>");
  }

  private findsOther(
    entry: OutlineEntry,
    { name, offset }: Mention,
    partner: OutlineEntry,
    otherOffset: number,
    side: Spot["side"],
  ): boolean {
    const here = this.candidates(entry, name, offset);
    const there = this.candidates(partner, name, otherOffset);
    return (
      here.length !== there.length ||
      here.some((own, at) => {
        const other = there[at];
        return !other || !this.isSame(entry, own, partner, other, side);
      })
    );
  }

  /** The locals that may be what a name means at a place, in the order of the text. */
  private candidates(entry: OutlineEntry, name: string, offset: number): Declared[] {
    const open = this.visible(entry, undefined, offset).filter(
      ({ local: { module } }) => module === undefined || this.mayOffer(module, name, entry),
    );
    return [...this.visible(entry, name, offset), ...open].sort((a, b) => a.local.offset - b.local.offset);
  }

  /** A variable that is given another type stays the same variable: what follows from that is never reported. */
  private isSame(
    entry: OutlineEntry,
    own: Declared,
    partner: OutlineEntry,
    other: Declared,
    side: Spot["side"],
  ): boolean {
    const place = this.diff.counterpart({ side, file: entry.file, offset: own.local.offset });
    return (
      place?.offset === other.local.offset &&
      this.conditionsOf(entry, own) === this.conditionsOf(partner, other) &&
      ((own.local.isRunTime && other.local.isRunTime) ||
        this.spelling(entry, own.step) === this.spelling(partner, other.step))
    );
  }

  private visible(entry: OutlineEntry, name: string | undefined, offset: number): Declared[] {
    const locals = getOrAdd(this.locals, entry, () =>
      groupBy(
        stepsIn(entry).flatMap((step) => step.locals.map((local) => ({ local, step }))),
        ({ local }) => local.name,
      ),
    );
    return locals.get(name)?.filter(({ local }) => contains(local.reach, offset)) ?? [];
  }

  private conditionsOf(entry: OutlineEntry, { step }: Declared): string {
    return getOrAdd(this.conditions, step, () =>
      stepsIn(entry)
        .filter(({ governs }) => governs && contains(governs, step.start))
        .map((it) => `${this.spelling(entry, it)} ${it.otherwise && contains(it.otherwise, step.start)}`)
        .join(),
    );
  }

  private spelling({ file }: OutlineEntry, span: Span): string {
    return getOrAdd(this.spellings, span, () => spellingOf(tokensOf({ file, start: span.start, end: span.end })));
  }
}

function importsAround(entry: OutlineEntry): string[] {
  return lineageOf(entry)
    .flatMap(membersOf)
    .flatMap(({ declaration }) =>
      declaration.kind === "import" && importsEverything(declaration) ? [declaration.module] : [],
    );
}
