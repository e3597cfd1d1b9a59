import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { BlobFolder } from "../cache/blob-folder.js";

/** The first bytes of a serialised value are the version of V8's format, which an older Node cannot read. */
const version = (): string => `2 ${serialize(null).toString("hex")}`;

/** Downloads of one kind, kept on disk if there is a cache folder. */
export class DownloadCache<Value> {
  readonly #folder: BlobFolder | undefined;

  constructor(cacheFolder: string | undefined, kind: string) {
    this.#folder = cacheFolder ? new BlobFolder(join(cacheFolder, kind), version()) : undefined;
  }

  get(key: string, maxAgeMs: number | undefined): Value | undefined {
    const content = this.#folder?.read(key, maxAgeMs);
    return content && deserialize(content);
  }

  set(key: string, value: Value): void {
    this.#folder?.write([[key, serialize(value)]]);
  }
}
