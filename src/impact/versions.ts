import type { OutlineEntry } from "../diff/outline.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { SourceFile } from "../syntax/source-file.js";

/** A module, an aggregate or a template. */
export type NameScope = SourceFile | OutlineEntry;

export const sides = ["head", "base"] as const;
export type Side = (typeof sides)[number];

/** What leaves one side of a change affects the code of the other, so a mark goes on both. */
export class Versions {
  private readonly files = new Map<NameScope, SourceFile>();
  private readonly entries = new Map<NameScope, OutlineEntry>();
  private readonly sideOf = new Map<SourceFile | undefined, Side>();

  constructor(diff?: SourceDiff) {
    for (const [base, head] of diff?.files ?? []) this.sideOf.set(base, "base").set(head, "head");
    for (const [base, head] of diff?.files ?? []) if (base && head) this.files.set(base, head).set(head, base);
    for (const { base, head } of diff?.entries.pairs ?? []) this.entries.set(base, head).set(head, base);
  }

  partnerOf(entry: OutlineEntry): OutlineEntry | undefined {
    return this.entries.get(entry);
  }

  isOn(side: Side, file: SourceFile): boolean {
    return (this.sideOf.get(file) ?? side) === side;
  }

  filesOf(file: SourceFile): SourceFile[] {
    const other = this.files.get(file);
    return other ? [file, other] : [file];
  }

  of(scope: NameScope): readonly NameScope[] {
    const other = this.files.get(scope) ?? this.entries.get(scope);
    return other ? [scope, other] : [scope];
  }
}
