import { getOrAdd } from "../../collections.js";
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
import { query } from "../engine/query.js";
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
}

/** Declares what only evaluation can tell. */
export type Generator = StaticForeachDeclaration | StringMixinDeclaration;

/** A list of declarations, flattened and sorted by kind. It holds for every configuration. */
export interface DeclarationIndex {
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

function addDeclarations(
  index: DeclarationIndex,
  declarations: readonly Declaration[],
  place: Omit<Entry, "declaration">,
  file: SourceFile,
): void {
  for (const declaration of declarations) {
    const entry = { declaration, ...place };
    const inside = (): Omit<Entry, "declaration"> => ({ ...place, around: attributesOfEntry(entry) });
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
      case "import":
        index.imports.push({ ...place, declaration });
        break;
      case "templateMixin":
        index.templateMixins.push({ ...place, declaration });
        break;
      case "stringMixin":
      case "staticForeachDeclaration":
        index.generators.push({ ...place, declaration });
        break;
      case "aliasThis":
        index.aliasThis.push({ ...place, declaration });
        break;
      case "aliasAssignment":
        index.aliasAssignments.push({ ...place, declaration });
        break;
      case "staticAssert":
        index.staticAsserts.push({ ...place, declaration });
        break;
      case "specification":
        index.specifications.push({ ...place, declaration });
        break;
      case "unparsed":
        index.unparsed.push({ ...place, declaration });
        break;
    }
    index.all.push(entry);
  }
}

const indexes = new WeakMap<readonly Declaration[], DeclarationIndex>();

export function indexOf(declarations: readonly Declaration[], file: SourceFile): DeclarationIndex {
  return getOrAdd(indexes, declarations, () => {
    const index: DeclarationIndex = {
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
export const singleton: (declaration: Declaration) => readonly Declaration[] = query((declaration) => [declaration]);
