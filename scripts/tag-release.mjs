// Usage: node scripts/tag-release.mjs FOLDER/tag
// Commits the files that build-release.mjs wrote, with no parent and on no branch, and tags that commit vX.Y.Z.
// The tag vX moves to it too, unless it is a pre-release. Prints the refspecs to push, and pushes nothing.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Name the folder that holds the files of the tag.");
  process.exit(2);
}
const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "bindwatch-tag-"));
const env = { ...process.env, GIT_INDEX_FILE: join(scratch, "index") };
const git = (...args) =>
  execFileSync("git", args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

try {
  git("--work-tree", resolve(folder), "add", "--all", "--force");
  const commit = git(
    "commit-tree",
    git("write-tree"),
    "-m",
    `Release ${version}, built from ${git("rev-parse", "HEAD")}`,
  );
  // This fails if the version has been released.
  git("tag", `v${version}`, commit);
  console.log(`refs/tags/v${version}`);
  if (!version.includes("-")) {
    const major = `v${Number.parseInt(version, 10)}`;
    git("tag", "--force", major, commit);
    console.log(`+refs/tags/${major}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
