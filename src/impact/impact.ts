import { getOrAdd } from "../collections.js";
import { contains, type OutlineEntry } from "../diff/outline.js";
import type { Spot } from "../diff/text.js";
import type { Selection } from "../semantics/bindings.js";
import type { Span } from "../syntax/ast/index.js";
import type { SourceFile } from "../syntax/source-file.js";
import { SpanSet } from "../syntax/span-set.js";
import type { Mark } from "./marks.js";

interface Traced extends Span {
  readonly origin: Spot | undefined;
}

/** The code of both sides that a change can reach, and the declarations that it may have altered. */
export class Impact {
  /** In the order in which the closure came to them. */
  private readonly code = new Map<SourceFile, Map<string, Traced>>();
  private readonly affected = new Map<SourceFile, SpanSet>();

  resolveAgain(file: SourceFile, { start, end }: Span, { origin }: Mark): void {
    const spans = getOrAdd(this.code, file, () => new Map<string, Traced>());
    getOrAdd(spans, `${start} ${end}`, () => {
      this.affectedIn(file).addAll([{ start, end }]);
      return { start, end, origin };
    });
  }

  /** Only its name counts, so that the members that it holds are no more affected than they are marked. */
  affect(entry: OutlineEntry): void {
    const start = "nameStart" in entry.declaration ? entry.declaration.nameStart : entry.start;
    this.affectedIn(entry.file).addAll([{ start, end: start + 1 }]);
  }

  selections(): Selection[] {
    return Array.from(this.code, ([file, spans]) => ({ file, spans: [...spans.values()] }));
  }

  isAffected(file: SourceFile, offset: number): boolean {
    return this.affected.get(file)?.has(offset) ?? false;
  }

  /** The changed token that led to a place. */
  originOf({ file, offset }: { readonly file: SourceFile; readonly offset: number }): Spot | undefined {
    for (const span of this.code.get(file)?.values() ?? []) if (contains(span, offset)) return span.origin;
    return undefined;
  }

  private affectedIn(file: SourceFile): SpanSet {
    return getOrAdd(this.affected, file, () => new SpanSet());
  }
}
