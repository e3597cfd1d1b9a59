import { getOrAdd, groupBy } from "../collections.js";
import type { Selection } from "../semantics/bindings.js";
import type { Environment } from "../semantics/environment.js";
import type { Reach } from "../semantics/reach.js";
import { editedFile } from "../syntax/create-source-file.js";
import type { SourceFile } from "../syntax/source-file.js";
import { applyReplacements, type Replacement } from "./proposal.js";

function growthOf({ start, end, text }: Replacement): number {
  return text.length - (end - start);
}

/** Head with a proposal applied in memory. Its binders share all that the edited files do not touch. */
export class Trial {
  readonly originals: readonly SourceFile[];
  private readonly replacements: ReadonlyMap<SourceFile, readonly Replacement[]>;
  private readonly edited = new Map<SourceFile, SourceFile>();
  private readonly unedited = new Map<SourceFile, SourceFile>();
  private readonly sources = new Map<readonly SourceFile[], readonly SourceFile[]>();
  private readonly reaches = new Map<Reach, Reach>();

  constructor(replacements: readonly Replacement[]) {
    this.replacements = groupBy(
      replacements.toSorted((a, b) => a.start - b.start),
      (it) => it.file,
    );
    this.originals = [...this.replacements.keys()];
    for (const [file, inFile] of this.replacements) {
      const edited = editedFile(file, applyReplacements(file.text() ?? "", inFile));
      this.edited.set(file, edited);
      this.unedited.set(edited, file);
    }
  }

  fileFor(original: SourceFile): SourceFile {
    return this.edited.get(original) ?? original;
  }

  environmentFor(environment: Environment): Environment {
    return {
      ...environment,
      sources: getOrAdd(this.sources, environment.sources, () => environment.sources.map((it) => this.fileFor(it))),
      findModule: (name, importer) => {
        const file = environment.findModule(name, this.originalOf(importer));
        return file && this.fileFor(file);
      },
    };
  }

  reachFor(reach: Reach): Reach {
    return getOrAdd(this.reaches, reach, () => ({
      selections: reach.selections.map((selection) => this.moved(selection)),
      isAffected: (file, offset) => reach.isAffected(this.originalOf(file), this.offsetBefore(file, offset)),
      hasSites: (file) => reach.hasSites(this.originalOf(file)),
    }));
  }

  private originalOf(file: SourceFile): SourceFile {
    return this.unedited.get(file) ?? file;
  }

  private moved(selection: Selection): Selection {
    const replacements = this.replacements.get(selection.file);
    if (!replacements) return selection;
    const shifted = (offset: number): number =>
      replacements.reduce((sum, it) => (it.start < offset ? sum + growthOf(it) : sum), offset);
    const spans = selection.spans?.map(({ start, end }) => ({ start: shifted(start), end: shifted(end) }));
    return { ...selection, file: this.fileFor(selection.file), spans };
  }

  private offsetBefore(file: SourceFile, offset: number): number {
    const replacements = this.unedited.has(file) ? this.replacements.get(this.originalOf(file)) : undefined;
    return (
      replacements?.reduce((at, it) => (it.start < at ? Math.max(it.start, at - growthOf(it)) : at), offset) ?? offset
    );
  }
}
