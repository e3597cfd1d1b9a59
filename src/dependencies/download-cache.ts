import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

const formatVersion = "1";
const digestBytes = 32;

function digest(key: string, content: Uint8Array): Buffer {
  return createHash("sha256").update(`${formatVersion}\0${key}\0`).update(content).digest();
}

/**
 * Downloads kept on disk, one file each, under names that we choose. An entry that is damaged, half written or of
 * another format counts as absent, and so does a folder that cannot be written.
 */
export class DownloadCache<Value> {
  readonly #folder: string | undefined;

  constructor(cacheFolder: string | undefined, kind: string) {
    this.#folder = cacheFolder && join(cacheFolder, kind);
  }

  #fileOf(key: string): string | undefined {
    return this.#folder && join(this.#folder, digest(key, new Uint8Array()).toString("hex"));
  }

  get(key: string, maxAgeMs: number): Value | undefined {
    const file = this.#fileOf(key);
    try {
      if (!file || Date.now() - statSync(file).mtimeMs > maxAgeMs) return undefined;
      const stored = readFileSync(file);
      const content = stored.subarray(digestBytes);
      return digest(key, content).equals(stored.subarray(0, digestBytes)) ? deserialize(content) : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, value: Value): void {
    const file = this.#fileOf(key);
    if (!this.#folder || !file) return;
    const content = serialize(value);
    const partial = `${file}.${randomUUID()}.tmp`;
    try {
      mkdirSync(this.#folder, { recursive: true });
    } catch {
      return;
    }
    try {
      writeFileSync(partial, Buffer.concat([digest(key, content), content]));
      renameSync(partial, file);
    } catch {
      rmSync(partial, { force: true });
    }
  }
}
