import { groupBy } from "../../collections.js";
import { moduleNameOf, outlineOf, visibilityOf } from "../../diff/outline.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { ImportFacts } from "./import-facts.js";

function lastPart(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

function closure<T>(start: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(start);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

/** Which of head's sources import which, under any condition and in any package. A module of base may be asked about. */
export class ImportGraph {
  private readonly importsByLastPart: ReadonlyMap<string, readonly { file: SourceFile; module: string }[]>;
  private readonly filesByLastPart: ReadonlyMap<string, readonly SourceFile[]>;

  constructor(private readonly facts: ReadonlyMap<SourceFile, ImportFacts>) {
    const imports = [...facts].flatMap(([file, { imports }]) => imports.map((module) => ({ file, module })));
    this.importsByLastPart = groupBy(imports, ({ module }) => lastPart(module));
    this.filesByLastPart = groupBy(facts.keys(), (file) => lastPart(this.nameOf(file)));
  }

  /** The files that can name what a module declares: itself, and its importers, through public imports too. */
  audienceOf(module: SourceFile): Set<SourceFile> {
    return this.inHead([module, ...this.relaysOf(module).flatMap((relay) => this.importersOf(relay))]);
  }

  /** Tells by its name whether an import leads to a module. */
  importsLeadingTo(module: SourceFile): (name: string) => boolean {
    const relays = this.relaysOf(module);
    return (name) => relays.some((relay) => this.answersTo(relay, name));
  }

  /** The files that can hold a value of a module's types: all that depend on it, and the templates that those use. */
  relativesOf(module: SourceFile): Set<SourceFile> {
    return this.inHead(this.withDependencies(closure([module], (file) => this.importersOf(file))));
  }

  filesWithMixinTemplate(name: string): SourceFile[] {
    return [...this.facts].flatMap(([file, { mixinTemplates }]) => (mixinTemplates.includes(name) ? [file] : []));
  }

  /** The files whose declarations a file can name. */
  seenBy(file: SourceFile): Set<SourceFile> {
    const passedOn = (relay: SourceFile): SourceFile[] => this.filesNamed(this.facts.get(relay)?.mayPassOn);
    return closure(this.filesNamed(this.facts.get(file)?.imports), passedOn).add(file);
  }

  private relaysOf(module: SourceFile): SourceFile[] {
    return [...closure([module], (relay) => this.importersOf(relay).filter((file) => this.passesOn(file, relay)))];
  }

  private withDependencies(files: Iterable<SourceFile>): Set<SourceFile> {
    return closure(files, (file) => this.filesNamed(this.facts.get(file)?.imports));
  }

  private importersOf(module: SourceFile): SourceFile[] {
    const name = this.nameOf(module);
    if (name === "object") return [...this.facts.keys()];
    const imports = this.importsByLastPart.get(lastPart(name)) ?? [];
    return imports.filter((it) => this.answersTo(module, it.module)).map((it) => it.file);
  }

  private filesNamed(modules: readonly string[] = []): SourceFile[] {
    return modules.flatMap((module) =>
      (this.filesByLastPart.get(lastPart(module)) ?? []).filter((file) => this.answersTo(file, module)),
    );
  }

  private passesOn(file: SourceFile, module: SourceFile): boolean {
    if (!this.facts.get(file)?.mayPassOn.some((name) => this.answersTo(module, name))) return false;
    return outlineOf(file).some(
      (entry) =>
        entry.declaration.kind === "import" &&
        this.answersTo(module, entry.declaration.module) &&
        visibilityOf(entry) !== "private",
    );
  }

  /** A file with no `module` declaration may be imported as part of any package. */
  private answersTo(file: SourceFile, module: string): boolean {
    const name = this.nameOf(file);
    return module === name || (!name.includes(".") && lastPart(module) === name);
  }

  private nameOf(file: SourceFile): string {
    return this.facts.get(file)?.module ?? moduleNameOf(file);
  }

  private inHead(files: Iterable<SourceFile>): Set<SourceFile> {
    return new Set([...files].filter((file) => this.facts.has(file)));
  }
}
