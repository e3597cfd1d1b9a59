import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

/** An entry, or one that a process left half written. Anything else in the folder is not ours to delete. */
const ownName = /^[\da-f]{64}(?:\.[\da-f-]+)?$/;

/** Past `maxBytes`, deletes the entries that were used longest ago until a quarter of that is free. */
export function trim(folder: string, maxBytes: number): void {
  const files = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = ownName.test(name) ? statSync(path, { throwIfNoEntry: false }) : undefined;
    return stats?.isFile() ? [{ path, bytes: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
  });
  let total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total <= maxBytes) return;
  for (const { path, bytes } of files.sort((a, b) => a.used - b.used)) {
    if (total <= maxBytes * 0.75) break;
    rmSync(path, { force: true });
    total -= bytes;
  }
}
