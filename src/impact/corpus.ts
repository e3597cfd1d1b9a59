import { getOrAdd, groupBy } from "../collections.js";
import {
  type Guard,
  isMixedIn,
  memberBlockOf,
  membersOf,
  type OutlineEntry,
  outlineOf,
  visibilityOf,
} from "../diff/outline.js";
import { textOf } from "../diff/text.js";
import type { FactReader } from "../project/fact-table.js";
import { importFact } from "../project/import-fact.js";
import type { Project } from "../project/project.js";
import { namesTarget } from "../project/reserved-versions.js";
import type { Environment } from "../semantics/environment.js";
import type { ImportDeclaration } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { ImportSummary } from "../syntax/summary/imports.js";
import { summariseImports } from "../syntax/summary/imports.js";
import { Insight } from "../syntax/summary/mentions.js";
import { WordFinder } from "../syntax/summary/words.js";
import { entriesAt, mentionsOf } from "./summary.js";
import type { NameScope } from "./versions.js";

/** A scope that sees a module's names: all of them, or those that an import picks. */
export interface View {
  readonly scope: NameScope;
  readonly names: readonly string[] | undefined;
}

type Lookups = ReadonlySet<Environment["findModule"]>;

function lastPart(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

/** A file with no `module` declaration takes the name that it is imported by, which ends in its own. */
function mayBeNamed(file: SourceFile, module: string): boolean {
  return (file.declaredModuleName() ?? module) === module;
}

function stemOf(file: SourceFile): string {
  const [folder, name = ""] = ["", ...file.path.split("/")].slice(-2);
  const stem = name.slice(0, name.lastIndexOf("."));
  return lastPart(file.declaredModuleName() ?? (stem === "package" ? (folder ?? stem) : stem));
}

/** The imports that others see, at any depth: a mixin template can put one into any scope. */
function reexportsAmong(entries: readonly OutlineEntry[]): ImportDeclaration[] {
  return entries.flatMap((entry) => {
    const { declaration } = entry;
    if (declaration.kind === "import") return visibilityOf(entry) === "private" ? [] : [declaration];
    return memberBlockOf(entry) && textOf(entry).includes("import") ? reexportsAmong(membersOf(entry)) : [];
  });
}

/** The files through which a change can travel, on both of its sides, and who may import whom. Nothing is resolved. */
export class Corpus {
  private readonly summaries: FactReader<ImportSummary>;
  private readonly finders = new Map<SourceFile, WordFinder>();
  private readonly views = new Map<SourceFile, readonly View[]>();
  private readonly declarations = new Map<string, readonly OutlineEntry[]>();
  private readonly reexports = new Map<SourceFile, readonly string[]>();
  private readonly modules = new Map<SourceFile | undefined, Map<string, readonly SourceFile[]>>();
  /** Those of the builds that compile a file. Any build may import the other files. */
  private readonly lookups = new Map<SourceFile, Lookups>();
  private readonly allLookups: Lookups;
  private standard: readonly SourceFile[] | undefined;
  private everything: readonly SourceFile[] | undefined;
  private importers: ReadonlyMap<string, readonly { file: SourceFile; module: string }[]> | undefined;

  constructor(
    private readonly project: Project,
    private readonly environments: readonly Environment[],
    private readonly hasDependencies: boolean,
  ) {
    this.summaries = project.reader(importFact);
    this.allLookups = new Set(environments.map((it) => it.findModule));
    for (const [sources, alike] of groupBy(environments, (it) => it.sources)) {
      const lookups = new Set(alike.map((it) => it.findModule));
      for (const file of sources) this.lookups.set(file, new Set([...(this.lookups.get(file) ?? []), ...lookups]));
    }
  }

  /** The sources, and the modules of dependencies that they import: one of those may use the tree in turn. */
  files(): readonly SourceFile[] {
    if (this.everything) return this.everything;
    const files = new Set(this.environments.flatMap(({ sources }) => sources));
    for (let fresh = this.hasDependencies ? [...files] : []; fresh.length > 0; ) {
      const summaries = this.summaries(fresh);
      fresh = fresh
        .flatMap((file) => summaries.get(file)?.modules.flatMap((name) => this.findModules(name, file)) ?? [])
        .filter((file) => file.origin !== "stdlib" && !files.has(file) && files.add(file));
    }
    this.everything = [...files];
    return this.everything;
  }

  /** Those of the standard library that the files import, directly or not. */
  standardModules(): readonly SourceFile[] {
    if (this.standard) return this.standard;
    this.summaries(this.files());
    const all = new Set(this.files());
    for (const file of all)
      for (const name of ["object", ...this.importsIn(file)])
        for (const each of this.findModules(name, file)) all.add(each);
    this.standard = [...all].filter(({ origin }) => origin === "stdlib");
    return this.standard;
  }

  /** What an import means, in any build of either side. */
  findModules(name: string, importer: SourceFile): readonly SourceFile[] {
    const own = this.lookups.get(importer);
    const known = getOrAdd(
      this.modules,
      importer.origin === "tree" ? importer : undefined,
      () => new Map<string, readonly SourceFile[]>(),
    );
    return getOrAdd(known, name, () => {
      const found = new Set<SourceFile>();
      for (const lookup of own ?? this.allLookups) {
        const file = lookup(name, importer);
        if (file) found.add(file);
      }
      return [...found];
    });
  }

  /** Whether it is under a `version` that no build sets. */
  isNeverCompiled({ guards, file }: OutlineEntry): boolean {
    return guards.some(({ test }) => test.startsWith("version ") && !this.maySet(test.slice("version ".length), file));
  }

  /** Whether it is the `else` of a platform that no build is for. A user cannot turn that on. */
  alwaysHolds({ test }: Guard, file: SourceFile): boolean {
    const identifier = test.slice("not version ".length);
    return test.startsWith("not version ") && namesTarget(identifier) && !this.maySet(identifier, file);
  }

  private maySet(identifier: string, file: SourceFile): boolean {
    return (
      identifier === "all" ||
      this.environments.some(({ versions }) => versions.has(identifier)) ||
      outlineOf(file).some(({ declaration: it }) => it.kind === "specification" && it.identifier === identifier)
    );
  }

  /** The files that spell an import of it. */
  namedImportersOf(module: SourceFile): readonly SourceFile[] {
    if (module.declaredModuleName() === "object") return this.files();
    return this.importsOf(stemOf(module)).flatMap((it) => (mayBeNamed(module, it.module) ? [it.file] : []));
  }

  /** The files that put the name of a module together, and so may import any. */
  computingImporters(): readonly SourceFile[] {
    return this.importsOf("").map(({ file }) => file);
  }

  /** By the last part of the module's name, which is empty where it is computed. */
  private importsOf(stem: string): readonly { file: SourceFile; module: string }[] {
    if (!this.importers) {
      const summaries = this.summaries(this.files());
      const imports = this.files().flatMap((file) => {
        const { modules = [], computesModules = false } = summaries.get(file) ?? {};
        return [...modules, ...(computesModules ? [""] : [])].map((module) => ({ file, module }));
      });
      this.importers = groupBy(imports, (it) => lastPart(it.module));
    }
    return this.importers.get(stem) ?? [];
  }

  /** Where a module's names may be seen: in itself, and wherever it is imported, directly or by way of others. */
  viewsOf(module: SourceFile): readonly View[] {
    return getOrAdd(this.views, module, () => {
      const views: View[] = [{ scope: module, names: undefined }];
      const offering = new Set([module]);
      for (const offered of offering) {
        const importers = this.namedImportersOf(offered);
        this.prepare(importers);
        for (const importer of new Set(importers)) {
          for (const view of this.viewsIn(importer, offered)) views.push(view);
          if (this.reexportsOf(importer).some((name) => lastPart(name) === stemOf(offered))) offering.add(importer);
        }
      }
      return views;
    });
  }

  /** An import in a function is seen only there. What a string holds may be mixed in anywhere. */
  private viewsIn(importer: SourceFile, module: SourceFile): View[] {
    const everywhere = { scope: importer, names: undefined };
    if (module.declaredModuleName() === "object") return [everywhere];
    const stem = stemOf(module);
    return entriesAt(outlineOf(importer), this.occurrences(importer, stem)).flatMap((entry): View[] => {
      const { declaration, parent } = entry;
      if (declaration.kind === "import") {
        const names = declaration.rename ? undefined : declaration.bindings?.map(({ name }) => name);
        return lastPart(declaration.module) === stem
          ? [{ scope: parent && !isMixedIn(entry) ? parent : importer, names }]
          : [];
      }
      const { modules } = summariseImports(textOf(entry));
      if (!modules.some((name) => lastPart(name) === stem)) return [];
      const isQuoted = mentionsOf(entry).some(({ name, insight }) => name === stem && insight !== Insight.runTime);
      return declaration.kind === "function" && !isQuoted ? [{ scope: entry, names: undefined }] : [everywhere];
    });
  }

  /** The declarations of a name outside functions, in any of the files. */
  declarationsOf(name: string): readonly OutlineEntry[] {
    const declared = (file: SourceFile): OutlineEntry[] => {
      // Where it is declared, neither `!` nor a dot follows it, so most files need no parsing.
      const offsets = this.occurrences(file, name).filter(
        (at) => !"!.".includes(file.text()?.[at + name.length] ?? " "),
      );
      return offsets.length > 0 ? entriesAt(outlineOf(file), offsets).filter((entry) => entry.name === name) : [];
    };
    return getOrAdd(this.declarations, name, () => {
      this.prepare(this.files());
      return this.files().flatMap(declared);
    });
  }

  /** Reads them in one batch, which is much faster than one by one. */
  prepare(files: readonly SourceFile[]): void {
    this.project.prefetch(files.filter((file) => !this.finders.has(file)));
  }

  /** Where a file spells a name, in strings and comments too. Of a dotted name, the last part is sought. */
  occurrences(file: SourceFile, name: string): number[] {
    return getOrAdd(this.finders, file, () => new WordFinder(file.text() ?? "")).find(lastPart(name));
  }

  /** The embedded index has no text to search. */
  maySpell(file: SourceFile, name: string): boolean {
    return file.text() === undefined || this.occurrences(file, name).length > 0;
  }

  /** The modules that it names in imports, in any scope. */
  importsIn(file: SourceFile): readonly string[] {
    return this.summaries([file]).get(file)?.modules ?? [];
  }

  /** The modules that its importers may see too. */
  reexportsOf(file: SourceFile): readonly string[] {
    return getOrAdd(this.reexports, file, () =>
      this.summaries([file]).get(file)?.mayReexport ? reexportsAmong(outlineOf(file)).map((it) => it.module) : [],
    );
  }
}
