import type { SourceDiff } from "../diff/source-diff.js";
import { lineAt, type Spot, textOf } from "../diff/text.js";
import { tokenize } from "../syntax/tokens.js";

const marker = /^(?:\/\/|\/\*|\/\+)[/*+\s]*bindwatch:\s*accept(?![\w-])/;

/** The lines of a D file or an SDL recipe that a marker accepts: its own, and the next line of code if it stands alone. */
function acceptedLines(text: string): Set<number> {
  const lines = new Set<number>();
  if (!text.includes("bindwatch:")) return lines;
  const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length;
  const { tokens, comments } = tokenize(text);
  for (const comment of comments.filter((it) => marker.test(it.text))) {
    const line = lineOf(comment.start);
    lines.add(line);
    const previous = tokens.findLast((token) => token.end <= comment.start);
    const next = tokens.find((token) => token.start >= comment.end);
    if (next && (!previous || lineOf(previous.end) < line)) {
      if (!/\n\s*\n/.test(text.slice(comment.end, next.start))) lines.add(lineOf(next.start));
    }
  }
  return lines;
}

/** Reads `// bindwatch: accept` comments in head. */
export class AcceptMarkers {
  private readonly known = new Map<string, ReadonlySet<number>>();

  constructor(private readonly diff: SourceDiff) {}

  acceptLine(path: string, text: string, line: number): boolean {
    const lines = this.known.get(path) ?? acceptedLines(text);
    this.known.set(path, lines);
    return lines.has(line);
  }

  accept({ side, file, offset }: Spot): boolean {
    if (side === "base") return this.acceptRemoval({ side, file, offset });
    return file.origin === "tree" && this.acceptLine(file.path, file.text() ?? "", file.position(offset).line);
  }

  /** A removed line has no place for a marker, so one that the change leaves in its stead counts. */
  private acceptRemoval({ file, offset }: Spot): boolean {
    const head = this.diff.files.find(([base]) => base === file)?.[1];
    const text = head?.text() ?? "";
    if (!head || !text.includes("bindwatch:")) return false;
    const kept = tokenize(file.text() ?? "").tokens.flatMap(({ start }) => {
      const place = this.diff.counterpart({ side: "base", file, offset: start });
      return place?.file === head ? [{ from: start, to: place.offset }] : [];
    });
    const start = kept.findLast(({ from }) => from < offset)?.to ?? 0;
    const end = kept.find(({ from }) => from >= offset)?.to ?? text.length;
    const span = { start, end: Math.max(start, lineAt(head, end).end) };
    return tokenize(text, span).comments.some((comment) => marker.test(textOf({ file: head, ...comment })));
  }
}
