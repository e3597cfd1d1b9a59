import type { Declaration } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { type Entry, moduleNameOf, outlineOf, visibilityOf } from "../outline.js";
import { wordsIn } from "../text.js";

/** The modules that an import in a file can mean, in any configuration of either side. */
export type FindModules = (name: string, importer: SourceFile) => readonly SourceFile[];

/** A few words are found faster by searching the text than by indexing it. */
const searchesBeforeIndexing = 40;

const wordCharacter = /\p{ID_Continue}/u;

/** Where a text spells a word, in strings and comments too. */
export function* occurrences(text: string, word: string): Generator<number> {
  for (let at = text.indexOf(word); at >= 0 && word !== ""; at = text.indexOf(word, at + word.length)) {
    if (!wordCharacter.test(text.charAt(at - 1)) && !wordCharacter.test(text.charAt(at + word.length))) yield at;
  }
}

function lastPart(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

export function namesDeclaredBy(declaration: Declaration): string[] {
  switch (declaration.kind) {
    case "import": {
      const bound = declaration.bindings?.map((binding) => binding.rename ?? binding.name);
      if (declaration.rename) return [declaration.rename, ...(bound ?? [])];
      return bound ?? declaration.module.split(".", 1);
    }
    case "enum":
      return declaration.name ? [declaration.name] : declaration.members.map((member) => member.name);
    case "unparsed":
      return [...declaration.identifiers];
    case "specification":
      return [declaration.identifier];
    case "aliasThis":
      return [];
    default:
      return "name" in declaration && declaration.name ? [declaration.name] : [];
  }
}

/** Whether an import lets its module's names be used unqualified. */
export function importsEverything({ declaration, guards }: Entry): boolean {
  if (declaration.kind !== "import" || declaration.bindings || declaration.rename) return false;
  return ![declaration, ...guards.map((guard) => guard.declaration)].some((it) =>
    it.attributes.keywords.includes("static"),
  );
}

/** Answers from the text of head's sources which files a name can matter to. It errs towards more. */
export class Corpus {
  private readonly words = new Map<SourceFile, ReadonlySet<string>>();
  private readonly searches = new Map<SourceFile, number>();
  private readonly importWords = new Map<SourceFile, ReadonlySet<string>>();
  private readonly audiences = new Map<string, readonly SourceFile[]>();
  private isFetched = false;

  constructor(
    private readonly sources: readonly SourceFile[],
    private readonly prefetch: (files: readonly SourceFile[]) => void,
    private readonly findModules: FindModules,
  ) {}

  files(): readonly SourceFile[] {
    if (!this.isFetched) this.prefetch(this.sources);
    this.isFetched = true;
    return this.sources;
  }

  spells(file: SourceFile, word: string): boolean {
    const searches = (this.searches.get(file) ?? 0) + 1;
    this.searches.set(file, searches);
    if (searches === searchesBeforeIndexing) this.words.set(file, wordsIn(file.text() ?? ""));
    return this.words.get(file)?.has(word) ?? !occurrences(file.text() ?? "", word).next().done;
  }

  /** The files that can name what a module declares: itself, and its importers, through public imports too. */
  audienceOf(module: SourceFile): readonly SourceFile[] {
    const name = lastPart(moduleNameOf(module));
    if (name === "object") return this.files();
    const known = this.audiences.get(name);
    if (known) return known;
    const relays = new Set([name]);
    const audience = new Set(this.files().filter((file) => file.path === module.path));
    for (const relay of relays) {
      for (const file of this.files()) {
        if (!this.importWordsOf(file).has(relay)) continue;
        audience.add(file);
        if (this.importsPublicly(file, relay)) relays.add(lastPart(moduleNameOf(file)));
      }
    }
    // A mixin template sees what its host imports, and lends its own imports to the host.
    const mixing = this.files().filter((file) => /\bmixin\s+[\p{L}_.]/u.test(file.text() ?? ""));
    const files = [...new Set([...audience, ...mixing])];
    this.audiences.set(name, files);
    return files;
  }

  /** What importing a module makes visible; undefined when mixins, or its absence, keep that from being listed. */
  exportsOf(module: string, importer: SourceFile): Set<string> | undefined {
    const names = new Set<string>();
    const files = new Set(this.findModules(module, importer));
    if (files.size === 0) return undefined;
    for (const file of files) {
      for (const entry of outlineOf(file)) {
        const { declaration } = entry;
        if (visibilityOf(entry) === "private") continue;
        if (declaration.kind === "stringMixin" || declaration.kind === "templateMixin") return undefined;
        for (const name of namesDeclaredBy(declaration)) names.add(name);
        if (declaration.kind === "import" && importsEverything(entry)) {
          for (const next of this.findModules(declaration.module, file)) files.add(next);
        }
      }
    }
    return names;
  }

  /** A file, the tree's modules that it imports anywhere, and those that they pass on. */
  neighboursOf(file: SourceFile): SourceFile[] {
    const words = this.importWordsOf(file);
    const found = new Set(this.files().filter((other) => words.has(lastPart(moduleNameOf(other)))));
    for (const neighbour of found) {
      if (!/\bpublic\b/.test(neighbour.text() ?? "")) continue;
      for (const entry of outlineOf(neighbour)) {
        if (entry.declaration.kind !== "import" || visibilityOf(entry) === "private") continue;
        for (const next of this.findModules(entry.declaration.module, neighbour)) {
          if (next.origin === "tree") found.add(next);
        }
      }
    }
    return [...found.add(file)];
  }

  private importWordsOf(file: SourceFile): ReadonlySet<string> {
    const words =
      this.importWords.get(file) ??
      wordsIn(
        file
          .text()
          ?.match(/\bimport\b[^;]*/g)
          ?.join(" ") ?? "",
      );
    this.importWords.set(file, words);
    return words;
  }

  private importsPublicly(file: SourceFile, relay: string): boolean {
    const text = file.text() ?? "";
    const statements = text.match(/\b(?:public|package|export|protected)\b[^;{}]{0,80}?\bimport\b[^;]*/g) ?? [];
    const hasLabel = /\b(?:public|export|package(?:\s*\([\w.\s]*\))?)\s*[:{]/.test(text);
    if (!hasLabel) return statements.some((statement) => wordsIn(statement).has(relay));
    return outlineOf(file).some(
      (entry) =>
        entry.declaration.kind === "import" &&
        lastPart(entry.declaration.module) === relay &&
        visibilityOf(entry) !== "private",
    );
  }
}
