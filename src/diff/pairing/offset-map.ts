import type { SourceFile } from "../../syntax/source-file.js";
import type { Passage } from "../text.js";

export interface Place {
  readonly file: SourceFile;
  readonly offset: number;
}

export function positionKey({ file, offset }: Place): string {
  return `${file.path}:${offset}`;
}

interface Segment {
  readonly start: number;
  readonly end: number;
  readonly to: Place;
}

/** Where the text of some files went. Add everything before asking. */
export class OffsetMap {
  private readonly segments = new Map<SourceFile, Segment[]>();
  private isSorted = false;

  add({ file, start, end }: Passage, to: Place): void {
    const segments = this.segments.get(file) ?? [];
    this.segments.set(file, segments);
    segments.push({ start, end, to });
  }

  get(file: SourceFile, offset: number): Place | undefined {
    const segment = this.lastStartingBy(file, offset);
    if (!segment || offset >= segment.end) return undefined;
    return { file: segment.to.file, offset: segment.to.offset + offset - segment.start };
  }

  private lastStartingBy(file: SourceFile, offset: number): Segment | undefined {
    if (!this.isSorted)
      for (const list of this.segments.values()) list.sort((a, b) => a.start - b.start || a.end - b.end);
    this.isSorted = true;
    const segments = this.segments.get(file) ?? [];
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((segments[middle]?.start ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return segments[low - 1];
  }
}

/** Passages that do not overlap. Add them all before asking. */
export class PassageSet {
  private readonly map = new OffsetMap();

  add(passage: Passage): void {
    this.map.add(passage, { file: passage.file, offset: passage.start });
  }

  has(file: SourceFile, offset: number): boolean {
    return this.map.get(file, offset) !== undefined;
  }
}
