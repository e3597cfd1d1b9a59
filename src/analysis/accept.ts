import { groupBy } from "../collections.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { lineAt, type Spot } from "../diff/text.js";
import { LineMap } from "../syntax/line-map.js";
import type { SourceFile } from "../syntax/source-file.js";
import { type Token, tokenize } from "../syntax/tokens.js";

const markerStart = /^(?:\/\/|\/\*|\/\+)[/*+\s]*bindwatch:\s*accept(?![\w-])/;

interface Marker {
  readonly start: number;
  /** Without its layout. */
  readonly text: string;
  /** Its own, and the next line of code if it stands alone. */
  readonly lines: readonly number[];
  /** The tokens on its lines, and the nearest on either side that the change keeps. */
  readonly neighbours: readonly Token[];
}

/** `stale`: the marker was in base already, so it was written for an earlier change. */
export type Marking = "fresh" | "stale" | undefined;

/** Of a D file or an SDL recipe. */
function markersIn(text: string, isKept: (token: Token) => boolean = () => true): Marker[] {
  if (!text.includes("bindwatch:")) return [];
  const lineMap = new LineMap(text);
  const lineOf = (offset: number): number => lineMap.position(offset).line;
  const { tokens, comments } = tokenize(text);
  const byLine = groupBy(tokens, ({ start }) => lineOf(start));
  const kept = tokens.filter(isKept);
  let [after, keptAfter] = [0, 0];
  return comments
    .filter((comment) => markerStart.test(comment.text))
    .map(({ start, end, text: written }) => {
      while ((tokens[after]?.start ?? end) < end) after++;
      while ((kept[keptAfter]?.start ?? end) < end) keptAfter++;
      const [previous, next, line] = [tokens[after - 1], tokens[after], lineOf(start)];
      const standsAbove =
        next && (!previous || lineOf(previous.end) < line) && !/\n\s*\n/.test(text.slice(end, next.start));
      const lines = standsAbove ? [line, lineOf(next.start)] : [line];
      const neighbours = [
        kept[keptAfter - 1] ?? [],
        kept[keptAfter] ?? [],
        ...lines.map((it) => byLine.get(it) ?? []),
      ].flat();
      return { start, text: written.replace(/\s+/g, ""), lines, neighbours };
    });
}

function strongest(markings: readonly Marking[]): Marking {
  return markings.includes("fresh") ? "fresh" : markings.find((it) => it !== undefined);
}

interface Marked {
  readonly markers: readonly (Marker & { readonly marking: Marking })[];
  readonly byLine: ReadonlyMap<number, readonly { readonly marking: Marking }[]>;
}

function indexed(markers: Marked["markers"]): Marked {
  const onLines = markers.flatMap(({ lines, marking }) => lines.map((line) => ({ line, marking })));
  return { markers, byLine: groupBy(onLines, ({ line }) => line) };
}

function markingOf({ byLine }: Marked, line: number): Marking {
  return strongest(byLine.get(line)?.map((it) => it.marking) ?? []);
}

/** Reads `// bindwatch: accept` comments in head, and tells those that the change wrote from older ones. */
export class AcceptMarkers {
  private readonly inHead = new Map<SourceFile | string, Marked>();
  private readonly inBase = new Map<SourceFile, ReadonlyMap<number, readonly { readonly marker: Marker }[]>>();

  constructor(private readonly diff: SourceDiff) {}

  /** A recipe has no tokens to follow, so a marker is old if it has the same text on a line about the same thing. */
  inRecipe(path: string, texts: Readonly<Record<Spot["side"], string>>, line: number): Marking {
    const subjectOf = (text: string, { text: marker, lines }: Marker): string =>
      `${marker} ${text.split("\n")[(lines.at(-1) ?? 0) - 1]?.trim().split(/\s+/).slice(0, 2)}`;
    const read = (): Marked => {
      const old = new Set(markersIn(texts.base).map((it) => subjectOf(texts.base, it)));
      const all = markersIn(texts.head);
      return indexed(all.map((it) => ({ ...it, marking: old.has(subjectOf(texts.head, it)) ? "stale" : "fresh" })));
    };
    return markingOf(this.remembered(path, read), line);
  }

  at({ side, file, offset }: Spot): Marking {
    if (side === "base") return this.atRemoval(file, offset);
    return file.origin === "tree" ? markingOf(this.inFile(file), file.position(offset).line) : undefined;
  }

  /** A removed line has no place for a marker, so one that the change leaves in its stead counts. */
  private atRemoval(file: SourceFile, offset: number): Marking {
    const head = this.diff.isChanged(file) ? this.diff.inHead(file) : undefined;
    const markers = head ? this.inFile(head).markers : [];
    if (!head || markers.length === 0) return undefined;
    const kept = tokenize(file.text() ?? "").tokens.flatMap(({ start }) => {
      const place = this.diff.counterpart({ side: "base", file, offset: start });
      return place?.file === head ? [{ from: start, to: place.offset }] : [];
    });
    const start = kept.findLast(({ from }) => from < offset)?.to ?? 0;
    const { end } = lineAt(head, kept.find(({ from }) => from >= offset)?.to ?? head.text()?.length ?? 0);
    return strongest(markers.filter((it) => start <= it.start && it.start < end).map((it) => it.marking));
  }

  private inFile(file: SourceFile): Marked {
    return this.remembered(file, () => {
      // One old marker accounts for one in head, so that a second may be put beside it.
      const matched = new Set<Marker>();
      const markingFor = (marker: Marker): Marking => {
        const old = this.namesakesInBase(file, marker).find((it) => !matched.has(it));
        if (old) matched.add(old);
        return old || !this.diff.isChanged(file) ? "stale" : "fresh";
      };
      return indexed(this.markersOf("head", file).map((it) => ({ ...it, marking: markingFor(it) })));
    });
  }

  /** The markers of base that have the same text, and stood beside a token that this one stands beside. */
  private namesakesInBase(file: SourceFile, { text, neighbours }: Marker): Marker[] {
    if (!this.diff.isChanged(file)) return [];
    return neighbours.flatMap(({ start }) => {
      const place = this.diff.counterpart({ side: "head", file, offset: start });
      const beside = place && this.byNeighbour(place.file).get(place.offset);
      return beside?.map((it) => it.marker).filter((it) => it.text === text) ?? [];
    });
  }

  private byNeighbour(file: SourceFile): ReadonlyMap<number, readonly { readonly marker: Marker }[]> {
    const besides = (marker: Marker) => marker.neighbours.map(({ start }) => ({ start, marker }));
    const known = this.inBase.get(file) ?? groupBy(this.markersOf("base", file).flatMap(besides), (it) => it.start);
    this.inBase.set(file, known);
    return known;
  }

  private markersOf(side: Spot["side"], file: SourceFile): Marker[] {
    return markersIn(
      file.text() ?? "",
      ({ start }) => this.diff.counterpart({ side, file, offset: start }) !== undefined,
    );
  }

  private remembered(key: SourceFile | string, read: () => Marked): Marked {
    const known = this.inHead.get(key) ?? read();
    this.inHead.set(key, known);
    return known;
  }
}
