import { randomUUID } from "node:crypto";
import { accessSync, chmodSync, chownSync, constants, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../errors.js";
import { errorCode, readFromDisk } from "../../trees/disk.js";

export interface Replacement {
  readonly path: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** Writes every new file beside its original before it replaces any, so a full disk or a recent edit costs nothing. */
export function replaceFiles(replacements: readonly Replacement[]): void {
  const drafts = replacements.map((file) => ({
    ...file,
    draft: join(dirname(file.path), `.bindwatch-${randomUUID()}`),
  }));
  try {
    for (const { path, after, draft } of drafts) attempt(path, () => writeDraft(draft, after, path));
    for (const { path, before } of drafts) {
      if (Buffer.compare(readFromDisk(path, "file"), before) !== 0) {
        throw new InputError(`${path} changed during the check, so nothing was fixed`);
      }
    }
    for (const { path, draft } of drafts) attempt(path, () => renameSync(draft, path));
  } finally {
    for (const { draft } of drafts) rmSync(draft, { force: true });
  }
}

function writeDraft(draft: string, content: Uint8Array, original: string): void {
  accessSync(original, constants.W_OK);
  const { mode, uid, gid } = statSync(original);
  writeFileSync(draft, content, { flag: "wx", mode, flush: true });
  try {
    chownSync(draft, uid, gid);
  } catch {
    // Only root may give a file away; for anyone else it stays theirs, as it does in an editor.
  }
  chmodSync(draft, mode);
}

function attempt(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${errorCode(error) ?? String(error)}`);
  }
}
