import { closeSync, constants, fstatSync, openSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { InputError } from "../errors.js";
import { fileTooLarge, limits } from "../limits.js";
import { blobId, type HashAlgorithm } from "./blob-id.js";
import type { TreeEntry } from "./tree.js";

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

const causes: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  ENOENT: "it does not exist",
  ENOTDIR: "it is not a folder",
};

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const code = errorCode(error) ?? String(error);
  return new InputError(`cannot read ${path}: ${causes[code] ?? code}`);
}

export function requireFolder(folder: string): void {
  try {
    if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is not a folder`);
  } catch (error) {
    throw errorCode(error) === "ENOENT" ? new InputError(`folder ${folder} does not exist`) : unreadable(folder, error);
  }
}

/** A file's content or a link's target. A link is never followed. */
export function readFromDisk(path: string | Buffer, kind: "file" | "symlink"): Uint8Array {
  try {
    if (kind === "symlink") return readlinkSync(path, "buffer");
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW);
    try {
      if (fstatSync(descriptor).size > limits.fileBytes) throw fileTooLarge(String(path));
      return readFileSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw unreadable(String(path), error);
  }
}

/** Unless its id is given, it is read and hashed when that is first asked for. */
export class DiskEntry implements TreeEntry {
  readonly isOnDisk = true;
  #id: string | undefined;

  constructor(
    readonly kind: "file" | "symlink",
    private readonly location: string | Buffer,
    private readonly algorithm?: HashAlgorithm,
    id?: string,
  ) {
    this.#id = id;
  }

  get id(): string {
    this.#id ??= blobId(this.read(), this.algorithm);
    return this.#id;
  }

  read(): Uint8Array {
    return readFromDisk(this.location, this.kind);
  }
}
