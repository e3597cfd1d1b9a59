import {
  contains,
  entryAt,
  headerOf,
  isMixedIn,
  memberBlockOf,
  type OutlineEntry,
  outlineOf,
  siblingsOf,
  visibilityOf,
} from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import { codeFrom, occurrences, type Passage, textOf, wholeOf, wordsIn } from "../../diff/text.js";
import type { Project } from "../../project/project.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { type Exports, type FindModules, listExports } from "./exports.js";
import { importFacts } from "./import-facts.js";
import { ImportGraph } from "./import-graph.js";
import { Rivals } from "./rivals.js";

/** A word that head spells, and base spelled too. */
export interface Mention {
  readonly name: string;
  readonly entry: OutlineEntry;
  readonly offset: number;
  readonly isInChangedFile: boolean;
}

/** Tells from the text around a word whether it may matter, which spares parsing the file. */
type TextFilter = (text: string, offset: number) => boolean;

/** A module itself; with those that can name what it declares; or with those that can hold a value of its types. */
export type Reach = "own" | "audience" | "relatives";

function mixedInNames(host: Passage): string[] {
  const text = textOf(host);
  return [...occurrences(text, "mixin")].flatMap((at) => {
    const name = /^mixin\s+(?:\w*\s*\.\s*)*(\w+)/.exec(codeFrom(text, at))?.[1];
    return name === undefined || name === "template" ? [] : [name];
  });
}

/** A few words are found faster by searching the text than by indexing it. */
const searchesBeforeIndexing = 60;

/** Whether no other module can meet it. A private overload still competes with the public ones beside it. */
function isConfined(entry: OutlineEntry): boolean {
  const { declaration, name } = entry;
  if (declaration.kind === "specification") return true;
  if (isMixedIn(entry) || visibilityOf(entry) !== "private") return false;
  const siblings = name === "" ? [] : siblingsOf(entry);
  return siblings.every((sibling) => sibling.name !== name || visibilityOf(sibling) === "private");
}

/** Answers from the text of head's sources where a declaration can matter. It errs towards more. */
export class Corpus {
  readonly rivals: Rivals;
  private readonly words = new Map<SourceFile, ReadonlySet<string>>();
  private readonly searches = new Map<SourceFile, number>();
  private readonly reaches = new Map<SourceFile, Partial<Record<Reach, readonly Passage[]>>>();
  private readonly exports = new Map<string, readonly { files: readonly SourceFile[]; exports: Exports }[]>();
  private imports: ImportGraph | undefined;

  constructor(
    private readonly sources: readonly SourceFile[],
    private readonly head: Pick<Project, "prefetch" | "reader">,
    private readonly diff: SourceDiff,
    private readonly findModules: FindModules,
  ) {
    this.rivals = new Rivals(this, diff);
  }

  fileAt(path: string): SourceFile | undefined {
    return this.sources.find((file) => file.path === path);
  }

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

  *mentions(name: string, code: readonly Passage[], mayMatter?: TextFilter): Generator<Mention> {
    for (const passage of code.filter((it) => this.spells(it.file, name))) {
      const { file } = passage;
      const text = file.text() ?? "";
      for (const offset of occurrences(text, name)) {
        if (!contains(passage, offset)) continue;
        if (!this.diff.counterpart({ side: "head", file, offset }) || mayMatter?.(text, offset) === false) continue;
        const entry = entryAt(file, offset);
        // Between the members of an aggregate there are only comments.
        if (entry && (!memberBlockOf(entry) || contains(headerOf(entry), offset))) {
          yield { name, entry, offset, isInChangedFile: this.diff.isChanged(file) };
        }
      }
    }
  }

  /** The code in which a name can mean a declaration of either side. */
  codeThatSees(entry: OutlineEntry): readonly Passage[] {
    if (isConfined(entry) && !this.hidesPassedOn(entry)) return this.codeOf(entry.file, "own");
    return this.codeOf(entry.file, entry.parent ? "relatives" : "audience");
  }

  /** The files within a reach of a module, and the mixin templates that see what their hosts there see. */
  codeOf(module: SourceFile, reach: Reach): readonly Passage[] {
    const known = this.reaches.get(module) ?? {};
    this.reaches.set(module, known);
    if (!known[reach]) {
      const hosts = this.filesOf(module, reach);
      const guests = this.templatesMixedInto(hosts.map(wholeOf)).filter(({ file }) => !hosts.includes(file));
      known[reach] = [...hosts.map(wholeOf), ...guests];
    }
    return known[reach];
  }

  /** They are in head, and have been read. */
  filesOf(module: SourceFile, reach: Reach): SourceFile[] {
    const own = this.diff.inHead(module);
    const files = new Set(own ? [own] : []);
    if (reach === "audience") for (const file of this.graph().audienceOf(module)) files.add(file);
    if (reach === "relatives") for (const file of this.graph().relativesOf(module)) files.add(file);
    this.head.prefetch([...files]);
    return [...files];
  }

  /** A file, the tree's modules that it imports anywhere, and those that they pass on. */
  filesSeenBy(file: SourceFile): readonly SourceFile[] {
    const files = [...this.graph().seenBy(file)];
    this.head.prefetch(files);
    return files;
  }

  /** What importing a module makes visible. */
  exportsOf(module: string, importer: SourceFile): Exports {
    const files = this.findModules(module, importer);
    const known = this.exports.get(module) ?? [];
    const isSame = (other: readonly SourceFile[]): boolean =>
      other.length === files.length && other.every((file) => files.includes(file));
    const exports = known.find((it) => isSame(it.files))?.exports ?? listExports(files, this.findModules);
    if (!known.some((it) => it.exports === exports)) this.exports.set(module, [...known, { files, exports }]);
    return exports;
  }

  /** Even a private declaration hides what its module's public imports have of that name. */
  hidesPassedOn({ parent, file, name }: OutlineEntry): boolean {
    const imports =
      parent || name === "" ? [] : outlineOf(file).filter((it) => it.name === "" && visibilityOf(it) !== "private");
    return imports.some(
      ({ declaration }) => declaration.kind === "import" && this.exportsOf(declaration.module, file).names.has(name),
    );
  }

  templatesMixedInto(hosts: readonly Passage[]): OutlineEntry[] {
    const templates = new Set<OutlineEntry>();
    const names = new Set(hosts.flatMap(mixedInNames));
    for (const name of names) {
      for (const { entry } of this.mentions(name, this.graph().filesWithMixinTemplate(name).map(wholeOf))) {
        if (entry.name !== name) continue;
        templates.add(entry);
        for (const further of mixedInNames(entry)) names.add(further);
      }
    }
    return [...templates];
  }

  graph(): ImportGraph {
    this.imports ??= new ImportGraph(this.head.reader(importFacts)(this.sources));
    return this.imports;
  }
}
