import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { applyPatch, diffLines, structuredPatch } from "diff";
import { Header, Pax } from "tar";
import { blobId } from "../../src/trees/blob-id.js";
import { type MemoryFile, memoryTree } from "../../src/trees/memory.js";
import type { TreeEntry } from "../../src/trees/tree.js";

export interface StoredFile extends TreeEntry {
  readonly content: Buffer;
}

export type Files = ReadonlyMap<string, StoredFile>;
/** Null deletes a file. */
export type Edits = Readonly<Record<string, MemoryFile | null>>;

export interface Commit {
  readonly sha: string;
  readonly parents: readonly Commit[];
  readonly files: Files;
}

export interface ChangedFile {
  readonly filename: string;
  readonly status: "added" | "removed" | "modified";
  readonly patch: string | undefined;
}

/** Past this, GitHub leaves a file's patch out. */
const maxPatchLength = 500_000;
let commitsMade = 0;

export function sha1(text: string): string {
  return createHash("sha1").update(text).digest("hex");
}

export function makeCommit(parents: readonly Commit[], files: Files): Commit {
  return { sha: sha1(`commit ${commitsMade++}`), parents, files };
}

export function applyEdits(files: Files, edits: Edits): Files {
  const edited = new Map(files);
  for (const [path, edit] of Object.entries(edits)) {
    edited.delete(path);
    if (edit === null) continue;
    const tree = memoryTree({ [path]: edit });
    for (const { id, kind } of tree.entries.values())
      edited.set(path, { id, kind, content: Buffer.from(tree.read(path)) });
  }
  return edited;
}

/** Itself first, and nearer ancestors before farther ones. */
function ancestry(commit: Commit): Set<Commit> {
  const seen = new Set([commit]);
  for (const { parents } of seen) for (const parent of parents) seen.add(parent);
  return seen;
}

export function mergeBase(first: Commit, second: Commit): Commit | undefined {
  const ofFirst = ancestry(first);
  return [...ancestry(second)].find((commit) => ofFirst.has(commit));
}

/** Oldest first. */
export function commitsBetween(base: Commit, head: Commit): Commit[] {
  const ofBase = ancestry(base);
  return [...ancestry(head)].filter((commit) => !ofBase.has(commit)).reverse();
}

/** Undefined when they conflict. */
export function merge(base: Commit, head: Commit): Commit | undefined {
  const origin = mergeBase(base, head)?.files ?? new Map<string, StoredFile>();
  const files = new Map(base.files);
  for (const path of differingPaths(origin, head.files)) {
    const [before, ours, theirs] = [origin.get(path), base.files.get(path), head.files.get(path)];
    if (ours?.id === before?.id || ours?.id === theirs?.id) {
      if (theirs) files.set(path, theirs);
      else files.delete(path);
      continue;
    }
    if (!before || !ours || !theirs) return undefined;
    const patch = structuredPatch(path, path, textOf(before), textOf(theirs), "", "", { context: 1 });
    const text = applyPatch(textOf(ours), patch);
    if (text === false) return undefined;
    files.set(path, { kind: "file", id: blobId(Buffer.from(text)), content: Buffer.from(text) });
  }
  return makeCommit([base, head], files);
}

export function changedFiles(before: Files, after: Files): ChangedFile[] {
  return differingPaths(before, after).map((filename) => {
    const [old, current] = [before.get(filename), after.get(filename)];
    const { hunks } = structuredPatch(filename, filename, textOf(old), textOf(current), "", "", { context: 3 });
    const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;
    const patch = hunks
      .flatMap((hunk) => [
        `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
        ...hunk.lines,
      ])
      .join("\n");
    const isShown = patch.length <= maxPatchLength && !patch.includes("\0");
    const statusIfKept = old ? "modified" : "added";
    return { filename, status: current ? statusIfKept : "removed", patch: isShown ? patch : undefined };
  });
}

/** Undefined if the line was edited or removed. */
export function followLine(
  before: StoredFile | undefined,
  after: StoredFile | undefined,
  line: number,
): number | undefined {
  let [passedBefore, passedAfter] = [0, 0];
  for (const { added, removed, count } of diffLines(textOf(before), textOf(after))) {
    if (!added && line <= passedBefore + count) return removed ? undefined : line - passedBefore + passedAfter;
    if (!added) passedBefore += count;
    if (!removed) passedAfter += count;
  }
  return undefined;
}

/** As `git archive` makes it: without submodules, and without the folders that .gitattributes marks `export-ignore`. */
export function tarball({ sha, files }: Commit): Buffer {
  const ignored = [...textOf(files.get(".gitattributes")).matchAll(/^\/?(\S+) export-ignore/gm)].map(
    ([, path]) => path,
  );
  const blocks: Buffer[] = [new Pax({ comment: sha }, true).encode()];
  for (const [name, { kind, content }] of files) {
    if (kind === "submodule" || ignored.some((path) => `${name}/`.startsWith(`${path}/`))) continue;
    const path = `archive-${sha.slice(0, 7)}/${name}`;
    const body = kind === "file" ? content : Buffer.alloc(0);
    const link = kind === "symlink" ? ({ type: "SymbolicLink", linkpath: content.toString() } as const) : {};
    const header = Buffer.alloc(512);
    const needsPax = new Header({ path, mode: 0o644, size: body.length, type: "File", ...link }).encode(header);
    if (needsPax) blocks.push(new Pax({ path }).encode());
    blocks.push(header, body, Buffer.alloc(-body.length & 511));
  }
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 1 });
}

function differingPaths(before: Files, after: Files): string[] {
  const paths = new Set([...before.keys(), ...after.keys()]);
  return [...paths].filter((path) => before.get(path)?.id !== after.get(path)?.id).sort();
}

function textOf(file: StoredFile | undefined): string {
  return file?.kind === "submodule" ? `Subproject commit ${file.id}\n` : (file?.content.toString() ?? "");
}
