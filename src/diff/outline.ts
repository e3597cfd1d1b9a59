import type {
  AttributeGroup,
  Attributes,
  ConditionalDeclaration,
  Declaration,
  DeclarationBlock,
  Deferred,
  Span,
  StaticForeachDeclaration,
  Visibility,
} from "../syntax/ast/index.js";
import { printExpression } from "../syntax/print.js";
import type { SourceFile } from "../syntax/source-file.js";

/** A label, attribute block or condition that a declaration stands under. */
export interface Guard {
  readonly declaration: AttributeGroup | ConditionalDeclaration | StaticForeachDeclaration;
  /** For a condition, what it tests and which branch this is; empty for attributes. */
  readonly test: string;
}

/** A declaration outside function bodies, with its place. A condition is an entry too, and spans only its test. */
export interface OutlineEntry extends Span {
  readonly file: SourceFile;
  readonly declaration: Exclude<Declaration, AttributeGroup>;
  /** Empty when it has none. */
  readonly name: string;
  readonly parent: OutlineEntry | undefined;
  /** Outermost first, within the parent. */
  readonly guards: readonly Guard[];
}

const outlines = new WeakMap<SourceFile | OutlineEntry, readonly OutlineEntry[]>();

function testOf(declaration: ConditionalDeclaration | StaticForeachDeclaration): { span: Span; test: string } {
  if (declaration.kind === "staticForeachDeclaration") {
    const { source, upTo } = declaration.header;
    const test = `foreach ${printExpression(source)} ${upTo ? printExpression(upTo) : ""}`;
    return { span: { start: source.start, end: (upTo ?? source).end }, test };
  }
  const { condition } = declaration;
  const subject = condition.kind === "staticIf" ? printExpression(condition.expression) : condition.identifier;
  return { span: condition, test: `${condition.kind} ${subject}` };
}

function flatten(
  file: SourceFile,
  parent: OutlineEntry | undefined,
  declarations: readonly Declaration[],
): OutlineEntry[] {
  const entries: OutlineEntry[] = [];
  const visit = (list: readonly Declaration[], guards: readonly Guard[]): void => {
    for (const declaration of list) {
      if (declaration.kind === "group") {
        visit(declaration.declarations, [...guards, { declaration, test: "" }]);
      } else if (declaration.kind === "conditionalDeclaration" || declaration.kind === "staticForeachDeclaration") {
        const { span, test } = testOf(declaration);
        entries.push({ file, declaration, name: "", parent, guards, start: span.start, end: span.end });
        const isLoop = declaration.kind === "staticForeachDeclaration";
        visit(isLoop ? declaration.declarations : declaration.whenTrue, [...guards, { declaration, test }]);
        if (!isLoop) visit(declaration.whenFalse, [...guards, { declaration, test: `not ${test}` }]);
      } else if (declaration.kind === "aggregate" && declaration.name === "" && declaration.body) {
        // The fields of an anonymous struct or union belong to what holds it.
        visit(file.members(declaration.body), guards);
      } else {
        const name = "name" in declaration ? declaration.name : "";
        entries.push({ file, declaration, name, parent, guards, start: declaration.start, end: declaration.end });
      }
    }
  };
  visit(declarations, []);
  return entries;
}

export function outlineOf(file: SourceFile): readonly OutlineEntry[] {
  const entries = outlines.get(file) ?? flatten(file, undefined, file.syntax().declarations);
  outlines.set(file, entries);
  return entries;
}

/** The block of members, if the entry is an aggregate or a template. */
export function memberBlockOf({ declaration }: OutlineEntry): DeclarationBlock | Deferred | undefined {
  return declaration.kind === "aggregate" || declaration.kind === "template" ? declaration.body : undefined;
}

export function membersOf(entry: OutlineEntry): readonly OutlineEntry[] {
  const body = memberBlockOf(entry);
  if (!body) return [];
  const entries = outlines.get(entry) ?? flatten(entry.file, entry, entry.file.members(body));
  outlines.set(entry, entries);
  return entries;
}

/** The entries of its scope, itself included. */
export function siblingsOf({ parent, file }: OutlineEntry): readonly OutlineEntry[] {
  return parent ? membersOf(parent) : outlineOf(file);
}

/** The entry up to its body or its members. */
export function headerOf(entry: OutlineEntry): Span {
  const { declaration } = entry;
  const body =
    declaration.kind === "function" ? (declaration.contracts?.[0]?.body ?? declaration.body) : memberBlockOf(entry);
  return { start: entry.start, end: body?.start ?? entry.end };
}

export function contains(span: Span, offset: number): boolean {
  return span.start <= offset && offset < span.end;
}

/** Entries are in the order of the text. */
function entriesAround(entries: readonly OutlineEntry[], offset: number): OutlineEntry[] {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((entries[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  while (low > 0 && (entries[low - 1]?.end ?? 0) > offset) low--;
  return entries.slice(low, high);
}

/** The innermost entry at an offset. Only the aggregates on the way there are parsed. */
export function entryAt(file: SourceFile, offset: number): OutlineEntry | undefined {
  const within = (entries: readonly OutlineEntry[]): OutlineEntry | undefined => {
    // The names of `int a, b;` share one span.
    const sharing = entriesAround(entries, offset);
    const entry = sharing.findLast((it) => nameOffsetOf(it) <= offset) ?? sharing[0];
    return entry && !contains(headerOf(entry), offset) ? (within(membersOf(entry)) ?? entry) : entry;
  };
  return within(outlineOf(file));
}

/** The entry and what it is declared in, from the inside out. */
export function lineageOf(entry: OutlineEntry): OutlineEntry[] {
  return entry.parent ? [entry, ...lineageOf(entry.parent)] : [entry];
}

export function isMixedIn(entry: OutlineEntry): boolean {
  return lineageOf(entry).some(({ declaration }) => declaration.kind === "template" && declaration.isMixin);
}

export function nameOffsetOf({ declaration, start }: OutlineEntry): number {
  return "nameStart" in declaration && declaration.name !== "" ? declaration.nameStart : start;
}

/** Those of its guards and then its own. */
export function attributesOf({ guards, declaration }: OutlineEntry): Attributes[] {
  const own = "attributes" in declaration ? [declaration.attributes] : [];
  return [...guards.map((guard) => guard.declaration.attributes), ...own];
}

/** Whether the declaration at a place is, itself or with what holds it. */
export function isDeprecated({ file, offset }: { readonly file: SourceFile; readonly offset: number }): boolean {
  const entry = entryAt(file, offset);
  const attributes = entry ? lineageOf(entry).flatMap(attributesOf) : [];
  return attributes.some(({ keywords }) => keywords.includes("deprecated"));
}

export function visibilityOf(entry: OutlineEntry): Visibility {
  const written = attributesOf(entry).findLast((attributes) => attributes.visibility)?.visibility;
  return written ?? (entry.declaration.kind === "import" ? "private" : "public");
}

export function isTemplate({ declaration }: OutlineEntry): boolean {
  return "template" in declaration && declaration.template !== undefined;
}

export function moduleNameOf(file: SourceFile): string {
  return file.declaredModuleName() ?? file.path.replace(/^.*\/|\.(?:di?|[chi])$/g, "");
}
