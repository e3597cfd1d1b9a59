import { diffArrays } from "diff";
import { InputError } from "../errors.js";
import { decodeText } from "../syntax/decode.js";
import { isDSource } from "../trees/relevance.js";
import type { Tree } from "../trees/tree.js";

export interface Line {
  readonly path: string;
  readonly line: number;
}

/** Finds the lines of one tree in another, across edits around them and renamed files. */
export class LineMap {
  private readonly files = new Map<string, (line: number) => Line | undefined>();

  /** Lines are the same if `normalise` makes them so. */
  constructor(
    private readonly from: Tree,
    private readonly to: Tree,
    private readonly normalise: (text: string) => string = (text) => text,
  ) {}

  find({ path, line }: Line): Line | undefined {
    const finder = this.files.get(path) ?? this.finderFor(path);
    this.files.set(path, finder);
    return finder(line);
  }

  private finderFor(path: string): (line: number) => Line | undefined {
    const entry = this.from.entries.get(path);
    if (!entry) return () => undefined;
    const candidates = this.to.entries.has(path) ? [path] : this.vanishedPaths();
    const same = candidates.find((candidate) => this.to.entries.get(candidate)?.id === entry.id);
    if (same !== undefined) return (line) => ({ path: same, line });
    if (entry.kind !== "file") return () => undefined;

    const lines = this.linesOf(this.from, path);
    const counterpart = candidates[0] === path ? path : this.mostAlike(lines, candidates);
    if (counterpart === undefined) return () => undefined;
    const numbers = new Map<number, number>();
    let [fromLine, toLine] = [1, 1];
    for (const { added, removed, count } of diffArrays(lines, this.linesOf(this.to, counterpart))) {
      if (!added && !removed) for (let step = 0; step < count; step++) numbers.set(fromLine + step, toLine + step);
      if (!added) fromLine += count;
      if (!removed) toLine += count;
    }
    return (line) => {
      const found = numbers.get(line);
      return found === undefined ? undefined : { path: counterpart, line: found };
    };
  }

  private vanishedPaths(): string[] {
    return [...this.to.entries.keys()].filter((path) => !this.from.entries.has(path));
  }

  /** As for git, a file is renamed if half of it is the same. */
  private mostAlike(lines: readonly string[], candidates: readonly string[]): string | undefined {
    const own = new Set(lines);
    let best: { path: string; shared: number } | undefined;
    for (const path of candidates.filter(isDSource)) {
      const shared = [...new Set(this.linesOf(this.to, path))].filter((line) => own.has(line)).length;
      if (shared > (best?.shared ?? own.size / 2)) best = { path, shared };
    }
    return best?.path;
  }

  private linesOf(tree: Tree, path: string): string[] {
    try {
      return decodeText(tree.read(path)).split("\n").map(this.normalise);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }
}
