import type { OutlineEntry } from "../diff/outline.js";
import type { SourceDiff } from "../diff/source-diff.js";
import type { SourceFile } from "../syntax/source-file.js";

/** A module, an aggregate or a template. */
export type NameScope = SourceFile | OutlineEntry;

/** What leaves one side of a change affects the code of the other, so a mark goes on both. */
export class Versions {
  private readonly files = new Map<NameScope, SourceFile>();
  private readonly entries = new Map<NameScope, OutlineEntry>();

  constructor(diff?: SourceDiff) {
    for (const [base, head] of diff?.files ?? []) if (base && head) this.files.set(base, head).set(head, base);
    for (const { base, head } of diff?.entries.pairs ?? []) this.entries.set(base, head).set(head, base);
  }

  partnerOf(entry: OutlineEntry): OutlineEntry | undefined {
    return this.entries.get(entry);
  }

  of(scope: NameScope): readonly NameScope[] {
    const other = this.files.get(scope) ?? this.entries.get(scope);
    return other ? [scope, other] : [scope];
  }
}
