import { getOrAdd, groupBy } from "../collections.js";
import type { Selection } from "../semantics/bindings.js";
import type { Environment } from "../semantics/environment.js";
import type { Reach } from "../semantics/reach.js";
import { editedFile } from "../syntax/create-source-file.js";
import type { SourceFile } from "../syntax/source-file.js";
import { applyReplacements, type Replacement } from "./proposal.js";

/** Where a replacement starts before and after all are made, and by how much the text has grown at its end. */
interface Shift {
  readonly from: number;
  readonly to: number;
  readonly growth: number;
}

function shiftsOf(replacements: readonly Replacement[]): Shift[] {
  let growth = 0;
  return replacements.map(({ start, end, text }) => {
    const to = start + growth;
    growth += text.length - (end - start);
    return { from: start, to, growth };
  });
}

function lastBefore(shifts: readonly Shift[], side: "from" | "to", offset: number): Shift | undefined {
  let [low, high] = [0, shifts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((shifts[middle]?.[side] ?? offset) < offset) low = middle + 1;
    else high = middle;
  }
  return shifts[low - 1];
}

/** Head with a proposal applied in memory. Its binders share all that the edited files do not touch. */
export class Trial {
  readonly originals: readonly SourceFile[];
  private readonly shifts = new Map<SourceFile, readonly Shift[]>();
  private readonly edited = new Map<SourceFile, SourceFile>();
  private readonly unedited = new Map<SourceFile, SourceFile>();
  private readonly sources = new Map<readonly SourceFile[], readonly SourceFile[]>();
  private readonly reaches = new Map<Reach, Reach>();

  constructor(replacements: readonly Replacement[]) {
    const byFile = groupBy(
      replacements.toSorted((a, b) => a.start - b.start),
      (it) => it.file,
    );
    this.originals = [...byFile.keys()];
    for (const [file, inFile] of byFile) {
      this.shifts.set(file, shiftsOf(inFile));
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
    const shifts = this.shifts.get(selection.file);
    if (!shifts) return selection;
    const shifted = (offset: number): number => offset + (lastBefore(shifts, "from", offset)?.growth ?? 0);
    const spans = selection.spans?.map(({ start, end }) => ({ start: shifted(start), end: shifted(end) }));
    return { ...selection, file: this.fileFor(selection.file), spans };
  }

  private offsetBefore(file: SourceFile, offset: number): number {
    const shifts = this.unedited.has(file) ? this.shifts.get(this.originalOf(file)) : undefined;
    const last = shifts && lastBefore(shifts, "to", offset);
    return last ? Math.max(last.from, offset - last.growth) : offset;
  }
}
