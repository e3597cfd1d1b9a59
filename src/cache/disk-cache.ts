import { join } from "node:path";
import { packageVersion } from "../package-version.js";
import { type Part, type PartStore, type SyntaxCache, syntaxVersion } from "../syntax/parts.js";
import { BlobFolder } from "./blob-folder.js";
import { decodeEntry, encodeEntry } from "./entry.js";
import { cacheFolder } from "./folder.js";

export interface DiskCache extends SyntaxCache {
  /** Writes what was parsed since the last call. A folder that cannot be written to is no error. */
  flush(): void;
}

export interface DiskCacheOptions {
  readonly maxBytes?: number;
  /** Entries written under another version are never read. */
  readonly version?: string;
}

/** Keeps lowered syntax on disk, in one file for each distinct content. */
export function openDiskCache(folder = join(cacheFolder(), "syntax"), options: DiskCacheOptions = {}): DiskCache {
  const blobs = new BlobFolder(folder, options.version ?? `${packageVersion()} ${syntaxVersion}`, options.maxBytes);
  const unsaved = new Map<string, Map<number, Part<unknown>>>();

  function partsOf(name: string): PartStore {
    const entry = decodeEntry(blobs.read(name));
    return {
      load(offset) {
        const bytes = entry.get(offset);
        return bytes && JSON.parse(bytes.toString());
      },
      save(offset, part) {
        unsaved.set(name, (unsaved.get(name) ?? new Map()).set(offset, part));
      },
    };
  }

  /** Each entry is read again, to keep what another process has added meanwhile. */
  function* merged(): Generator<[string, Buffer]> {
    for (const [name, parts] of unsaved) {
      const entry = decodeEntry(blobs.read(name));
      for (const [offset, part] of parts) entry.set(offset, Buffer.from(JSON.stringify(part)));
      yield [name, encodeEntry(entry)];
    }
  }

  function flush(): void {
    if (unsaved.size > 0) blobs.write(merged());
    unsaved.clear();
  }

  return { partsOf, flush };
}
