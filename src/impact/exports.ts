import { getOrAdd } from "../collections.js";
import { type OutlineEntry, outlineOf, visibilityOf } from "../diff/outline.js";
import type { MixedInCode } from "../semantics/reach.js";
import type { SourceFile } from "../syntax/source-file.js";
import { declaredNames, importsEverything } from "../syntax/summary/declared-names.js";
import { anyName } from "../syntax/summary/mentions.js";
import type { Corpus } from "./corpus.js";
import { isMixin } from "./entry-facts.js";

/** What a mixin among declarations brings in, in any build. Only the front end can tell. */
export type Expand = (mixin: OutlineEntry) => MixedInCode;

/** The names that an import of a module may bring, in any build of either side. */
export class Exports {
  private readonly imported = new Map<SourceFile, Map<string, ReadonlySet<string> | "any">>();
  private readonly known = new Map<SourceFile, ReadonlySet<string> | "any">();

  constructor(
    private readonly corpus: Corpus,
    private readonly expand: Expand,
  ) {}

  /** A module that is not found adds `anyName`. A mixin that may declare any name makes it all `any`. */
  of(module: string, importer: SourceFile): ReadonlySet<string> | "any" {
    const known = getOrAdd(this.imported, importer, () => new Map<string, ReadonlySet<string> | "any">());
    return getOrAdd(known, module, () => this.ofAnyBuild(module, importer));
  }

  private ofAnyBuild(module: string, importer: SourceFile): ReadonlySet<string> | "any" {
    const all = this.corpus
      .findModules(module, importer)
      .map((file) => getOrAdd(this.known, file, () => this.read(file)));
    const names = new Set(module.split("."));
    for (const each of all) {
      if (each === "any") return each;
      for (const name of each) names.add(name);
    }
    return all.length > 0 ? names : names.add(anyName);
  }

  private read(module: SourceFile): ReadonlySet<string> | "any" {
    const names = new Set<string>();
    const files = new Set([module]);
    for (const file of files) {
      for (const entry of outlineOf(file)) {
        const { declaration } = entry;
        if (declaration.kind === "import" && visibilityOf(entry) === "private") continue;
        if (isMixin(entry) && this.expand(entry).isOpen) return "any";
        for (const name of namesOf(entry, this.expand)) names.add(name);
        if (declaration.kind !== "import" || !importsEverything(declaration)) continue;
        const found = this.corpus.findModules(declaration.module, file);
        if (found.length === 0 && !this.corpus.isNeverCompiled(entry)) names.add(anyName);
        for (const each of found) files.add(each);
      }
    }
    return names;
  }
}

/** The names that an entry adds to its scope, or by which a condition can notice it. */
export function namesOf(entry: OutlineEntry, expand: Expand): readonly string[] {
  const { declaration, guards } = entry;
  if (declaration.kind === "unparsed") return declaration.identifiers;
  if (declaration.kind === "specification") return [declaration.identifier];
  const namespaces = guards.flatMap((guard) => declaredNames(guard.declaration));
  return [...declaredNames(declaration), ...namespaces, ...(isMixin(entry) ? expand(entry).names : [])];
}

export function mayOffer(names: ReadonlySet<string> | "any", name: string): boolean {
  return names === "any" || names.has(name) || names.has(anyName);
}
