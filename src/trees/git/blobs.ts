import { InputError } from "../../errors.js";
import { fileTooLarge, limits } from "../../limits.js";
import type { Git } from "./command.js";

const headerBytes = 128;
const retainedBytes = 256 * 1024 * 1024;

/** Reads blobs in batches, because starting git costs more than reading a file. Shared by a repository's trees. */
export class Blobs {
  readonly #contents = new Map<string, Uint8Array>();
  #bytes = 0;

  constructor(private readonly git: Git) {}

  has(id: string): boolean {
    return this.#contents.has(id);
  }

  read(id: string, path: string): Uint8Array {
    const overflowed = !this.has(id) && !this.#load([id]);
    const content = this.#contents.get(id);
    if (overflowed || (content && content.length > limits.fileBytes)) throw fileTooLarge(path);
    if (!content) throw new InputError(`the content of ${path} (${id}) is missing from the git repository`);
    return content;
  }

  prefetch(ids: readonly string[]): void {
    const missing = [...new Set(ids)].filter((id) => !this.has(id));
    if (missing.length === 0 || this.#load(missing) || missing.length === 1) return;
    const middle = missing.length >> 1;
    this.prefetch(missing.slice(0, middle));
    this.prefetch(missing.slice(middle));
  }

  /** False if together they are too large. */
  #load(ids: readonly string[]): boolean {
    const { output, overflowed } = this.git.attempt(["cat-file", "--batch", "--buffer"], {
      input: `${ids.join("\n")}\n`,
      maxBytes: ids.length === 1 ? limits.fileBytes + headerBytes : retainedBytes / 2,
    });
    if (overflowed) return false;
    this.#bytes += output.length;
    if (this.#bytes > retainedBytes) {
      this.#contents.clear();
      this.#bytes = output.length;
    }
    for (let start = 0, end = output.indexOf(10); end >= 0; end = output.indexOf(10, start)) {
      const [id = "", , size] = output.toString("latin1", start, end).split(" ");
      start = end + 1;
      if (size === undefined) continue;
      if (start + Number(size) > output.length) break;
      this.#contents.set(id, output.subarray(start, start + Number(size)));
      start += Number(size) + 1;
    }
    return true;
  }
}
