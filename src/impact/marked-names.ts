import { getOrAdd } from "../collections.js";
import { isTemplate, membersOf, type OutlineEntry, outlineOf } from "../diff/outline.js";
import type { SourceFile } from "../syntax/source-file.js";
import { anyName, type Mention } from "../syntax/summary/mentions.js";
import type { MarkOf } from "./body-flow.js";
import type { Corpus } from "./corpus.js";
import { isInTemplate, isMixin } from "./entry-facts.js";
import { Effect, evident, joined, type Mark, raise, withEffects } from "./marks.js";
import { entriesAt, mentionsOf, parametersAround } from "./summary.js";
import type { NameScope, Versions } from "./versions.js";

/**
 * As `anyName`, where the only marks are on declarations that mention others. A template's mixin is taken to get such a
 * name from a string that spells it: to resolve all of its instances for each of them would reach the whole program.
 */
const derivedName = "**";

/** The names that may be affected in each scope. It wakes the entries that spell a name when its mark grows. */
export class MarkedNames {
  /** False while the names that the change alters itself are marked. */
  isSpreading = false;
  private readonly scopes = new Map<NameScope, Map<string, Mark>>();
  private readonly everywhere = new Map<string, Mark>();
  /** Of each scope, the entries whose names are only known by evaluating them. */
  private readonly computing = new Map<NameScope, readonly OutlineEntry[]>();

  constructor(
    private readonly corpus: Corpus,
    private readonly versions: Versions,
    private readonly wake: (entry: OutlineEntry) => void,
  ) {}

  mark(scope: NameScope, name: string, mark: Mark): void {
    for (const version of this.versions.of(scope)) this.markIn(version, name, mark);
  }

  /** Says whether the mark adds anything. */
  markWhereSpelled(scope: NameScope, name: string, mark: Mark): boolean {
    const isRaised = raise(
      getOrAdd(this.scopes, scope, () => new Map<string, Mark>()),
      name,
      mark,
    );
    for (const entry of isRaised ? this.spelling(scope, name) : []) this.wake(entry);
    return isRaised;
  }

  private markIn(scope: NameScope, name: string, mark: Mark): void {
    if (!this.markWhereSpelled(scope, name, mark) || !(mark.effects & evident) || name === "this") return;
    const marks = getOrAdd(this.scopes, scope, () => new Map<string, Mark>());
    const key = this.isSpreading ? derivedName : anyName;
    const isFirst = raise(marks, key, withEffects(mark, Effect.suspicion));
    for (const entry of this.computingNames(scope)) if (isFirst || isMixin(entry)) this.wake(entry);
  }

  /** For a member, wherever its module is imported in any way. */
  markNear(module: SourceFile, name: string, mark: Mark): void {
    for (const { scope } of this.corpus.viewsOf(module)) this.mark(scope, name, mark);
  }

  /** The names that a lookup in each module may now find otherwise. */
  redefinedNames(): Map<SourceFile, Set<string>> {
    const files = [...this.scopes].flatMap(([scope, marks]) => ("declaration" in scope ? [] : [{ scope, marks }]));
    return new Map(
      files.map(({ scope, marks }) => [
        scope,
        new Set([...marks].flatMap(([name, it]) => (it.effects & Effect.meaning || name === anyName ? [name] : []))),
      ]),
    );
  }

  /** For the templates of all files. */
  markEverywhere(name: string, mark: Mark): void {
    if (!raise(this.everywhere, name, mark)) return;
    const files = this.corpus.files();
    if (this.everywhere.size === 1) this.corpus.prepare(files);
    for (const file of files) for (const entry of this.spelling(file, name)) if (isInTemplate(entry)) this.wake(entry);
  }

  seenFrom(entry: OutlineEntry): MarkOf {
    const tables: ReadonlyMap<string, Mark>[] = [];
    const isGeneric = isInTemplate(entry);
    for (let scope: OutlineEntry | undefined = entry; scope; scope = scope.parent)
      tables.push(this.scopes.get(scope) ?? new Map());
    tables.push(this.scopes.get(entry.file) ?? new Map());
    const siblings = entry.parent ? membersOf(entry.parent) : [];
    return (mention) => {
      const { name, member, passedTo } = mention;
      // `this.a` uses no more of the object than `a` does.
      if (name === "this" && member !== undefined && siblings.some((it) => it.name === member)) return undefined;
      let found = isGeneric ? this.everywhere.get(name) : undefined;
      if (found && !this.mayBeOfArgument(entry, mention)) found = undefined;
      for (const table of tables) found = joined(found, table.get(name));
      if (name === anyName && !isGeneric) for (const table of tables) found ??= table.get(derivedName);
      // A template of ours may run the literal that it is given, and branch on the result.
      const mayBeRun = found && found.effects & Effect.result && passedTo !== undefined && this.isOwnTemplate(passedTo);
      return found && mayBeRun ? withEffects(found, found.effects | Effect.body) : found;
    };
  }

  /** Whether a mention may be of a member of something that a template was given. */
  private mayBeOfArgument(entry: OutlineEntry, { root }: Mention): boolean {
    if (root === undefined) return false;
    if (root === "" || parametersAround(entry).some(({ name }) => name === root)) return true;
    return !this.corpus
      .declarationsOf(root)
      .some(({ declaration: { kind } }) => kind === "aggregate" || kind === "enum");
  }

  private isOwnTemplate(name: string): boolean {
    return this.corpus.declarationsOf(name).some((it) => isTemplate(it) || it.declaration.kind === "alias");
  }

  private spelling(scope: NameScope, name: string): OutlineEntry[] {
    const offsets = this.corpus.occurrences("declaration" in scope ? scope.file : scope, name);
    return offsets.length === 0 ? [] : entriesAt("declaration" in scope ? [scope] : outlineOf(scope), offsets);
  }

  private computingNames(scope: NameScope): readonly OutlineEntry[] {
    return getOrAdd(this.computing, scope, () =>
      [...new Set([...this.spelling(scope, "mixin"), ...this.spelling(scope, "parent")])].filter((entry) =>
        mentionsOf(entry).some(({ name }) => name === anyName),
      ),
    );
  }
}
