import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageVersion } from "../package-version.js";
import { type Part, type PartStore, type SyntaxCache, syntaxVersion } from "../syntax/parts.js";
import { decodeEntry, type Entry, encodeEntry } from "./entry.js";
import { cacheFolder } from "./folder.js";
import { trim } from "./trim.js";

export interface DiskCache extends SyntaxCache {
  /** Writes what was parsed since the last call. A folder that cannot be written to is no error. */
  flush(): void;
}

export interface DiskCacheOptions {
  readonly maxBytes?: number;
  /** Entries written under another version are never read. */
  readonly version?: string;
}

const defaultMaxBytes = 512 * 1024 * 1024;

function readEntry(folder: string, key: string): Entry {
  try {
    return decodeEntry(key, readFileSync(join(folder, key)));
  } catch {
    return new Map();
  }
}

/** Of two processes that write at once the later wins, and a reader sees one whole entry or the other. */
function writeEntry(folder: string, key: string, entry: Entry): void {
  const partial = join(folder, `${key}.${randomUUID()}`);
  try {
    writeFileSync(partial, encodeEntry(key, entry));
    renameSync(partial, join(folder, key));
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}

/** Keeps lowered syntax on disk, in one file for each distinct content. */
export function openDiskCache(folder = join(cacheFolder(), "syntax"), options: DiskCacheOptions = {}): DiskCache {
  const { maxBytes = defaultMaxBytes, version = `${packageVersion()} ${syntaxVersion}` } = options;
  const unsaved = new Map<string, Map<number, Part<unknown>>>();

  function partsOf(name: string): PartStore {
    const key = createHash("sha256").update(`${version}\n${name}`).digest("hex");
    const entry = readEntry(folder, key);
    return {
      load(offset) {
        const bytes = entry.get(offset);
        return bytes && JSON.parse(bytes.toString());
      },
      save(offset, part) {
        unsaved.set(key, (unsaved.get(key) ?? new Map()).set(offset, part));
      },
    };
  }

  function flush(): void {
    if (unsaved.size === 0) return;
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const [key, parts] of unsaved) {
        const entry = readEntry(folder, key);
        for (const [offset, part] of parts) entry.set(offset, Buffer.from(JSON.stringify(part)));
        writeEntry(folder, key, entry);
      }
      trim(folder, maxBytes);
    } catch {
      // The next run parses again.
    }
    unsaved.clear();
  }

  return { partsOf, flush };
}
