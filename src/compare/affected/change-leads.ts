import { symmetricDifference } from "../../collections.js";
import { type DeclarationChange, isCompileTimeValue } from "../../diff/changes.js";
import {
  memberBlockOf,
  membersOf,
  type OutlineEntry,
  outlineOf,
  siblingsOf,
  visibilityOf,
} from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { printExpression } from "../../syntax/print.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { namesImportedBy } from "./brought-names.js";
import type { Corpus } from "./corpus.js";
import { importsEverything, isImplicitMember } from "./declared-names.js";
import { followLoneMember } from "./follow-declarations.js";
import { followContested, followNames } from "./follow-names.js";
import { followNewcomer } from "./follow-newcomer.js";
import type { Lead } from "./lead.js";

/** The members that the standard library's traits, such as `isInputRange`, ask a type for. */
const protocolMember = /^(front|back|empty|pop(Front|Back)|move(Front|Back|At)|save|length|put|toString|toHash)$/;

function basesOf({ declaration }: OutlineEntry): string {
  return declaration.kind === "aggregate" ? declaration.bases.map((base) => printExpression(base)).join() : "";
}

function templateParametersOf({ declaration }: OutlineEntry): string[] {
  return "template" in declaration ? (declaration.template?.parameters.map(({ name }) => name) ?? []) : [];
}

/** A mixed-in member competes with those of its host's other mixins. */
function isAlone(entry: OutlineEntry): boolean {
  const holder = entry.parent?.declaration;
  const namesakes = siblingsOf(entry).filter(
    ({ name, declaration }) => name === entry.name || /Mixin$/.test(declaration.kind),
  );
  return entry.name !== "" && namesakes.length === 1 && holder?.kind !== "template";
}

/** Whether a version of its module has no other declaration of its name. */
function lacksNamesakes(file: SourceFile, entry: OutlineEntry): boolean {
  return outlineOf(file).every((it) => it === entry || it.name !== entry.name);
}

function canOverload(entry: OutlineEntry): boolean {
  const { declaration } = entry;
  if (declaration.kind === "function") return true;
  if (declaration.kind === "template") return membersOf(entry).some((it) => it.name === entry.name && canOverload(it));
  return declaration.kind === "alias" && declaration.template === undefined;
}

/** What a selective import or an enum lists: each item is a name, a space, and what it stands for. */
function listOf({ declaration }: OutlineEntry): Set<string> | undefined {
  if (declaration.kind === "enum") {
    const values = declaration.members.map(({ value }) => value && printExpression(value));
    // A member with no value of its own counts on from those before it.
    return new Set(declaration.members.map(({ name }, at) => `${name} ${declaration.name ? "" : (values[at] ?? at)}`));
  }
  if (declaration.kind !== "import" || !declaration.bindings || declaration.rename) return undefined;
  return new Set(declaration.bindings.map(({ name, rename = name }) => `${rename} ${name}`));
}

/** Finds where the trail of each changed declaration starts. Most edits can change no lookup, and start none. */
export class ChangeLeads {
  private readonly partners: ReadonlyMap<OutlineEntry, OutlineEntry>;

  constructor(
    private readonly diff: SourceDiff,
    private readonly corpus: Corpus,
  ) {
    this.partners = new Map(
      diff.entries.pairs.flatMap(({ base, head }) => [[base, head] as const, [head, base] as const]),
    );
  }

  *of(change: DeclarationChange): Generator<Lead> {
    const { base, head, isSameInterface, isSameSetting } = change;
    // What a new or removed aggregate holds is reached only through something else that changed.
    const sides = [base, head].flatMap((it) => (it && (!it.parent || this.partners.has(it.parent)) ? [it] : []));
    const inPlace =
      base && head && isSameSetting && base.name === head.name ? this.editedInPlace(base, head) : undefined;
    if (inPlace) yield* inPlace;
    for (const entry of sides) {
      if (!inPlace) yield* this.cameOrWent(entry, entry === head, !base);
      // Unedited code cannot have read the value of a new name, unless as another's, which is a finding itself.
      const wasRead = (base && head) || entry.declaration.kind === "specification" || this.hasNamesakes(entry);
      const mayDiffer = !isSameInterface || (!isSameSetting && entry.guards.some(({ test }) => test !== ""));
      if (wasRead && mayDiffer && isCompileTimeValue(entry)) yield { kind: "value", entry };
    }
    if (!base || !head) return;
    if (basesOf(base) !== basesOf(head)) yield { kind: "type", entry: head, names: undefined };
    // A template's parameters hide outer names from its members.
    const names = new Set(
      symmetricDifference(new Set(templateParametersOf(base)), new Set(templateParametersOf(head))),
    );
    if (memberBlockOf(head) && names.size > 0) yield { kind: "sites", passage: head, names };
  }

