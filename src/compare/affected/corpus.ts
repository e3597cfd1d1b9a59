import type { Project } from "../../project/project.js";
import type { SourceFile } from "../../syntax/source-file.js";
import {
  contains,
  type Entry,
  entryAt,
  headerOf,
  lineageOf,
  memberBlockOf,
  siblingsOf,
  visibilityOf,
} from "../outline.js";
import type { SourceDiff } from "../pairing/source-diff.js";
import { occurrences, wordsIn } from "../text.js";
import { type Exports, type FindModules, listExports } from "./exports.js";
import { importFacts } from "./import-facts.js";
import { ImportGraph } from "./import-graph.js";

/** A word that head spells, and base spelled too. */
export interface Mention {
  readonly name: string;
  readonly entry: Entry;
  readonly offset: number;
}

/** Tells from the text around a word whether it may matter, which spares parsing the file. */
export type TextFilter = (text: string, offset: number) => boolean;

/** A few words are found faster by searching the text than by indexing it. */
const searchesBeforeIndexing = 60;

/** Whether no other module can meet it. A private overload still competes with the public ones beside it. */
function isConfined(entry: Entry): boolean {
  const { declaration, name } = entry;
  if (declaration.kind === "specification") return true;
  const isMixedIn = lineageOf(entry).some((it) => it.declaration.kind === "template" && it.declaration.isMixin);
  if (isMixedIn || visibilityOf(entry) !== "private") return false;
  const siblings = name === "" ? [] : siblingsOf(entry);
  return siblings.every((sibling) => sibling.name !== name || visibilityOf(sibling) === "private");
}

/** Answers from the text of head's sources where a declaration can matter. It errs towards more. */
export class Corpus {
  private readonly words = new Map<SourceFile, ReadonlySet<string>>();
  private readonly searches = new Map<SourceFile, number>();
  private readonly reaches = new Map<SourceFile, Map<string, readonly SourceFile[]>>();
  private readonly exports = new Map<string, Exports>();
  private imports: ImportGraph | undefined;

  constructor(
    private readonly sources: readonly SourceFile[],
    private readonly head: Pick<Project, "prefetch" | "reader">,
    private readonly diff: SourceDiff,
    private readonly findModules: FindModules,
  ) {}

  /** Every source that spells a word. This reads them all. */
  filesSpelling(word: string): SourceFile[] {
    this.head.prefetch(this.sources);
    return this.sources.filter((file) => this.spells(file, word));
  }

  spells(file: SourceFile, word: string): boolean {
    const searches = (this.searches.get(file) ?? 0) + 1;
    this.searches.set(file, searches);
    if (searches === searchesBeforeIndexing) this.words.set(file, wordsIn(file.text() ?? ""));
    return this.words.get(file)?.has(word) ?? !occurrences(file.text() ?? "", word).next().done;
  }

  *mentions(name: string, files: readonly SourceFile[], mayMatter?: TextFilter): Generator<Mention> {
    for (const file of files.filter((it) => this.spells(it, name))) {
      const text = file.text() ?? "";
      for (const offset of occurrences(text, name)) {
        if (!this.diff.counterpart({ side: "head", file, offset }) || mayMatter?.(text, offset) === false) continue;
        const entry = entryAt(file, offset);
        // Between the members of an aggregate there are only comments.
        if (entry && (!memberBlockOf(entry) || contains(headerOf(entry), offset))) yield { name, entry, offset };
      }
    }
  }

  /** The files in which a name can mean a declaration of either side. */
  filesThatSee(entry: Entry): readonly SourceFile[] {
    if (isConfined(entry)) return this.reach(entry.file, "own", () => []);
    if (entry.parent) return this.relativesOf(entry.file);
    return this.reach(entry.file, "audience", () => this.graph().audienceOf(entry.file));
  }

  /** The files that can use the members of a module's types, which takes no import. */
  relativesOf(module: SourceFile): readonly SourceFile[] {
    return this.reach(module, "relatives", () => this.graph().relativesOf(module));
  }

  /** A file, the tree's modules that it imports anywhere, and those that they pass on. */
  filesSeenBy(file: SourceFile): readonly SourceFile[] {
    const files = [...this.graph().seenBy(file)];
    this.head.prefetch(files);
    return files;
  }

  /** What importing a module makes visible. */
  exportsOf(module: string, importer: SourceFile): Exports {
    const key = `${module} ${importer.path}`;
    const exports = this.exports.get(key) ?? listExports(module, importer, this.findModules);
    this.exports.set(key, exports);
    return exports;
  }

  private reach(module: SourceFile, kind: string, others: () => Iterable<SourceFile>): readonly SourceFile[] {
    const known = this.reaches.get(module) ?? new Map<string, readonly SourceFile[]>();
    this.reaches.set(module, known);
    let files = known.get(kind);
    if (!files) {
      const own = this.diff.inHead(module);
      const hosts = [...(own ? [own] : []), ...others()];
      this.head.prefetch(hosts);
      const mixing = hosts.filter((file) => /\bmixin\s+(?!template\b)[\p{L}_.]/u.test(file.text() ?? ""));
      files = [...new Set([...hosts, ...(mixing.length > 0 ? this.graph().mixinsFor(mixing) : [])])];
      this.head.prefetch(files);
      known.set(kind, files);
    }
    return files;
  }

  private graph(): ImportGraph {
    this.imports ??= new ImportGraph(this.head.reader(importFacts)(this.sources));
    return this.imports;
  }
}
