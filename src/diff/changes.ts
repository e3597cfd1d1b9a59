import type { AttributeKeyword } from "../syntax/ast/index.js";
import { signatureOf } from "../syntax/signature.js";
import type { SourceFile } from "../syntax/source-file.js";
import {
  attributesOf,
  entryAt,
  type Guard,
  headerOf,
  moduleNameOf,
  nameOffsetOf,
  type OutlineEntry,
  visibilityOf,
} from "./outline.js";
import type { Place } from "./pairing/offset-map.js";
import type { EntryPair } from "./pairing/pair-entries.js";
import type { SourceDiff } from "./source-diff.js";
import { type Spot, spellingOf, tokensOf } from "./text.js";

/** A declaration that was added, removed, moved, or edited in a way that a use of its name could notice. */
export interface DeclarationChange {
  readonly base: OutlineEntry | undefined;
  readonly head: OutlineEntry | undefined;
  /** The changed token to blame. */
  readonly spot: Spot;
}

/** No lookup and no choice among overloads depends on these. */
const inertKeywords: readonly AttributeKeyword[] = [
  "deprecated",
  "pure",
  "nothrow",
  "@safe",
  "@trusted",
  "@system",
  "@nogc",
  "@live",
  "scope",
  "return",
  "__gshared",
];

/** Whether conditions and constraints elsewhere can read its value. */
function isCompileTimeValue(entry: OutlineEntry): boolean {
  const { kind } = entry.declaration;
  if (kind !== "variable") return kind !== "function" && kind !== "aggregate" && kind !== "import";
  return attributesOf(entry).some(({ keywords }) => keywords.some((it) => /^(enum|immutable|const)$/.test(it)));
}

function setting(entry: OutlineEntry): string {
  const attributes = attributesOf(entry);
  const keywords = attributes.flatMap((it) => it.keywords).filter((keyword) => !inertKeywords.includes(keyword));
  const scopes = attributes.flatMap((it) => [it.packageName ?? [], it.namespaces ?? []].flat());
  const tests = entry.guards.flatMap((guard) => guard.test || []);
  return [visibilityOf(entry), ...new Set(keywords.sort()), ...scopes, ...tests].join(" ");
}

function interfaceOf(entry: OutlineEntry): string {
  const hasValue = isCompileTimeValue(entry) && entry.declaration.kind !== "template";
  return hasValue ? spellingOf(tokensOf(entry)) : signatureOf(entry.declaration);
}

function guardKey({ declaration: { attributes }, test }: Guard): string {
  return [test, attributes.visibility, attributes.packageName, attributes.namespaces, ...attributes.keywords].join(" ");
}

function guardsOf({ guards }: OutlineEntry): string {
  return guards.map(guardKey).join();
}

function ownStart(entry: OutlineEntry): number {
  return entry.declaration.kind === "import" ? entry.declaration.statement.start : nameOffsetOf(entry);
}

function guardSpot(side: Spot["side"], entry: OutlineEntry, other: OutlineEntry): Spot | undefined {
  const kept = new Set(other.guards.map(guardKey));
  const guard = entry.guards.findLast((it) => !kept.has(guardKey(it)));
  return guard && { side, file: entry.file, offset: guard.declaration.start };
}

function editSpot(diff: SourceDiff, { base, head, moved }: EntryPair, isSameInterface: boolean): Spot {
  const atName: Spot = { side: "head", file: head.file, offset: ownStart(head) };
  if (moved) return atName;
  if (isSameInterface) return guardSpot("head", head, base) ?? guardSpot("base", base, head) ?? atName;
  return diff.firstUnpaired("head", { file: head.file, ...headerOf(head) }) ?? atName;
}

/** The `module` declaration of a file. */
export function moduleSpot(file: SourceFile): Spot {
  return { side: "head", file, offset: Math.max(0, file.text()?.search(/^module\b/m) ?? 0) };
}

export function declarationChanges(diff: SourceDiff): DeclarationChange[] {
  const { pairs, removed, added } = diff.entries;
  const edited = new Set(diff.edited.map((it) => it.head));
  const changes: DeclarationChange[] = [];
  for (const pair of pairs) {
    const { base, head } = pair;
    // The attributes of an import stand outside its span.
    const isEdited = edited.has(head) || head.declaration.kind === "import";
    const isSameInterface = !isEdited || interfaceOf(base) === interfaceOf(head);
    const isSameModule = head.parent !== undefined || moduleNameOf(base.file) === moduleNameOf(head.file);
    // Equal text has equal attributes, and reading them would parse the declaration.
    const isSameText = !isEdited && guardsOf(base) === guardsOf(head);
    const isSameSetting = !pair.moved && isSameModule && (isSameText || setting(base) === setting(head));
    if (isSameInterface && isSameSetting) continue;
    const isOnlyRenamed = !isSameModule && !pair.moved && isSameInterface;
    const spot = isOnlyRenamed ? moduleSpot(head.file) : editSpot(diff, pair, isSameInterface);
    changes.push({ base, head, spot });
  }
  const alone = (side: Spot["side"], entry: OutlineEntry): DeclarationChange => ({
    base: side === "base" ? entry : undefined,
    head: side === "head" ? entry : undefined,
    spot: { side, file: entry.file, offset: nameOffsetOf(entry) },
  });
  const all = [...changes, ...removed.map((base) => alone("base", base)), ...added.map((head) => alone("head", head))];
  // What a changed condition guards is listed for itself.
  const matters = (entry: OutlineEntry | undefined): boolean =>
    entry !== undefined && entry.declaration.kind !== "conditionalDeclaration";
  return all.filter(({ base, head }) => matters(base) || matters(head));
}

/** Whether the declaration at a place in base is in head as it was, with no condition that could leave it out. */
export function isUntouched(diff: SourceDiff, { file, offset }: Place): boolean {
  const place = diff.counterpart({ side: "base", file, offset });
  const [base, head] = [entryAt(file, offset), place && entryAt(place.file, place.offset)];
  if (!base || !head || head.guards.some((guard) => guard.test !== "")) return false;
  return setting(base) === setting(head) && interfaceOf(base) === interfaceOf(head);
}
