import { getOrAdd } from "../collections.js";
import { isTemplate, lineageOf, membersOf, type OutlineEntry, outlineOf } from "../diff/outline.js";
import type { SourceFile } from "../syntax/source-file.js";
import { anyName, type Mention } from "../syntax/summary/mentions.js";
import type { MarkOf } from "./body-flow.js";
import { ComputedNames } from "./computed-names.js";
import type { Corpus } from "./corpus.js";
import { isInTemplate, isMixin } from "./entry-facts.js";
import { Effect, evident, joined, type Mark, raise, withEffects } from "./marks.js";
import { entriesAt, mentionsOf, parametersAround } from "./summary.js";
import type { NameScope, Versions } from "./versions.js";

/** Whether a word may follow `&`, or start a string. A comment before it may hide either. */
function mayList(text: string, offset: number): boolean {
  let before = offset - 1;
  while (text.charCodeAt(before) <= 32) before--;
  return '&"`{/'.includes(text.charAt(before)) && !(text.charAt(before) === "&" && text.charAt(before - 1) === "&");
}

const noMarks: ReadonlyMap<string, Mark> = new Map();

/** The names that may be affected in each scope. It wakes the entries that spell a name when its mark grows. */
export class MarkedNames {
  /**
   * False while the names that the change alters itself are marked. A template's mixin is taken to get any other name
   * from a string that spells it: to resolve all of its instances for each of them would reach the whole program.
   */
  isSpreading = false;
  private readonly scopes = new Map<NameScope, Map<string, Mark>>();
  private readonly everywhere = new Map<string, Mark>();
  /** Of each scope, the entries whose names are only known by evaluating them. */
  private readonly computing = new Map<NameScope, readonly OutlineEntry[]>();
  /** Those of them that may come to a marked name. */
  private readonly computed = new Map<OutlineEntry, Mark>();
  private readonly mixins: ComputedNames;

  constructor(
    private readonly corpus: Corpus,
    private readonly versions: Versions,
    private readonly wake: (entry: OutlineEntry) => void,
  ) {
    this.mixins = new ComputedNames(corpus, versions);
  }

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
    const isWanted = mark.effects === Effect.overloads ? mayList : undefined;
    for (const entry of isRaised ? this.spelling(scope, name, isWanted) : []) this.wake(entry);
    return isRaised;
  }

  private markIn(scope: NameScope, name: string, mark: Mark): void {
    if (!this.markWhereSpelled(scope, name, mark) || !(mark.effects & evident) || name === "this") return;
    const suspicion = withEffects(mark, Effect.suspicion);
    for (const entry of this.computingNames(scope)) {
      const isKnown = this.computed.has(entry);
      if (isKnown || !isInTemplate(entry) || (!this.isSpreading && this.mixins.mayUse(entry, name))) {
        if (!isKnown || isMixin(entry)) this.wake(entry);
        if (!isKnown) this.computed.set(entry, suspicion);
      }
    }
  }

  /** For a member, wherever its module is imported in any way. */
  markNear(module: SourceFile, name: string, mark: Mark): void {
    for (const { scope } of this.corpus.viewsOf(module)) this.mark(scope, name, mark);
  }

  /** The names that a lookup in each module may now find otherwise. */
  redefinedNames(): Map<SourceFile, Set<string>> {
    const files = [...this.scopes].flatMap(([scope, marks]) => ("declaration" in scope ? [] : [{ scope, marks }]));
    const redefined = (marks: ReadonlyMap<string, Mark>): string[] => [
      ...[...marks].flatMap(([name, { effects }]) => (effects & Effect.meaning ? [name] : [])),
      ...([...marks.values()].some(({ effects }) => effects & evident) ? [anyName] : []),
    ];
    return new Map(files.map(({ scope, marks }) => [scope, new Set(redefined(marks))]));
  }

  /** For a member that any code may reach, by way of an object. */
  markInAllFiles(name: string, mark: Mark): void {
    this.corpus.prepare(this.corpus.files());
    for (const file of this.corpus.files()) this.markWhereSpelled(file, name, mark);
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
    for (const scope of [...lineageOf(entry), entry.file]) tables.push(this.scopes.get(scope) ?? noMarks);
    const siblings = entry.parent ? membersOf(entry.parent) : [];
    return (mention) => {
      const { name, member, passedTo } = mention;
      // `this.a` uses no more of the object than `a` does.
      if (name === "this" && member !== undefined && siblings.some((it) => it.name === member)) return undefined;
      let found = isGeneric ? this.everywhere.get(name) : undefined;
      if (found && !this.mayBeOfArgument(entry, mention)) found = undefined;
      for (const table of tables) found = joined(found, table.get(name));
      if (name === anyName) found = joined(found, this.computed.get(entry));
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

  private spelling(scope: NameScope, name: string, isWanted?: typeof mayList): OutlineEntry[] {
    const file = "declaration" in scope ? scope.file : scope;
    const all = this.corpus.occurrences(file, name);
    const offsets = isWanted ? all.filter((offset) => isWanted(file.text() ?? "", offset)) : all;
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
