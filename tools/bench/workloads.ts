import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export function git(folder: string, ...args: readonly string[]): string {
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid", "-c", "commit.gpgsign=false"];
  return execFileSync("git", ["-C", folder, ...identity, ...args], { encoding: "utf8" }).trim();
}

export function dFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".d"))
    .map((path) => join(folder, path))
    .sort();
}

/** Makes real but unrelated code: copies of the package `name` in `root`, each under a name of its own. */
export function addCopies(root: string, name: string, copies: number): void {
  for (const path of dFiles(root, name)) {
    const text = readFileSync(join(root, path), "utf8");
    for (let copy = 1; copy <= copies; copy++) {
      const target = join(root, path.replace(name, `${name}${copy}`));
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text.replace(new RegExp(`\\b${name}\\b`, "g"), `${name}${copy}`));
    }
  }
}

/** In `std.json`, this takes the calls of `std.conv.text`. */
export const hijack = { before: "std.conv.text", after: "std.json.text" };
const hijacker = ["std/json.d", '\nprivate string text(A...)(A) { return ""; }\n'] as const;

/** What each branch appends to which file. */
const changes = {
  hijack: [hijacker],
  // It joins the overload set that every use of an array as a range reaches.
  popular: [
    hijacker,
    ["std/range/primitives.d", "\nstruct Drained {}\n@property bool empty(Drained) { return true; }\n"],
  ],
  prose: [["README.md", "No D code.\n"]],
} as const;

export type PhobosChange = keyof typeof changes;

/** A repository with Phobos on the branch `base`, and one branch on top of it for each change. */
export function createPhobosRepository(folder: string, phobos: string, copies: number): string {
  cpSync(join(phobos, "std"), join(folder, "std"), { recursive: true });
  addCopies(folder, "std", copies);
  const commit = (message: string): void => {
    git(folder, "add", "--all");
    git(folder, "commit", "--quiet", "--message", message);
  };
  git(folder, "init", "--quiet", "--initial-branch", "base");
  commit("base");
  for (const [name, additions] of Object.entries(changes)) {
    git(folder, "checkout", "--quiet", "-b", name, "base");
    for (const [path, text] of additions) appendFileSync(join(folder, path), text);
    commit(name);
  }
  return folder;
}
