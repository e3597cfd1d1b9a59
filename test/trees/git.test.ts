import { existsSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { limits } from "../../src/limits.js";
import { changedPaths } from "../../src/trees/changes.js";
import { Repository } from "../../src/trees/git/repository.js";
import { commit, contents, git, repositoryWith, scratch, writeFiles } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

const uncommitted = (repository: Repository) =>
  changedPaths(repository.tree("HEAD"), repository.workingTree(), () => true);

function cloneOf(origin: string, ...options: string[]) {
  const folder = scratch();
  git(folder, "clone", ...options, `file://${origin}`, ".");
  return folder;
}

describe("commits", () => {
  test("all three kinds of tree agree on odd names and on links", () => {
    const files = { "a b/ü.d": "1", 'q"\\.d': "2", "line\nbreak\t.d": "3", "-rf.d": "", ":(glob)*.d": "5" };
    const folder = repositoryWith({ ...files, link: { symlink: "../out" } });
    const repository = new Repository(folder);
    for (const tree of [repository.tree("HEAD"), repository.stagedTree(), repository.workingTree()]) {
      expect(contents(tree)).toEqual({ ...files, link: "-> ../out" });
    }
  });

  test.runIf(process.platform === "linux")("a name that is not UTF-8 is the same in a commit and on disk", () => {
    const folder = repositoryWith();
    writeFileSync(Buffer.from(`${folder}/café.d`, "latin1"), "1");
    commit(folder);
    expect(contents(new Repository(folder).workingTree())).toEqual({ "café.d": "1" });
    expect(uncommitted(new Repository(folder))).toEqual([]);
  });

  test("a subfolder is a tree of its own", () => {
    const repository = new Repository(join(repositoryWith({ "top.d": "", "sub/a.d": "a" }), "sub"));
    for (const tree of [repository.tree("main"), repository.stagedTree(), repository.workingTree()]) {
      expect(contents(tree)).toEqual({ "a.d": "a" });
    }
  });

  test("ids follow the repository's hash", () => {
    expect(uncommitted(new Repository(repositoryWith({ "a.d": "a" }, "--object-format=sha256")))).toEqual([]);
  });

  test("a bare repository has commits and no working tree", () => {
    const repository = new Repository(cloneOf(repositoryWith({ "a.d": "a" }), "--bare"));
    expect(contents(repository.tree("main"))).toEqual({ "a.d": "a" });
    expect(() => repository.workingTree()).toThrow(/no working tree: name a revision with --head/);
  });

  test("an oversized file does not keep others from being read", () => {
    const tree = new Repository(repositoryWith({ "big.d": Buffer.alloc(limits.fileBytes + 1), a: "a" })).tree("HEAD");
    tree.prefetch?.(["big.d", "a"]);
    expect(() => tree.read("big.d")).toThrow(/big\.d is larger than the limit/);
    expect(String(tree.read("a"))).toBe("a");
  });

  test("mistakes are named", () => {
    expect(() => new Repository(scratch())).toThrow(/is not in a git repository/);
    expect(() => new Repository(repositoryWith()).tree("HEAD")).toThrow(/has no commits yet/);
    const repository = new Repository(repositoryWith({ a: "" }));
    for (const revision of ["nope", "--all", "HEAD:a", "HEAD..HEAD", ""]) {
      expect(() => repository.tree(revision)).toThrow(`unknown revision '${revision}'`);
    }
  });

  test("offline, a partial clone fetches nothing", () => {
    const origin = repositoryWith({ "a.d": "a" });
    git(origin, "config", "uploadpack.allowFilter", "true");
    const folder = cloneOf(origin, "--filter=blob:none", "--no-checkout");
    const offline = new Repository(folder, { offline: true }).tree("HEAD");
    expect(() => offline.read("a.d")).toThrow(/a\.d .* is missing from the git repository/);
  });
});

describe("history", () => {
  test("the merge base, and first parents", () => {
    const folder = repositoryWith({ a: "1" });
    const first = git(folder, "rev-parse", "HEAD");
    const second = commit(folder, { a: "2" }, "second ü");
    git(folder, "checkout", "-b", "topic", first);
    commit(folder, { b: "1" }, "aside");
    expect(new Repository(folder).mergeBase("main", "HEAD")).toBe(first);
    git(folder, "checkout", "main");
    git(folder, "merge", "topic", "--message", "merge");
    expect(new Repository(folder).firstParentCommits("HEAD", 9)).toEqual([
      { id: git(folder, "rev-parse", "HEAD"), parent: second, subject: "merge" },
      { id: second, parent: first, subject: "second ü" },
      { id: first, parent: undefined, subject: "first" },
    ]);
  });

  test("the default branch is the remote's, else one with a usual name, else the only one", () => {
    const folder = repositoryWith({ a: "" });
    git(folder, "branch", "--move", "stable");
    expect(new Repository(folder).defaultBranch()).toBe("stable");
    git(folder, "branch", "topic");
    expect(() => new Repository(folder).defaultBranch()).toThrow(/cannot tell which branch is the default/);
    git(folder, "branch", "master");
    expect(new Repository(folder).defaultBranch()).toBe("master");
    expect(new Repository(cloneOf(folder)).defaultBranch()).toBe("origin/stable");
  });

  test("a shallow clone says how to get the history that it lacks", () => {
    const origin = repositoryWith({ a: "1" });
    git(origin, "branch", "topic");
    commit(origin, { a: "2" });
    git(origin, "checkout", "topic");
    commit(origin, { b: "1" });
    const repository = new Repository(cloneOf(origin, "--depth=1", "--no-single-branch"));
    expect(() => repository.tree("HEAD~1")).toThrow(/shallow clone.*--unshallow/);
    expect(() => repository.mergeBase("origin/main", "HEAD")).toThrow(/no common ancestor.*shallow clone/);
  });
});

describe("the checkout", () => {
  test("the working tree has edits and untracked files, and the staged tree only what was added", () => {
    const folder = repositoryWith({ edited: "1", staged: "1", deleted: "1", ".gitignore": "ignored" });
    git(writeFiles(folder, { staged: "2" }), "add", "staged");
    writeFiles(folder, { edited: "2", staged: "3", untracked: "1", ignored: "1" });
    rmSync(join(folder, "deleted"));
    const [repository, ignore] = [new Repository(folder), { ".gitignore": "ignored" }];
    expect(contents(repository.workingTree())).toEqual({ ...ignore, edited: "2", staged: "3", untracked: "1" });
    expect(contents(repository.stagedTree())).toEqual({ ...ignore, edited: "1", staged: "2", deleted: "1" });
    expect(uncommitted(repository)).toEqual(["deleted", "edited", "staged", "untracked"]);
  });

  test("an edit is seen even if it keeps the size and follows the commit at once", () => {
    const folder = repositoryWith({ "a.d": "1", "b.d": "1" });
    expect(uncommitted(new Repository(writeFiles(folder, { "a.d": "2" })))).toEqual(["a.d"]);
  });

  test("a tracked folder that has become a link leads nowhere", () => {
    const [folder, outside] = [repositoryWith({ "src/a.d": "" }), scratch({ "a.d": "secret" })];
    rmSync(join(folder, "src"), { recursive: true });
    symlinkSync(outside, join(folder, "src"));
    expect(contents(new Repository(folder).workingTree())).toEqual({ src: `-> ${outside}` });
  });

  test("files that a sparse checkout leaves out are not deleted", () => {
    const folder = repositoryWith({ "in/a.d": "a", "out/b.d": "b" });
    git(folder, "sparse-checkout", "set", "in");
    expect(existsSync(join(folder, "out"))).toBe(false);
    expect(contents(new Repository(folder).workingTree())).toEqual({ "in/a.d": "a", "out/b.d": "b" });
  });

  test("a conflict cannot be checked as staged", () => {
    const folder = repositoryWith({ a: "1" });
    git(folder, "branch", "topic");
    commit(folder, { a: "2" });
    git(folder, "checkout", "topic");
    commit(folder, { a: "3" });
    expect(() => git(folder, "merge", "main")).toThrow();
    expect(() => new Repository(folder).stagedTree()).toThrow(/^a has a merge conflict/);
  });

  test("in a hook, the staged tree is that of the index which git names", () => {
    const folder = repositoryWith({ a: "1" });
    git(writeFiles(folder, { a: "2" }), "add", "a");
    renameSync(join(folder, ".git/index"), join(folder, ".git/next-index"));
    git(folder, "read-tree", "HEAD");
    vi.stubEnv("GIT_INDEX_FILE", ".git/next-index");
    expect(contents(new Repository(folder).stagedTree())).toEqual({ a: "2" });
  });

  test("reading changes no file, and runs no filter or monitor of the repository", () => {
    const folder = repositoryWith({ "a.d": "1", ".gitattributes": "* filter=mark" });
    for (const key of ["filter.mark.clean", "filter.mark.smudge", "core.fsmonitor"]) {
      git(folder, "config", key, "touch ran; cat");
    }
    utimesSync(join(folder, "a.d"), 1, 1);
    const state = () =>
      readdirSync(folder, { recursive: true }).map((path) => [path, statSync(join(folder, String(path))).mtimeMs]);
    const before = state();
    const repository = new Repository(folder);
    for (const tree of [repository.tree("HEAD"), repository.stagedTree(), repository.workingTree()]) contents(tree);
    expect(state()).toEqual(before);
  });
});

test("a submodule is read at each side's commit, even after its removal", () => {
  const library = repositoryWith({ "lib.d": "1" });
  const folder = repositoryWith({ "app.d": "" });
  git(folder, "submodule", "add", library, "vendor/lib");
  const pinned = commit(folder);
  const bumped = commit(join(folder, "vendor/lib"), { "lib.d": "2" });
  const repository = new Repository(folder);
  expect(repository.workingTree().entries.get("vendor/lib")).toEqual({ kind: "submodule", id: bumped });
  expect(contents(repository.workingTree().submodule?.("vendor/lib"))).toEqual({ "lib.d": "2" });
  expect(contents(repository.tree("HEAD").submodule?.("vendor/lib"))).toEqual({ "lib.d": "1" });
  expect(new Repository(cloneOf(folder)).tree("HEAD").submodule?.("vendor/lib")).toBeUndefined();
  git(folder, "rm", "--force", "vendor/lib");
  expect(contents(new Repository(folder).tree(pinned).submodule?.("vendor/lib"))).toEqual({ "lib.d": "1" });
});
