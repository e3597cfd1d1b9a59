import { getOrAdd } from "../collections.js";
import { type DeclarationChange, moduleSpot } from "../diff/changes.js";
import {
  attributesOf,
  headerOf,
  lineageOf,
  memberBlockOf,
  membersOf,
  moduleNameOf,
  nameOffsetOf,
  type OutlineEntry,
} from "../diff/outline.js";
import type { EntryPair } from "../diff/pairing/pair-entries.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { type Spot, spellingOf, textOf, tokensOf } from "../diff/text.js";
import type { Alterations } from "../semantics/reach.js";
import type { ImportBinding } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import { SpanSet } from "../syntax/span-set.js";
import { anyName } from "../syntax/summary/mentions.js";
import type { Closure } from "./closure.js";
import type { Corpus } from "./corpus.js";
import type { EditedCode } from "./edited-code.js";
import { hasInferredType, needsClassObject, takesAnyName } from "./entry-facts.js";
import { Effect, evident, type Mark, withEffects } from "./marks.js";
import { servesOnlyNewType } from "./new-overloads.js";
import { sides, type Versions } from "./versions.js";

const otherSide = { base: "head", head: "base" } as const;

function markAt(origin: Spot): Mark {
  return { effects: Effect.meaning, origin };
}

function nameSpot(side: Spot["side"], entry: OutlineEntry): Spot {
  return { side, file: entry.file, offset: nameOffsetOf(entry) };
}

/** The labels, blocks and conditions around an entry. Its own attributes are part of its text, but for an import's. */
function surroundingsOf(entry: OutlineEntry, corpus: Corpus): string {
  const isImport = entry.declaration.kind === "import";
  const attributes = isImport ? attributesOf(entry) : entry.guards.map((guard) => guard.declaration.attributes);
  const words = attributes.flatMap((it) => [
    ...it.keywords,
    ...[it.visibility, it.packageName, it.linkage, it.namespaces, it.isAligned, it.userDefined?.length].filter(Boolean),
  ]);
  const conditions = entry.guards.filter((guard) => guard.test !== "" && !corpus.alwaysHolds(guard, entry.file));
  return [...words, ...conditions.map((guard) => guard.test)].join(" ");
}

function spellingOfHeader(entry: OutlineEntry): string {
  return spellingOf(tokensOf({ file: entry.file, ...headerOf(entry) }));
}

/** The names that came or went, if a selective import has changed in nothing but its list. */
function relistedNames({ base, head }: EntryPair): string[] | undefined {
  const [before, after] = [base.declaration, head.declaration];
  if (before.kind !== "import" || after.kind !== "import" || !before.bindings || !after.bindings) return undefined;
  if (before.rename || after.rename) return undefined;
  const lacksFrom = (list: readonly ImportBinding[], others: readonly ImportBinding[]): ImportBinding[] =>
    list.filter(({ name, rename }) => !others.some((it) => it.name === name && it.rename === rename));
  const differing = [...lacksFrom(before.bindings, after.bindings), ...lacksFrom(after.bindings, before.bindings)];
  return before.module === after.module ? differing.map(({ name, rename }) => rename ?? name) : undefined;
}

function functionsIn(entry: OutlineEntry): OutlineEntry[] {
  return entry.declaration.kind === "function" ? [entry] : membersOf(entry).flatMap(functionsIn);
}

/** Tells a closure what a change has altered itself. */
export class Seeds {
  private readonly altered = new Map<SourceFile, SpanSet>();
  /** Overloads that alter their name only for code that is reached by way of their new type. */
  private readonly asides: OutlineEntry[] = [];
  private readonly spots = new Map<OutlineEntry | undefined, Spot>();

  constructor(
    private readonly diff: SourceDiff,
    changes: readonly DeclarationChange[],
    private readonly corpus: Corpus,
    private readonly versions: Versions,
    private readonly edits: EditedCode,
    private readonly closure: Closure,
  ) {
    for (const { base, head, spot } of changes) this.spots.set(base, spot).set(head, spot);
  }

  /** `identifiers`: those of `version` and `debug` that a recipe has turned on or off. */
  sow(identifiers: readonly string[]): Alterations {
    const { diff } = this;
    const receivers = new Set(diff.movedClauses.flat().map((clause) => clause.entry));
    const hasPairedMembers = new Set(diff.entries.pairs.flatMap(({ base, head }) => [base.parent, head.parent]));
    for (const pair of diff.entries.pairs) this.pair(pair);
    for (const entry of diff.entries.added) this.alone("head", entry, hasPairedMembers.has(entry), receivers);
    for (const entry of diff.entries.removed) this.alone("base", entry, hasPairedMembers.has(entry), receivers);
    for (const [base, head] of diff.files) this.modules(base, head);
    for (const identifier of identifiers)
      this.closure.names.markInAllFiles(identifier, { effects: Effect.meaning, origin: undefined });
    return this.alterations();
  }

  private alter({ file, start, end }: OutlineEntry): void {
    getOrAdd(this.altered, file, () => new SpanSet()).addAll([{ start, end }]);
  }

