import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { mkdir, readdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { fileTooLarge, limits } from "../../limits.js";
import { blobId } from "../../trees/blob-id.js";
import { isRelevantPath } from "../../trees/relevance.js";
import type { Tree } from "../../trees/tree.js";
import type { Listing } from "./listing.js";

/** One repository's files on disk, named by their git hashes. Several processes may share it. */
export class BlobStore {
  /** Set once a read found a blob missing or damaged, so that no result built on it is trusted. */
  damaged = false;

  constructor(readonly folder: string) {}

  async ids(): Promise<Set<string>> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    return new Set(await readdir(this.folder));
  }

  async put(id: string, content: Uint8Array): Promise<void> {
    const partial = join(this.folder, `${randomUUID()}.partial`);
    await writeFile(partial, content);
    await rename(partial, join(this.folder, id));
  }

  /** A commit whose blobs have been downloaded. */
  tree(listing: Listing): Tree {
    return {
      entries: listing,
      read: (path: string): Uint8Array => {
        const entry = listing.get(path);
        if (!entry || entry.kind === "submodule") throw new InputError(`${path} is not a file`);
        if (entry.size > limits.fileBytes) throw fileTooLarge(path);
        if (!isRelevantPath(path, entry)) throw new InputError(`${path} is neither a D source nor a recipe`);
        return this.read(entry.id);
      },
    };
  }

  private read(id: string): Uint8Array {
    const path = join(this.folder, id);
    try {
      const content = readFileSync(path);
      if (blobId(content) !== id) throw new Error(`The cached blob ${id} is damaged`);
      return content;
    } catch (error) {
      this.damaged = true;
      rmSync(path, { force: true });
      throw error;
    }
  }
}
