import type { Position } from "./source-file.js";

const surrogatePair = /[\ud800-\udbff][\udc00-\udfff]/g;

/** How many of the ascending `offsets` are at or before `offset`. */
function countUpTo(offsets: readonly number[], offset: number): number {
  let low = 0;
  for (let high = offsets.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? offset) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class LineMap {
  private readonly lineStarts = [0];
  private readonly pairEnds: readonly number[];

  constructor(text: string) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
    this.pairEnds = Array.from(text.matchAll(surrogatePair), (match) => match.index + 2);
  }

  position(offset: number): Position {
    const line = countUpTo(this.lineStarts, offset);
    const lineStart = this.lineStarts[line - 1] ?? 0;
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, lineStart);
    return { line, column: offset - lineStart - pairs + 1 };
  }
}
