import type { SourceFile } from "../../syntax/source-file.js";
import { isCompileTimeValue } from "../changes.js";
import {
  contains,
  type Entry,
  entryAt,
  headerOf,
  isTemplate,
  lineageOf,
  memberBlockOf,
  membersOf,
  outlineOf,
  visibilityOf,
} from "../outline.js";
import { lineAt, type Passage, type Spot, textOf, wordsIn } from "../text.js";
import { type Corpus, importsEverything, namesDeclaredBy, occurrences } from "./corpus.js";
import type { Interest } from "./interest.js";
import { constrainedOverloadsNear, passagesThatHandle, templatesUsedIn } from "./types.js";

/** Members that take sites which do not spell them. */
const implicitMembers = /^(this|op[A-Z]\w*)$/;
const compileTimeLine = /\b(static\s+if|static\s+foreach|version|debug|mixin)\b/;

/** Follows a changed declaration to the sites that it can affect, including those that reach it by another name. */
export class Spread {
  readonly interests: Interest[] = [];
  private readonly seen = new Map<Entry | SourceFile, Set<string>>();

  /** `inHead` gives the head file that a file of either side is or became. */
  constructor(
    private readonly corpus: Corpus,
    private readonly inHead: (file: SourceFile) => SourceFile | undefined,
  ) {}

  /** A declaration of either side that came, went or changed. */
  fromDeclaration(entry: Entry, origin: Spot): void {
    if (!this.isFirst(entry, "declaration")) return;
    const { declaration, parent } = entry;
    if (declaration.kind === "conditionalDeclaration" || declaration.kind === "staticForeachDeclaration") {
      for (const sibling of parent ? membersOf(parent) : outlineOf(entry.file)) {
        if (sibling.guards.some((guard) => guard.declaration === declaration)) this.fromDeclaration(sibling, origin);
      }
      return;
    }
    const names = namesDeclaredBy(declaration);
    if (declaration.kind === "import") {
      const exported = importsEverything(entry) ? this.corpus.exportsOf(declaration.module, entry.file) : [];
      if (exported) this.fromNames([...names, ...exported], entry, origin);
      else this.fromUnlistedNames(entry, origin);
      return;
    }
    if (["templateMixin", "stringMixin", "aliasThis"].includes(declaration.kind) || entry.name === "opDispatch") {
      this.fromUnlistedNames(entry, origin);
    } else if (parent && implicitMembers.test(entry.name)) {
      this.fromType(parent, new Set([entry.name]), origin);
    }
    if (entry.name !== "this") this.fromNames(names, entry, origin);
    if (declaration.kind === "enum")
      this.fromMembers(
        declaration.members.map((member) => member.name),
        entry,
        origin,
      );
    if (isCompileTimeValue(entry) || !parent) for (const name of names) this.toDependants(name, entry, origin);
    const outer = parent?.declaration.kind === "template" ? parent : undefined;
    if (outer && (outer.name === entry.name || isCompileTimeValue(entry))) this.fromDeclaration(outer, origin);
  }

  /** An aggregate whose values may now answer to any of these names, or convert to other types. */
  fromType(type: Entry, names: ReadonlySet<string> | undefined, origin: Spot): void {
    if (!this.isFirst(type, `type ${names ? [...names] : ""}`)) return;
    for (const passage of passagesThatHandle(type, this.corpus)) this.add(passage, names, origin);
  }

  /** An aggregate that gained or lost a member may now meet a constraint such as `isInputRange`, or fail it. */
  fromCapabilities(type: Entry, origin: Spot): void {
    if (!this.isFirst(type, "capabilities")) return;
    for (const file of this.corpus.audienceOf(type.file)) {
      const offsets = [...occurrences(file.text() ?? "", type.name)];
      const names = offsets.length > 0 ? constrainedOverloadsNear(file, this.corpus) : new Set<string>();
      if (names.size === 0) continue;
      for (const entry of new Set(offsets.flatMap((offset) => entryAt(file, offset) ?? []))) {
        if (!memberBlockOf(entry)) this.add(entry, names, origin);
      }
    }
  }

