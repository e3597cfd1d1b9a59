import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const checksumLength = 20;

/** An entry, or one that a process left half written. Anything else in the folder is not ours to delete. */
const ownName = /^[\da-f]{64}(?:\.[\da-f-]+)?$/;

/** Covers the key too, so that an entry under another's name is refused. */
function checksum(key: string, content: Uint8Array): Buffer {
  return createHash("sha1").update(key).update(content).digest();
}

/**
 * Bytes kept on disk by name, one file each. An entry that is damaged, half written or of another version counts as
 * absent, and a folder that cannot be written to is no error.
 */
export class BlobFolder {
  constructor(
    private readonly folder: string,
    private readonly version: string,
    private readonly maxBytes = 512 * 1024 * 1024,
  ) {}

  #keyOf(name: string): string {
    return createHash("sha256").update(`${this.version}\n${name}`).digest("hex");
  }

  read(name: string, maxAgeMs?: number): Buffer | undefined {
    const key = this.#keyOf(name);
    const path = join(this.folder, key);
    try {
      if (maxAgeMs !== undefined && Date.now() - statSync(path).mtimeMs > maxAgeMs) return undefined;
      const stored = readFileSync(path);
      const content = stored.subarray(checksumLength);
      return checksum(key, content).equals(stored.subarray(0, checksumLength)) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** Of two processes that write at once the later wins, and a reader sees one whole entry or the other. */
  write(entries: Iterable<readonly [name: string, content: Uint8Array]>): void {
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      for (const [name, content] of entries) this.#replace(this.#keyOf(name), content);
      this.#trim();
    } catch {
      // The next run does the work again.
    }
  }

  #replace(key: string, content: Uint8Array): void {
    const partial = join(this.folder, `${key}.${randomUUID()}`);
    try {
      writeFileSync(partial, Buffer.concat([checksum(key, content), content]));
      renameSync(partial, join(this.folder, key));
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    }
  }

  /** Past `maxBytes`, deletes the entries that were used longest ago until a quarter of that is free. */
  #trim(): void {
    const files = readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = ownName.test(name) ? statSync(path, { throwIfNoEntry: false }) : undefined;
      return stats?.isFile() ? [{ path, bytes: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
    });
    let total = files.reduce((sum, { bytes }) => sum + bytes, 0);
    if (total <= this.maxBytes) return;
    for (const { path, bytes } of files.sort((a, b) => a.used - b.used)) {
      if (total <= this.maxBytes * 0.75) break;
      rmSync(path, { force: true });
      total -= bytes;
    }
  }
}