  /** All that is marked before anything has spread. */
  private alterations(): Alterations {
    const { names, declarations, impact } = this.closure;
    for (const { file, spans = [] } of impact.selections())
      getOrAdd(this.altered, file, () => new SpanSet()).addAll(spans);
    const inModules = names.redefinedNames();
    const alterName = (file: SourceFile, name: string): void => {
      for (const version of this.diff.versionsOf(file))
        getOrAdd(inModules, version, () => new Set<string>())
          .add(name)
          .add(anyName);
    };
    for (const { file, name } of this.asides) alterName(file, name);
    for (const member of declarations.evidentMembers()) {
      const { file, parent = member, name, declaration } = member;
      // A method is found only by its name. Other members decide the layout, or where a search goes on.
      const isMethod = declaration.kind === "function" && name !== "" && !takesAnyName(member);
      alterName(file, isMethod ? name : (lineageOf(parent).at(-1)?.name ?? parent.name));
      for (const scope of isMethod ? [] : this.versions.of(parent)) if ("declaration" in scope) this.alter(scope);
    }
    return {
      namesIn: (file) => inModules.get(file),
      holds: (file, offset) => this.altered.get(file)?.has(offset) ?? false,
    };
  }

  private pair(pair: EntryPair): void {
    const { base, head, moved } = pair;
    const { declarations } = this.closure;
    const isSameText = textOf(base) === textOf(head);
    const isSameHeader = isSameText || spellingOfHeader(base) === spellingOfHeader(head);
    const isInPlace = !moved && surroundingsOf(base, this.corpus) === surroundingsOf(head, this.corpus);
    if (!isInPlace || !isSameHeader) {
      const mark = markAt(this.spots.get(head) ?? this.firstEdit(pair) ?? nameSpot("head", head));
      const relisted = isInPlace ? relistedNames(pair) : undefined;
      for (const side of sides) {
        if (relisted) declarations.markListed(pair[side], relisted, mark);
        else this.closure.markWhole(pair[side], mark);
      }
    } else if (!isSameText && !memberBlockOf(head) && spellingOf(tokensOf(base)) !== spellingOf(tokensOf(head))) {
      const mark = markAt(this.firstEdit(pair) ?? nameSpot("head", head));
      for (const side of sides) {
        this.steps(side, pair[side], pair[otherSide[side]]);
        this.alter(pair[side]);
        if (hasInferredType(pair[side])) declarations.mark(pair[side], withEffects(mark, evident));
        this.closure.markBody(pair[side], withEffects(mark, Effect.result | Effect.body));
        if (pair[side].parent && !needsClassObject(pair[side])) declarations.markNamesakes(pair[side], mark);
      }
    }
  }

  private firstEdit({ base, head }: EntryPair): Spot | undefined {
    return this.diff.firstUnpaired("head", head) ?? this.diff.firstUnpaired("base", base);
  }

  private steps(side: Spot["side"], entry: OutlineEntry, partner: OutlineEntry | undefined): void {
    for (const { step, origin } of this.edits.stepsOf(entry, partner, side))
      this.closure.markStep(entry, step, markAt(origin));
  }

  /** New code has nothing to differ from, but for the statements that came from elsewhere, and the hazards of its imports. */
  private alone(
    side: Spot["side"],
    entry: OutlineEntry,
    isOpened: boolean,
    receivers: ReadonlySet<OutlineEntry>,
  ): void {
    this.alter(entry);
    const isType = ["aggregate", "template", "enum"].includes(entry.declaration.kind);
    const mark = markAt(nameSpot(side, entry));
    if (servesOnlyNewType(entry, (it) => this.versions.partnerOf(it) === undefined)) {
      this.asides.push(entry);
      this.closure.declarations.markOnly(entry, withEffects(mark, Effect.overloads));
    } else this.closure.declarations.mark(entry, isType ? withEffects(mark, evident) : mark);
    for (const each of isOpened ? [] : functionsIn(entry)) {
      if (receivers.has(each) || (side === "head" && this.edits.mayHaveHazards(each)))
        this.steps(side, each, undefined);
    }
  }

  /** An import that was not edited finds another file, or none, when a module comes, goes or changes its name. */
  private modules(base: SourceFile | undefined, head: SourceFile | undefined): void {
    if (base && head && moduleNameOf(base) === moduleNameOf(head)) return;
    for (const [side, file] of [["head", head] as const, ["base", base] as const]) {
      if (!file) continue;
      const mark = markAt({ ...moduleSpot(file), side });
      if (base && head) this.closure.markScope(file, mark);
      const all = new Set(this.corpus.namedImportersOf(file));
      const isOnBothSides = (importer: SourceFile): boolean => {
        const versions = this.diff.versionsOf(importer);
        return !this.diff.isChanged(importer) || (versions.length === 2 && versions.every((it) => all.has(it)));
      };
      for (const importer of all) if (isOnBothSides(importer)) this.closure.markScope(importer, mark);
    }
  }
}
