import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { onTestFinished } from "vitest";
import type { Tree } from "../../src/trees/tree.js";

export type Files = Record<string, string | Uint8Array | { symlink: string }>;

export function writeFiles(folder: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (typeof content === "object" && "symlink" in content) symlinkSync(content.symlink, file);
    else writeFileSync(file, content);
  }
  return folder;
}

/** A folder that is removed after the test. */
export function scratch(files: Files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "bindwatch-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

export function git(folder: string, ...args: string[]) {
  const settings = ["user.name=test", "user.email=test@example.invalid", "protocol.file.allow=always"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1", GIT_CONFIG_GLOBAL: "/dev/null" };
  const command = ["-C", folder, ...settings.flatMap((setting) => ["-c", setting]), ...args];
  return execFileSync("git", command, { env, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Commits everything in the folder, and gives the commit's id. */
export function commit(folder: string, files: Files = {}, subject = "change") {
  git(writeFiles(folder, files), "add", "--all");
  git(folder, "commit", "--allow-empty", "--message", subject);
  return git(folder, "rev-parse", "HEAD");
}

export function repositoryWith(files?: Files, ...initOptions: string[]) {
  const folder = scratch();
  git(folder, "init", "--initial-branch=main", ...initOptions);
  if (files) commit(folder, files, "first");
  return folder;
}

/** Each file's text, `-> TARGET` for a link and `@ COMMIT` for a submodule. */
export function contents(tree: Tree | undefined) {
  return Object.fromEntries(
    [...(tree?.entries ?? [])].map(([path, { kind, id }]) => {
      if (kind === "submodule") return [path, `@ ${id}`];
      return [path, `${kind === "symlink" ? "-> " : ""}${Buffer.from(tree?.read(path) ?? [])}`];
    }),
  );
}

export function tarHeader(path: string, size: number, linkpath?: string) {
  const block = Buffer.alloc(512);
  new Header({ path, size, linkpath, mode: 0o644, type: linkpath ? "SymbolicLink" : "File" }).encode(block);
  return block;
}

export function tarball(files: Files) {
  const blocks = Object.entries(files).flatMap(([path, file]) => {
    if (typeof file === "object" && "symlink" in file) return [tarHeader(path, 0, file.symlink)];
    const content = Buffer.from(file);
    return [tarHeader(path, content.length), content, Buffer.alloc((512 - (content.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}
