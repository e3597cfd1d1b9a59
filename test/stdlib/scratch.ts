import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder with these files, which lasts as long as the test. */
export function scratch(files: Record<string, string>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "bindwatch-stdlib-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export function libraryIn(folder: string, ...others: string[]): Record<string, string> {
  return Object.fromEntries(["object.d", "std/stdio.d", ...others].map((path) => [`${folder}/${path}`, ""]));
}
