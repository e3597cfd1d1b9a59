import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { limits } from "../../src/limits.js";
import { blobId, hasBlobId } from "../../src/trees/blob-id.js";
import { changedPaths } from "../../src/trees/changes.js";
import { folderTree } from "../../src/trees/folder.js";
import { parseGitmodules } from "../../src/trees/gitmodules.js";
import { memoryTree, overlayTree } from "../../src/trees/memory.js";
import { joinWithin } from "../../src/trees/paths.js";
import { isRelevantPath } from "../../src/trees/relevance.js";
import { contents, scratch } from "./support.js";

describe("trees in memory", () => {
  test("ids are git's", () => {
    expect(memoryTree({ a: "hello\n" }).entries.get("a")?.id).toBe("ce013625030ba8dba906f756967f9e9ca394464a");
  });

  test("content has an id with either line ending, and other content does not", () => {
    const id = blobId(Buffer.from("a\nb\n"));
    expect(["a\nb\n", "a\r\nb\r\n", "a\nc\n"].map((it) => hasBlobId(Buffer.from(it), id))).toEqual([true, true, false]);
  });

  test("an overlay replaces and adds, and leaves the original alone", () => {
    const tree = memoryTree({ a: "1", b: "2" });
    expect(contents(overlayTree(tree, { b: "3", c: "4" }))).toEqual({ a: "1", b: "3", c: "4" });
    expect(contents(tree)).toEqual({ a: "1", b: "2" });
  });

  test("the changes that matter are those to sources, recipes, links and submodules", () => {
    const base = { "same.d": "", "gone.di": "", "x/dub.sdl": "a", README: "a", lib: { submodule: "1" }, now: "t" };
    const head = { "same.d": "", "new.d": "", "x/dub.sdl": "b", README: "b", lib: { submodule: "2" } };
    const changed = changedPaths(memoryTree(base), memoryTree({ ...head, now: { symlink: "t" } }), isRelevantPath);
    expect(changed).toEqual(["gone.di", "lib", "new.d", "now", "x/dub.sdl"]);
  });
});

describe("a folder", () => {
  test("lists links without following them, and passes over private folders and pipes", () => {
    const outside = scratch({ "secret.d": "secret" });
    const folder = scratch({ "a/ü ñ.d": "1", ".git/x.d": "", ".dub/y.d": "", out: { symlink: outside } });
    execFileSync("mkfifo", [join(folder, "pipe.d")]);
    expect(contents(folderTree(folder))).toEqual({ "a/ü ñ.d": "1", out: `-> ${outside}` });
  });

  test("does not follow a file that has become a link since it was listed", () => {
    const folder = scratch({ "a.d": "", secret: "secret" });
    const tree = folderTree(folder);
    rmSync(join(folder, "a.d"));
    symlinkSync("secret", join(folder, "a.d"));
    expect(() => tree.read("a.d")).toThrow(/cannot read .*a\.d/);
  });

  test.runIf(process.platform === "linux")("reads a file whose name is not UTF-8", () => {
    const folder = scratch();
    writeFileSync(Buffer.from(`${folder}/café.d`, "latin1"), "1");
    expect(contents(folderTree(folder))).toEqual({ "café.d": "1" });
  });

  test("says what is wrong with its path", () => {
    const folder = scratch({ file: "" });
    expect(() => folderTree(join(folder, "none"))).toThrow(/none does not exist/);
    expect(() => folderTree(join(folder, "file"))).toThrow(/file is not a folder/);
  });

  test("refuses an oversized file only when it is read", () => {
    const folder = scratch({ "big.d": "" });
    truncateSync(join(folder, "big.d"), limits.fileBytes + 1);
    const tree = folderTree(folder);
    expect(() => tree.read("big.d")).toThrow(/big\.d is larger than the limit of 32 MiB/);
  });

  test("refuses folders that are nested too deeply", () => {
    const folder = scratch({ [`${"a/".repeat(limits.pathDepth + 1)}x.d`]: "" });
    expect(() => folderTree(folder)).toThrow(/nested deeper than the limit of 100/);
  });
});

test.each([
  ["a/b", "../c/./d/", "a/c/d"],
  ["a", "x\\y", "a/x/y"],
  ["a", "..", ""],
  ["a", "../..", undefined],
  ["a", "..\\..\\a", undefined],
  ["a", "/usr/include", undefined],
  ["a", "C:\\d", undefined],
])("from %s, %s leads to %s", (folder, written, expected) => {
  expect(joinWithin(folder, written)).toBe(expected);
});

test(".gitmodules is read as git writes it and as people edit it", () => {
  const text = [
    '\ufeff[submodule "one"]',
    "\tpath = libs/one/",
    "\tURL = https://example.invalid/one.git # moved",
    "[core]",
    "path = other",
    '[submodule "two"]',
    'path="my libs/#2"',
    '[submodule "escape"]',
    "path = ../out",
  ].join("\r\n");
  expect([...parseGitmodules(memoryTree({ ".gitmodules": text }))]).toEqual([
    ["libs/one", { name: "one", url: "https://example.invalid/one.git" }],
    ["my libs/#2", { name: "two", url: undefined }],
  ]);
});