  /** A function whose body changed may be one that its module's conditions and mixins run. */
  fromBody(entry: Entry, origin: Spot): void {
    const { file, name } = entry;
    for (const offset of occurrences(file.text() ?? "", name)) {
      const line = textOf(lineAt(file, offset));
      if (contains(entry, offset) || !(compileTimeLine.test(line) || /\benum\b|\)\s*if\b|^\s*if\b/.test(line)))
        continue;
      this.fromMention(file, offset, entry, origin);
    }
  }

  /** Any file may hold a value whose member it is, without importing the type. */
  fromMembers(names: readonly string[], entry: Entry, origin: Spot): void {
    for (const file of this.corpus.files()) this.toSpellings(names, file, entry, origin);
  }

  private fromNames(names: readonly string[], entry: Entry, origin: Spot): void {
    for (const file of this.filesThatSee(entry)) this.toSpellings(names, file, entry, origin);
  }

  private fromUnlistedNames(entry: Entry, origin: Spot): void {
    if (entry.parent && !this.isConfined(entry)) this.fromType(entry.parent, undefined, origin);
    else for (const file of this.filesThatSee(entry)) this.interests.push({ file, origin });
    if (entry.parent?.declaration.kind === "template") this.toDependants(entry.parent.name, entry.parent, origin);
  }

  /** Whether nothing outside its file can be affected by it. A mixin template's members go wherever it is mixed in. */
  private isConfined(entry: Entry): boolean {
    const isMixedIn = lineageOf(entry).some(
      ({ declaration }) => declaration.kind === "template" && declaration.isMixin,
    );
    if (entry.declaration.kind === "specification") return true;
    return !isMixedIn && visibilityOf(entry) === "private" && (!entry.parent || entry.declaration.kind === "import");
  }

  private filesThatSee(entry: Entry): readonly SourceFile[] {
    const own = this.inHead(entry.file);
    if (this.isConfined(entry)) return own ? [own] : [];
    if (entry.parent) return this.corpus.files();
    const audience = this.corpus.audienceOf(entry.file);
    return own && !audience.includes(own) ? [own, ...audience] : audience;
  }

  private toSpellings(candidates: readonly string[], file: SourceFile, entry: Entry, origin: Spot): void {
    const names = candidates.filter((name) => this.corpus.spells(file, name));
    if (names.length === 0) return;
    this.interests.push({ file, names: new Set(names), origin });
    const text = file.text() ?? "";
    for (const name of names) {
      if (!this.isFirst(file, name)) continue;
      for (const offset of occurrences(text, name)) {
        const before = text.slice(Math.max(0, offset - 200), offset);
        const after = text.slice(offset + name.length, offset + name.length + 100);
        const alias = aliasFor(before, after);
        if (alias) this.fromAlias(alias, file, offset, origin);
        if (entry.declaration.kind === "function" && /!(\([^();]*)?$/.test(before) && !/^\s*[(!.]/.test(after)) {
          // It is a template argument, and the template calls it by its parameter's name.
          for (const template of templatesUsedIn(lineAt(file, offset), this.corpus))
            this.add(template, undefined, origin);
        }
      }
    }
  }

  private fromAlias(alias: string, file: SourceFile, offset: number, origin: Spot): void {
    const holder = entryAt(file, offset);
    if (!holder) return;
    const { kind } = holder.declaration;
    if (kind === "alias" || kind === "import") this.fromNames([alias], holder, origin);
    else this.add(holder, new Set([alias]), origin);
  }

  private toDependants(name: string, source: Entry, origin: Spot): void {
    if (!this.isFirst(source, `dependants ${name}`)) return;
    for (const file of this.filesThatSee(source)) {
      if (!this.corpus.spells(file, name)) continue;
      for (const offset of occurrences(file.text() ?? "", name)) this.fromMention(file, offset, source, origin);
    }
  }

  /** A place that spells something whose compile-time meaning changed. */
  private fromMention(file: SourceFile, offset: number, source: Entry, origin: Spot): void {
    const line = lineAt(file, offset);
    const entry = /^\s*(\/\/|\*|\/[*+])/.test(textOf(line)) ? undefined : entryAt(file, offset);
    if (!entry || entry === source) return;
    const { declaration } = entry;
    const isValue = source.declaration.kind !== "function" && source.declaration.kind !== "aggregate";
    if (!contains(headerOf(entry), offset)) {
      if (memberBlockOf(entry)) return;
      if (compileTimeLine.test(textOf(line))) this.add(entry, undefined, origin);
      // The value of a constant decides which parameter types it fits.
      else if (source.declaration.kind === "variable") this.add(line, undefined, origin);
    } else if (declaration.kind === "aggregate") {
      if (isValue || isTemplate(entry)) this.fromNames([entry.name], entry, origin);
      if (source.declaration.kind === "alias" && declaration.bases.length > 0) this.fromType(entry, undefined, origin);
    } else if (declaration.kind === "function") {
      const constraint = declaration.template?.constraint;
      if (!isValue && !(constraint && contains(constraint, offset))) return;
      if (entry.parent && implicitMembers.test(entry.name)) this.fromDeclaration(entry, origin);
      else this.fromNames(namesDeclaredBy(declaration), entry, origin);
    } else if (isCompileTimeValue(entry) && (isValue || declaration.kind !== "templateMixin")) {
      this.fromDeclaration(entry, origin);
    }
  }

  private add(passage: Passage, only: ReadonlySet<string> | undefined, origin: Spot): void {
    if (this.inHead(passage.file) !== passage.file) return;
    const spelled = only && wordsIn(textOf(passage));
    const names = only && new Set([...only].filter((name) => implicitMembers.test(name) || spelled?.has(name)));
    if (names?.size !== 0) this.interests.push({ file: passage.file, span: passage, names, origin });
  }

  private isFirst(subject: Entry | SourceFile, step: string): boolean {
    const steps = this.seen.get(subject) ?? new Set();
    this.seen.set(subject, steps);
    return !steps.has(step) && Boolean(steps.add(step));
  }
}

/** The name that an alias or a renaming import gives to the word between two texts. */
function aliasFor(before: string, after: string): string | undefined {
  const statement = before.slice(before.lastIndexOf(";") + 1);
  if (!/\b(alias|import)\b/.test(statement)) return undefined;
  if (/^\s*[;,!]/.test(after)) return /(\p{ID_Continue}+)\s*=\s*[\p{ID_Continue}.]*$/u.exec(statement)?.[1];
  return /\balias\s+[\p{ID_Continue}.]*$/u.test(statement) ? /^\s+(\p{ID_Continue}+)\s*;/u.exec(after)?.[1] : undefined;
}
