import { once } from "node:events";
import { createGunzip } from "node:zlib";
import type { ReadEntry } from "tar";
import { InputError } from "../errors.js";
import { checkFileCount, fileTooLarge, formatBytes, limits, nestedTooDeeply } from "../limits.js";
import { type MemoryFile, memoryTree } from "./memory.js";
import type { Tree, TreeEntry } from "./tree.js";

type Kind = "file" | "symlink";

/** Is given paths without the archive's root folder. */
export type ArchiveFilter = (path: string, entry: Pick<TreeEntry, "kind">) => boolean;

export interface Archive extends Tree {
  /** The commit that it was made from, if it says. */
  readonly commit: string | undefined;
}

function tooMuch(): InputError {
  return new InputError(`the archive unpacks to more than the limit of ${formatBytes(limits.unpackedBytes)}`);
}

/** Gathers an archive's entries in memory. Nothing is written to disk, so no entry can land outside a folder. */
class Collector {
  readonly #files = new Map<string, MemoryFile>();
  readonly #roots = new Set<string>();
  #count = 0;
  #bytes = 0;
  /** `git archive` writes the commit here. */
  comment: string | undefined;

  constructor(private readonly keep: ArchiveFilter) {}

  /** What to do with an entry's content; undefined if it is not wanted. */
  open(name: string, kind: Kind | undefined, size: number): ((content: Buffer) => void) | undefined {
    checkFileCount(++this.#count, "the archive");
    this.#bytes += size;
    if (this.#bytes > limits.unpackedBytes) throw tooMuch();
    const parts = name.split("/").filter((part) => part !== "" && part !== ".");
    if (name.startsWith("/") || parts.includes("..")) {
      throw new InputError(`the archive has an entry outside its own folder: ${JSON.stringify(name)}`);
    }
    if (parts.length > limits.pathDepth) throw nestedTooDeeply("the archive");
    if (!kind) return undefined;
    const [path, inner] = [parts.join("/"), parts.slice(1).join("/")];
    this.#roots.add(parts.length > 1 ? (parts[0] ?? "") : "");
    // Whether there is a root folder to strip is known only at the end.
    if (!this.keep(inner, { kind }) && !this.keep(path, { kind })) return undefined;
    if (size > limits.fileBytes) throw fileTooLarge(path);
    return (content) => this.#files.set(path, kind === "file" ? content : { symlink: content.toString() });
  }

  archive(): Archive {
    const [root, other] = this.#roots;
    const start = root && other === undefined ? root.length + 1 : 0;
    const files = new Map<string, MemoryFile>();
    for (const [path, file] of this.#files) {
      if (this.keep(path.slice(start), { kind: file instanceof Uint8Array ? "file" : "symlink" })) {
        files.set(path.slice(start), file);
      }
    }
    const commit = /^[\da-f]{40,64}$/.exec(this.comment ?? "")?.[0] ?? /-([\da-f]{7,40})$/.exec(root ?? "")?.[1];
    return { ...memoryTree(files), commit };
  }
}

const tarKinds: Readonly<Record<string, Kind>> = { File: "file", OldFile: "file", SymbolicLink: "symlink" };

async function readTarball(bytes: Uint8Array, collector: Collector): Promise<void> {
  const { Parser } = await import("tar");
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  const faults: unknown[] = [];
  parser.on("error", (error: unknown) => faults.push(error));
  parser.on("entry", (entry: ReadEntry) => {
    collector.comment ??= entry.globalExtended?.comment;
    try {
      const store = collector.open(entry.path, tarKinds[entry.type], entry.size);
      const chunks: Buffer[] = entry.type === "SymbolicLink" ? [Buffer.from(entry.linkpath ?? "")] : [];
      if (store) entry.on("end", () => store(Buffer.concat(chunks))).on("data", (chunk) => chunks.push(chunk));
    } catch (error) {
      faults.push(error);
    }
    entry.resume();
  });
  const ended = once(parser, "end").catch(() => undefined);
  let unpacked = 0;
  for await (const chunk of createGunzip({ chunkSize: 256 * 1024 }).end(bytes)) {
    // The parser would unpack a second layer of compression, and that without a limit.
    if (unpacked === 0 && chunk[0] === 0x1f) throw new Error("it is compressed twice");
    unpacked += chunk.length;
    if (unpacked > limits.unpackedBytes) throw tooMuch();
    parser.write(chunk);
    if (faults.length > 0) throw faults[0];
  }
  parser.end();
  await ended;
  if (faults.length > 0) throw faults[0];
}

async function readZip(bytes: Uint8Array, collector: Collector): Promise<void> {
  const { default: yauzl } = await import("yauzl");
  const zip = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  for await (const entry of zip.eachEntry()) {
    const kind = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000 ? "symlink" : "file";
    const store = collector.open(
      entry.fileName,
      entry.fileName.endsWith("/") ? undefined : kind,
      entry.uncompressedSize,
    );
    // The stream fails as soon as it yields more than the size that the entry declared.
    if (store) store(Buffer.concat(await (await zip.openReadStreamPromise(entry)).toArray()));
  }
}

const readersByMagic = new Map([
  ["\x1f\x8b", readTarball],
  ["PK", readZip],
]);

/** The files of a tar.gz or zip, without the one folder that holds them all. Throws an `InputError` if it is unfit. */
export async function readArchive(bytes: Uint8Array, keep: ArchiveFilter = () => true): Promise<Archive> {
  if (bytes.length > limits.archiveBytes) {
    throw new InputError(`the archive is larger than the limit of ${formatBytes(limits.archiveBytes)}`);
  }
  const read = readersByMagic.get(String.fromCharCode(...bytes.subarray(0, 2)));
  if (!read) throw new InputError("the archive is neither a tar.gz nor a zip");
  const collector = new Collector(keep);
  try {
    await read(bytes, collector);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the archive is damaged: ${error instanceof Error ? error.message : error}`);
  }
  return collector.archive();
}
