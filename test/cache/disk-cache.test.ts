import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { openDiskCache } from "../../src/cache/disk-cache.js";
import { cacheFolder } from "../../src/cache/folder.js";
import { createSourceFile, editedFile } from "../../src/syntax/create-source-file.js";
import { formsAsDeclarations } from "../../tools/fuzz/forms.js";
import { expanded } from "../../tools/syntax-coverage/expand.js";

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "bindwatch-cache-"));
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

const text = "module a;\nvoid f(int b) { g(b); 1 2; }\nstruct S { version (X) int c; }\nvoid h(int d e);";

/** Lowers all of a text, and counts the parts that the cache did not have. */
function lower(source, cache = openDiskCache(folder), edit = (file) => file) {
  let misses = 0;
  const partsOf = (name) => {
    const store = cache.partsOf(name);
    return { ...store, save: (offset, part) => ++misses && store.save(offset, part) };
  };
  const file = edit(createSourceFile("a.d", () => Buffer.from(source), "tree", { cache: { partsOf } }));
  const result = { syntax: expanded(file, file.syntax()), problems: file.problems() };
  cache.flush();
  return { result, misses };
}

const entryPaths = () => readdirSync(folder).map((name) => join(folder, name));

it("gives a second run the same syntax and problems, with nothing parsed", () => {
  const source = [text, ...formsAsDeclarations()].join("\n");
  const cold = lower(source);
  expect(cold.result.problems).toHaveLength(2);
  expect(lower(source)).toEqual({ result: cold.result, misses: 0 });
});

it("has nothing for an edited text, or from another version", () => {
  const { misses } = lower(text);
  expect(lower(text.replace("g(b)", "k(b)")).misses).toBe(misses);
  expect(lower(text, openDiskCache(folder, { version: "other" })).misses).toBe(misses);
});

it("serves an edited file by its own text", () => {
  const { result } = lower(text);
  expect(lower("int a;", undefined, (file) => editedFile(file, text))).toEqual({ result, misses: 0 });
});

it.each([
  ["emptied", () => Buffer.alloc(0)],
  ["truncated", (bytes) => bytes.subarray(0, bytes.length - 1)],
  ["altered", (bytes) => Buffer.from(bytes.toString("latin1").replace('"g"', '"x"'), "latin1")],
])("parses again and mends an entry that was %s", (_, damage) => {
  const cold = lower(text);
  for (const path of entryPaths()) writeFileSync(path, damage(readFileSync(path)));
  expect(lower(text)).toEqual(cold);
  expect(lower(text).misses).toBe(0);
});

it("refuses an entry under another's name", () => {
  const cold = lower(text);
  const [path] = entryPaths();
  lower("int other;");
  renameSync(
    entryPaths().find((it) => it !== path),
    path,
  );
  expect(lower(text)).toEqual(cold);
});

it("keeps the parts of two runs that overlap", () => {
  const caches = [openDiskCache(folder), openDiskCache(folder)];
  const stores = caches.map((cache) => cache.partsOf("shared"));
  for (const [offset, store] of stores.entries()) store.save(offset, { syntax: offset, problems: [] });
  for (const cache of caches) cache.flush();
  const store = openDiskCache(folder).partsOf("shared");
  expect([store.load(0)?.syntax, store.load(1)?.syntax]).toEqual([0, 1]);
  expect(entryPaths()).toHaveLength(1);
});

it("works without a folder that it can write to", () => {
  writeFileSync(join(folder, "file"), "");
  expect(lower(text, openDiskCache(join(folder, "file", "cache")))).toEqual(lower(text));
});

it("drops the entries used longest ago when it is full, and nothing that is not its own", () => {
  lower(`${text} // 0`);
  const [oldest] = entryPaths();
  const maxBytes = statSync(oldest).size * 4.5;
  writeFileSync(join(folder, "notes.txt"), "mine");
  for (const path of entryPaths()) utimesSync(path, 1000, 1000);
  for (const count of [1, 2, 3, 4]) lower(`${text} // ${count}`, openDiskCache(folder, { maxBytes }));
  expect(entryPaths()).toHaveLength(4);
  expect(entryPaths()).toContain(join(folder, "notes.txt"));
  expect(entryPaths()).not.toContain(oldest);
});

describe("the cache's folder", () => {
  it.each([
    [{ BINDWATCH_CACHE_DIR: "/a", XDG_CACHE_HOME: "/b" }, "linux", resolve("/a")],
    [{ XDG_CACHE_HOME: "/b" }, "linux", join("/b", "bindwatch")],
    [{ XDG_CACHE_HOME: "relative" }, "linux", join(homedir(), ".cache", "bindwatch")],
    [{}, "darwin", join(homedir(), "Library", "Caches", "bindwatch")],
    [{ LOCALAPPDATA: "/c" }, "win32", join("/c", "bindwatch", "Cache")],
  ] as const)("with %j on %s", (env, platform, expected) => expect(cacheFolder(env, platform)).toBe(expected));
});
