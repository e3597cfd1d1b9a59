import { getOrAdd } from "../../collections.js";
import type { Span } from "../../syntax/ast/index.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { SpanSet } from "../../syntax/span-set.js";
import { occurrences } from "../../syntax/summary/words.js";
import type { Selection } from "../bindings.js";
import type { Scope } from "../model/scope.js";
import { impliedMethods, methodsOf } from "../operations/methods.js";
import type { Use } from "./recorder.js";

const everywhere: Span = { start: 0, end: Number.POSITIVE_INFINITY };

/** The stretches of a file that can hold a selected site. */
function regionsOf({ file, names, spans }: Selection): readonly Span[] {
  if (spans || !names || [...names].some((name) => impliedMethods.has(name))) return spans ?? [everywhere];
  const offsets = [...names, "mixin"].flatMap((name) => occurrences(file.text() ?? "", name));
  return offsets.map((start) => ({ start, end: start + 1 }));
}

function hasName({ reference, writtenName, applied, implied }: Use, names: ReadonlySet<string>): boolean {
  const others = [writtenName, applied.implicit?.name, ...(implied ? methodsOf[implied.operation] : [])];
  return names.has(reference.name) || others.some((name) => name && names.has(name));
}

interface Wanted {
  readonly names: ReadonlySet<string> | undefined;
  readonly spans: SpanSet | undefined;
}

/** Says which code needs to be evaluated for the selected sites, and which uses are theirs. */
export class SiteFilter {
  private readonly wanted = new Map<SourceFile, Wanted[]>();
  private readonly regions = new Map<SourceFile, SpanSet>();

  constructor(selections: readonly Selection[]) {
    for (const selection of selections) {
      const { file, names, spans } = selection;
      getOrAdd(this.wanted, file, (): Wanted[] => []).push({ names, spans: spans && new SpanSet(spans) });
      getOrAdd(this.regions, file, () => new SpanSet()).addAll(regionsOf(selection));
    }
  }

  files(): SourceFile[] {
    return [...this.regions].flatMap(([file, regions]) => (regions.isEmpty ? [] : [file]));
  }

  touches(span: Span, { file, mixin }: Scope): boolean {
    return this.regions.get(file)?.overlaps(mixin?.span ?? span) ?? false;
  }

  selects(use: Use): boolean {
    const isSelected = ({ names, spans }: Wanted): boolean =>
      (!spans || spans.has(use.offset)) && (!names || hasName(use, names));
    return this.wanted.get(use.scope.file)?.some(isSelected) ?? false;
  }
}
