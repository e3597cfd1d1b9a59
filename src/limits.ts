import { InputError } from "./errors.js";

const mebibyte = 1024 * 1024;

/** Bounds on untrusted input. docs/limits.md says what happens past each. */
export const limits = {
  /** Of one file that is read. */
  fileBytes: 32 * mebibyte,
  /** Entries in one tree or archive. */
  treeFiles: 500_000,
  /** Folders in one path. */
  pathDepth: 100,
  /** Symbolic links followed for one path. */
  symlinkHops: 16,
  /** Of an archive as it is downloaded. */
  archiveBytes: 256 * mebibyte,
  /** Of all that an archive unpacks to, kept or not. */
  unpackedBytes: 1024 * mebibyte,
  /** Of a recipe, a selections file or `.gitmodules`. */
  recipeBytes: mebibyte,
  /** Brackets or blocks within each other in a recipe. */
  recipeNesting: 32,
  /** Packages in one tree, sub-packages and single-file packages included. */
  packages: 2000,
  /** Expressions evaluated for one check: the work budget. Each keeps most of a kilobyte, which bounds it. */
  expressions: 2_000_000,
  /** Dependencies and submodules loaded from outside one tree. */
  dependencies: 200,
  /** For one download. */
  downloadSeconds: 120,
} as const;

export function formatBytes(bytes: number): string {
  return `${Math.round(bytes / mebibyte)} MiB`;
}

export function fileTooLarge(path: string): InputError {
  return new InputError(`${path} is larger than the limit of ${formatBytes(limits.fileBytes)} for one file`);
}

export function nestedTooDeeply(what: string): InputError {
  return new InputError(`${what} has folders nested deeper than the limit of ${limits.pathDepth}`);
}

export function checkFileCount(count: number, what: string): void {
  if (count > limits.treeFiles) throw new InputError(`${what} has more than the limit of ${limits.treeFiles} files`);
}
