import { outlineOf } from "../../diff/outline.js";
import type { SourceDiff } from "../../diff/source-diff.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Corpus } from "./corpus.js";
import { namesDeclaredBy } from "./declared-names.js";
import { type WrittenImport, writtenImports } from "./written-imports.js";

/**
 * Tells the names that only one module supplies to a file. However imports come and go, such a name has nothing else
 * to bind to, and most names are of this kind.
 */
export class Rivals {
  private readonly imports = new Map<SourceFile, readonly WrittenImport[]>();
  private readonly suppliers = new Map<SourceFile, Map<string, ReadonlySet<string>>>();

  constructor(
    private readonly corpus: Pick<Corpus, "exportsOf">,
    private readonly diff: SourceDiff,
  ) {}

  /** Whether two modules may supply a name to these files, on either side and in any scope. */
  contest(name: string, ...files: SourceFile[]): boolean {
    const paths = new Set<string>();
    for (const file of new Set(files.flatMap((it) => this.diff.versionsOf(it)))) {
      for (const path of this.suppliersTo(file, name)) paths.add(path);
      if (paths.size > 1) return true;
    }
    return false;
  }

  isSupplied(name: string, file: SourceFile): boolean {
    return this.suppliersTo(file, name).size > 0;
  }

  /** Two are enough. Selective imports come first, as only those that list the name need their module read. */
  private suppliersTo(file: SourceFile, name: string): ReadonlySet<string> {
    const known = this.suppliers.get(file) ?? new Map<string, ReadonlySet<string>>();
    const paths = known.get(name) ?? this.findSuppliers(file, name);
    this.suppliers.set(file, known.set(name, paths));
    return paths;
  }

  private findSuppliers(file: SourceFile, name: string): Set<string> {
    const paths = new Set(this.declaredIn(file, name));
    for (const written of this.importsOf(file)) {
      if (paths.size > 1) break;
      for (const path of this.importedBy(written, file, name)) paths.add(path);
    }
    return paths;
  }

  private declaredIn(file: SourceFile, name: string): string[] {
    return outlineOf(file).flatMap(({ declaration }) => {
      if (declaration.kind === "stringMixin" || declaration.kind === "templateMixin") return [file.path];
      return declaration.kind !== "import" && namesDeclaredBy(declaration).includes(name) ? [file.path] : [];
    });
  }

  private importedBy({ module, rename, list }: WrittenImport, importer: SourceFile, name: string): string[] {
    if (rename === name || list?.includes(`${name}=`)) return [`${module} renamed ${list}`];
    if (!rename && module.split(".", 1)[0] === name) return [name];
    return (list?.includes(name) ?? true) ? this.exportedBy(module, importer, name, []) : [];
  }

  private exportedBy(module: string, importer: SourceFile, name: string, passed: readonly string[]): string[] {
    if (passed.includes(module)) return [];
    const { names, isComplete } = this.corpus.exportsOf(module, importer);
    const paths = (names.get(name) ?? []).flatMap(({ file, from }) =>
      from === undefined ? [file.path] : this.exportedBy(from, file, name, [...passed, module]),
    );
    // What the standard library mixes into its modules is for its own use.
    const isStandard = names.size > 0 && /^(std|core|object)\b/.test(module);
    return isComplete || isStandard || paths.length > 0 ? paths : [module];
  }

  private importsOf(file: SourceFile): readonly WrittenImport[] {
    const imports = this.imports.get(file) ?? [
      ...writtenImports(file).sort((a, b) => Number(!a.list) - Number(!b.list)),
      { module: "object" },
    ];
    this.imports.set(file, imports);
    return imports;
  }
}
