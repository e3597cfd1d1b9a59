import { getOrAdd, memoised } from "../../collections.js";
import type {
  AliasAssignment,
  AliasThisDeclaration,
  Condition,
  ConditionSpecification,
  Declaration,
  ImportDeclaration,
  StaticAssertDeclaration,
  StaticForeachDeclaration,
  StringMixinDeclaration,
  TemplateMixinDeclaration,
  UnparsedDeclaration,
} from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { declaredNames, patternNames } from "../../syntax/summary/declared-names.js";
import { type EffectiveAttributes, nestAttributes, noAttributes, writtenAttributes } from "../model/flags.js";

/** One of the conditions around a declaration, and the branch that it is in. */
export interface Guard {
  readonly condition: Condition;
  readonly expected: boolean;
  readonly outer: Guard | undefined;
}

export interface Entry<Kind extends Declaration = Declaration> {
  readonly declaration: Kind;
  readonly guard: Guard | undefined;
  /** Those of the blocks and labels around it. Its own are read later, as that parses it. */
  readonly around: EffectiveAttributes;
  /** The offset of the anonymous union that it is a member of. */
  readonly union: number | undefined;
  /** It is a member of an anonymous struct. */
  readonly isGrouped: boolean;
  /** Numbers the entries of one index. */
  readonly position: number;
}

type Place = Omit<Entry, "declaration" | "position">;

export function isEntryOf<Kind extends Declaration["kind"]>(
  entry: Entry,
  ...kinds: readonly Kind[]
): entry is Entry<Extract<Declaration, { readonly kind: Kind }>> {
  return kinds.some((kind) => kind === entry.declaration.kind);
}

/** Declares what only evaluation can tell. */
export type Generator = StaticForeachDeclaration | StringMixinDeclaration;

/** A list of declarations, flattened and sorted by kind. It holds for every configuration. */
export interface DeclarationIndex {
  /** How many entries it has numbered. */
  size: number;
  readonly all: Entry[];
  readonly named: Map<string, Entry[]>;
  readonly imports: Entry<ImportDeclaration>[];
  readonly templateMixins: Entry<TemplateMixinDeclaration>[];
  readonly generators: Entry<Generator>[];
  readonly aliasThis: Entry<AliasThisDeclaration>[];
  readonly aliasAssignments: Entry<AliasAssignment>[];
  readonly staticAsserts: Entry<StaticAssertDeclaration>[];
  readonly specifications: Entry<ConditionSpecification>[];
  readonly unparsed: Entry<UnparsedDeclaration>[];
  readonly conditions: Guard[];
  /** The conditions whose `is` expressions declare a name. */
  readonly patterns: Map<string, Guard[]>;
}

export function attributesOfEntry({ declaration, around }: Entry): EffectiveAttributes {
  return "attributes" in declaration ? nestAttributes(around, writtenAttributes(declaration.attributes)) : around;
}

function entryOf(declaration: Declaration, { guard, around, union, isGrouped }: Place, position: number): Entry {
  return { declaration, guard, around, union, isGrouped, position };
}

function sortIn(index: DeclarationIndex, entry: Entry): void {
  if (isEntryOf(entry, "import")) index.imports.push(entry);
  if (isEntryOf(entry, "templateMixin")) index.templateMixins.push(entry);
  if (isEntryOf(entry, "stringMixin", "staticForeachDeclaration")) index.generators.push(entry);
  if (isEntryOf(entry, "aliasThis")) index.aliasThis.push(entry);
  if (isEntryOf(entry, "aliasAssignment")) index.aliasAssignments.push(entry);
  if (isEntryOf(entry, "staticAssert")) index.staticAsserts.push(entry);
  if (isEntryOf(entry, "specification")) index.specifications.push(entry);
  if (isEntryOf(entry, "unparsed")) index.unparsed.push(entry);
  index.all.push(entry);
}

function addDeclarations(
  index: DeclarationIndex,
  declarations: readonly Declaration[],
  place: Place,
  file: SourceFile,
): void {
  for (const declaration of declarations) {
    const entry = entryOf(declaration, place, index.size++);
    const inside = (): Place => ({ ...place, around: attributesOfEntry(entry) });
    for (const name of declaredNames(declaration)) getOrAdd(index.named, name, (): Entry[] => []).push(entry);
    switch (declaration.kind) {
      case "group":
        addDeclarations(index, declaration.declarations, inside(), file);
        continue;
      case "conditionalDeclaration": {
        const guard = { condition: declaration.condition, expected: true, outer: place.guard };
        index.conditions.push(guard);
        for (const name of guard.condition.kind === "staticIf" ? patternNames(guard.condition.expression) : []) {
          getOrAdd(index.patterns, name, (): Guard[] => []).push(guard);
        }
        addDeclarations(index, declaration.whenTrue, { ...inside(), guard }, file);
        addDeclarations(index, declaration.whenFalse, { ...inside(), guard: { ...guard, expected: false } }, file);
        continue;
      }
      case "aggregate": {
        if (declaration.name || !declaration.body) break;
        const union = place.union ?? (declaration.keyword === "union" ? declaration.start : undefined);
        const isGrouped = place.isGrouped || declaration.keyword === "struct";
        addDeclarations(index, file.members(declaration.body), { ...inside(), union, isGrouped }, file);
        continue;
      }
    }
    sortIn(index, entry);
  }
}

const indexes = new WeakMap<readonly Declaration[], DeclarationIndex>();

export function indexOf(declarations: readonly Declaration[], file: SourceFile): DeclarationIndex {
  return getOrAdd(indexes, declarations, () => {
    const index: DeclarationIndex = {
      size: 0,
      all: [],
      named: new Map(),
      imports: [],
      templateMixins: [],
      generators: [],
      aliasThis: [],
      aliasAssignments: [],
      staticAsserts: [],
      specifications: [],
      unparsed: [],
      conditions: [],
      patterns: new Map(),
    };
    addDeclarations(
      index,
      declarations,
      { guard: undefined, around: noAttributes, union: undefined, isGrouped: false },
      file,
    );
    return index;
  });
}

/** Whether a generator can produce what `has` looks for; a string mixin can produce anything. */
export function mayGenerate(
  generator: Generator,
  file: SourceFile,
  has: (index: DeclarationIndex) => boolean,
): boolean {
  if (generator.kind === "stringMixin") return true;
  const index = indexOf(generator.declarations, file);
  return has(index) || index.generators.some((inner) => mayGenerate(inner.declaration, file, has));
}

/** The same list each time, so that its index is made once. */
export const singleton: (declaration: Declaration) => readonly Declaration[] = memoised((declaration) => [declaration]);
