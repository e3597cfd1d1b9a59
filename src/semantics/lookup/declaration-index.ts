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
import { type EffectiveAttributes, nestAttributes, noAttributes, writtenAttributes } from "../model/flags.js";
import { getOrAdd } from "../model/lazy.js";

/** One of the conditions around a declaration, and the branch that it is in. */
export interface Guard {
  readonly condition: Condition;
  readonly expected: boolean;
  readonly outer: Guard | undefined;
}

export interface Entry<Kind extends Declaration = Declaration> {
  readonly declaration: Kind;
  readonly guard: Guard | undefined;
  readonly attributes: EffectiveAttributes;
  /** The offset of the anonymous union that it is a member of. */
  readonly union: number | undefined;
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
}

/** The names that a declaration adds to its scope. */
export function declaredNames(declaration: Declaration): readonly string[] {
  switch (declaration.kind) {
    case "import": {
      const bound = declaration.bindings?.map((binding) => binding.rename ?? binding.name) ?? [];
      if (declaration.rename) return [declaration.rename, ...bound];
      return declaration.bindings ? bound : declaration.module.split(".", 1);
    }
    case "enum":
      return declaration.name ? [declaration.name] : declaration.members.map((member) => member.name);
    case "variable":
    case "function":
    case "aggregate":
    case "template":
    case "alias":
    case "templateMixin":
      return declaration.name ? [declaration.name] : [];
    case "group":
      return declaration.attributes.namespaces?.slice(0, 1) ?? [];
    default:
      return [];
  }
}

function addDeclarations(
  index: DeclarationIndex,
  declarations: readonly Declaration[],
  around: Omit<Entry, "declaration">,
  file: SourceFile,
): void {
  for (const declaration of declarations) {
    const written = "attributes" in declaration ? writtenAttributes(declaration.attributes) : noAttributes;
    const place = { guard: around.guard, union: around.union, attributes: nestAttributes(around.attributes, written) };
    const entry = { declaration, ...place };
    for (const name of declaredNames(declaration)) getOrAdd(index.named, name, (): Entry[] => []).push(entry);
    switch (declaration.kind) {
      case "group":
        addDeclarations(index, declaration.declarations, place, file);
        continue;
      case "conditionalDeclaration": {
        const guard = { condition: declaration.condition, expected: true, outer: place.guard };
        index.conditions.push(guard);
        addDeclarations(index, declaration.whenTrue, { ...place, guard }, file);
        addDeclarations(index, declaration.whenFalse, { ...place, guard: { ...guard, expected: false } }, file);
        continue;
      }
      case "aggregate":
        if (declaration.name || !declaration.body) break;
        if (declaration.keyword === "union") place.union ??= declaration.start;
        addDeclarations(index, file.members(declaration.body), place, file);
        continue;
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
    };
    addDeclarations(index, declarations, { guard: undefined, attributes: noAttributes, union: undefined }, file);
    return index;
  });
}

/** Whether a generator can produce what `has` looks for; a string mixin can produce anything. */
export function mayGenerate(generator: Generator, file: SourceFile, has: (index: DeclarationIndex) => boolean): boolean {
  if (generator.kind === "stringMixin") return true;
  const index = indexOf(generator.declarations, file);
  return has(index) || index.generators.some((inner) => mayGenerate(inner.declaration, file, has));
}
