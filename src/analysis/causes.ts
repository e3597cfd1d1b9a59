import { createHash } from "node:crypto";
import { entryAt, lineageOf, type OutlineEntry } from "../diff/outline.js";
import { parameterTypesOf } from "../diff/pairing/likeness.js";
import { commonRuns } from "../diff/pairing/sequences.js";
import type { SourceDiff } from "../diff/source-diff.js";
import { lineAt, type Spot, textOf } from "../diff/text.js";
import type { Cause } from "../findings/report.js";
import type { BlamedSetting } from "../project/blame.js";
import type { Project } from "../project/project.js";
import { decodeText } from "../syntax/decode.js";
import { AcceptMarkers, type Marking } from "./accept.js";

export interface Change {
  readonly base: Project;
  readonly head: Project;
  readonly diff: SourceDiff;
}

export interface KnownCause {
  readonly cause: Cause;
  readonly causeId: string;
  readonly marking: Marking;
}

type Texts = Readonly<Record<Spot["side"], string>>;

function digest(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}

function squeezed(line: string): string {
  return line.replace(/\/\/.*|\s+/g, "");
}

function recipeText({ tree }: Project, path: string): string {
  const entry = tree.entries.get(path);
  if (entry?.kind === "submodule") return `Subproject commit ${entry.id}`;
  return entry?.kind === "file" ? decodeText(tree.read(path)) : "";
}

/** The declarations that begin above a line and hold it, from the inside out. */
function holdersOf({ file, offset }: Spot, lineStart: number): OutlineEntry[] {
  const entry = file.text() === undefined ? undefined : entryAt(file, offset);
  return entry ? lineageOf(entry).filter(({ start }) => start < lineStart) : [];
}

/** What a diff of lines shows as context, on each side. */
function unchangedLines(texts: Texts): Record<Spot["side"], ReadonlySet<number>> {
  const numbered = (text: string) => text.split("\n").map((source, index) => ({ source, line: index + 1 }));
  const pairs = commonRuns(numbered(texts.base), numbered(texts.head), (it) => it.source)?.flat() ?? [];
  return { base: new Set(pairs.map(([it]) => it.line)), head: new Set(pairs.map(([, it]) => it.line)) };
}

/** Describes each blamed line once, however many findings it has. */
export class Causes {
  readonly markers: AcceptMarkers;
  private readonly known = new Map<string, KnownCause>();
  private readonly context = new Map<string, ReturnType<typeof unchangedLines>>();
  /** By file, the offsets of the lines that read alike. */
  private readonly lookalikes = new Map<Spot["file"], Map<string, number[]>>();

  constructor(private readonly change: Change) {
    this.markers = new AcceptMarkers(change.diff);
  }

  of(blamed: Spot | BlamedSetting): KnownCause {
    const key = `${blamed.side} ${"file" in blamed ? `${blamed.file.path} at ${blamed.offset}` : `${blamed.path}:${blamed.line}`}`;
    const known = this.known.get(key) ?? ("file" in blamed ? this.inSource(blamed) : this.inRecipe(blamed));
    this.known.set(key, known);
    return known;
  }

  private inRecipe({ path, line, side }: BlamedSetting): KnownCause {
    const texts = { base: recipeText(this.change.base, path), head: recipeText(this.change.head, path) };
    const source = texts[side].split("\n")[line - 1] ?? "";
    return {
      cause: this.shown({ path, line, side, source }, texts),
      causeId: digest(path, side, source.replace(/[\s,]/g, "")),
      marking: side === "head" ? this.markers.inRecipe(path, texts, line) : undefined,
    };
  }

  /** The id says what the line reads and in which declaration, so it lasts while lines around it come and go. */
  private inSource(spot: Spot): KnownCause {
    const { side, file, offset } = spot;
    const line = lineAt(file, offset);
    const source = textOf(line);
    const holders = holdersOf(spot, line.start);
    const content = squeezed(source);
    const from = holders[0]?.start ?? 0;
    const twins = this.linesLike(file, content).filter((start) => from <= start && start < line.start).length;
    const names = holders.map((entry) => entry.name + parameterTypesOf(entry.declaration));
    const cause = { path: file.path, line: file.position(offset).line, side, source };
    const [own, other] = [file, this.change.diff.isChanged(file) ? this.otherVersionOf(file) : file].map(
      (it) => it?.text() ?? "",
    );
    const texts = side === "head" ? { base: other ?? "", head: own ?? "" } : { base: own ?? "", head: other ?? "" };
    return {
      cause: file.origin === "tree" ? this.shown(cause, texts) : cause,
      causeId: digest(file.path, side, names, source ? [content, twins] : cause.line),
      marking: this.markers.at(spot),
    };
  }

  private otherVersionOf(file: Spot["file"]): Spot["file"] | undefined {
    return this.change.diff.versionsOf(file).find((it) => it !== file);
  }

  private linesLike(file: Spot["file"], content: string): readonly number[] {
    let index = this.lookalikes.get(file);
    if (!index) {
      index = new Map();
      let start = 0;
      for (const line of file.text()?.split("\n") ?? []) {
        const key = squeezed(line);
        const starts = index.get(key) ?? [];
        index.set(key, starts);
        starts.push(start);
        start += line.length + 1;
      }
      this.lookalikes.set(file, index);
    }
    return index.get(content) ?? [];
  }

  private shown(cause: Cause, texts: Texts): Cause {
    const key = `${cause.side} ${cause.path}`;
    const lines = this.context.get(key) ?? unchangedLines(texts);
    this.context.set(key, lines);
    return lines[cause.side].has(cause.line) ? { ...cause, unchanged: true } : cause;
  }
}