  /** Undefined when it can win or lose the uses of its name. */
  private editedInPlace(base: OutlineEntry, head: OutlineEntry): Iterable<Lead> | undefined {
    const [before, after] = [listOf(base), listOf(head)];
    if (before && after) {
      const names = new Set(symmetricDifference(before, after).flatMap((item) => item.split(" ", 1)));
      // A named enum's members are found through its values too, which take no import.
      const code = head.name ? this.corpus.codeOf(head.file, "relatives") : this.corpus.codeThatSees(head);
      return (head.name || head.parent ? followNames : followContested)(names, code, this.corpus);
    }
    if (!isAlone(base) || !isAlone(head) || /^op[A-Z]/.test(head.name)) return undefined;
    if (head.name === "this" || (!canOverload(base) && !canOverload(head))) return [];
    return head.parent && followLoneMember(head, this.corpus);
  }

  private *cameOrWent(entry: OutlineEntry, isHead: boolean, isNew: boolean): Generator<Lead> {
    const { declaration, parent, name } = entry;
    if (!parent && !this.partners.has(entry)) yield { kind: "existence", entry };
    if (declaration.kind === "import") return yield* this.importCameOrWent(entry, isHead);
    if (!parent && name !== "") {
      const withNamesakes = this.diff.versionsOf(entry.file).filter((file) => !lacksNamesakes(file, entry));
      if (isNew && withNamesakes.every((file) => file === entry.file)) return yield* followNewcomer(entry, this.corpus);
      if (withNamesakes.length === 0)
        return yield* followContested([name], this.corpus.codeThatSees(entry), this.corpus);
    }
    const otherParent = parent && this.partners.get(parent);
    const isOneSided = otherParent && name !== "" && !membersOf(otherParent).some((it) => it.name === name);
    // A type's first constructor takes no call from another function.
    if (!isOneSided || name !== "this" || !isAlone(entry)) yield { kind: "declaration", entry };
    if (isOneSided && this.mayBeAskedFor(entry)) yield { kind: "abilities", entry: isHead ? parent : otherParent };
  }

  private importCameOrWent(entry: OutlineEntry, isHead: boolean): Iterable<Lead> {
    const isWhole = importsEverything(entry);
    // A module's own whole imports are searched last: they uncover nothing, and at most make a name ambiguous.
    const isLast = !entry.parent && isWhole && visibilityOf(entry) === "private";
    if (isLast && !isHead) return [];
    const { names, isComplete } = namesImportedBy(entry, this.corpus, this.knowsPackageOf(entry));
    if (!isComplete && !isLast) return [{ kind: "unlisted", entry }];
    // Among members, a selective import competes with more than modules.
    const follow = entry.parent && !isWhole ? followNames : followContested;
    return follow(names, this.corpus.codeThatSees(entry), this.corpus);
  }

  /** Whether the other side has the `a` of `import a.b` in scope too. */
  private knowsPackageOf({ declaration, file }: OutlineEntry): boolean {
    const other = this.diff.versionsOf(file).find((it) => it !== file);
    const root = declaration.kind === "import" && `${declaration.module.split(".")[0]}.`;
    if (!other || !root) return false;
    return outlineOf(other).some(({ declaration: it }) => it.kind === "import" && it.module.startsWith(root));
  }

  private mayBeAskedFor({ name, file }: OutlineEntry): boolean {
    if (isImplicitMember(name) || protocolMember.test(name)) return true;
    return !this.corpus.mentions(name, this.corpus.codeOf(file, "relatives")).next().done;
  }

  private hasNamesakes(entry: OutlineEntry): boolean {
    return entry.name !== "" && siblingsOf(entry).some((it) => it !== entry && it.name === entry.name);
  }
}
