import type { Span } from "./ast/index.js";

/** Stretches of one text. Questions take logarithmic time. */
export class SpanSet {
  private spans: Span[] = [];
  private isTidy = true;

  constructor(spans: readonly Span[] = []) {
    this.addAll(spans);
  }

  get isEmpty(): boolean {
    return this.spans.length === 0;
  }

  addAll(spans: readonly Span[]): void {
    for (const { start, end } of spans) this.spans.push({ start, end });
    this.isTidy &&= spans.length === 0;
  }

  /** In order, with those that meet joined. */
  all(): readonly Span[] {
    if (this.isTidy) return this.spans;
    const joined: Span[] = [];
    for (const span of this.spans.sort((a, b) => a.start - b.start)) {
      const last = joined.at(-1);
      if (!last || last.end < span.start) joined.push(span);
      else if (last.end < span.end) joined[joined.length - 1] = { start: last.start, end: span.end };
    }
    this.spans = joined;
    this.isTidy = true;
    return joined;
  }

  overlaps({ start, end }: Span): boolean {
    return this.startOfFirstPast(start) < end;
  }

  has(offset: number): boolean {
    return this.startOfFirstPast(offset) <= offset;
  }

  /** The parts of a span that are in the set. */
  within({ start, end }: Span): Span[] {
    return this.all()
      .filter((span) => span.start < end && start < span.end)
      .map((span) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }));
  }

  private startOfFirstPast(offset: number): number {
    const spans = this.all();
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((spans[middle]?.end ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return spans[low]?.start ?? Number.POSITIVE_INFINITY;
  }
}
