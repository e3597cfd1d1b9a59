import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fixFolder } from "../../src/cli/tasks/fix.js";
import { decodeText } from "../../src/syntax/decode.js";
import { folderTree } from "../../src/trees/folder.js";
import { finding, report } from "../reporters/samples.js";
import { sandbox } from "./sandbox.js";

/** A check that wants each of `words` on the first line of `paths` in capitals. */
const wanting =
  (words, paths = ["a.d"], overrides = {}) =>
  async (tree) => {
    const line = (path) => decodeText(tree.read(path)).split("\n")[0];
    const edit = (path, word) => ({
      path,
      line: 1,
      original: line(path),
      replacement: line(path).replaceAll(word, word.toUpperCase()),
    });
    const fix = (word) => ({ kind: "rename", description: word, edits: paths.map((path) => edit(path, word)) });
    const left = words.filter((word) => line(paths[0]).includes(word));
    return report(left.map((word) => finding({ causeId: word, fix: fix(word), ...overrides })));
  };
const fix = ({ root }, check) => fixFolder(root, folderTree(root), check);
const read = ({ root }, path = "a.d") => readFileSync(join(root, path), "latin1");

it("applies two fixes to one line, and keeps its other bytes, the line endings and the mode", async () => {
  const box = sandbox({ "a.d": Buffer.from("x; /* \xe9 */ x; y;\r\nz;\rw;", "latin1") });
  chmodSync(join(box.root, "a.d"), 0o775);
  const { findings, notes } = await fix(box, wanting(["x", "y"]));
  expect([findings.length, notes.length]).toEqual([0, 2]);
  expect(read(box)).toBe("X; /* \xe9 */ X; Y;\r\nz;\rw;");
  expect(statSync(join(box.root, "a.d")).mode & 0o777).toBe(0o775);
  expect(readdirSync(box.root)).toEqual(["a.d"]);
});

it("leaves a possible finding alone", async () => {
  const box = sandbox({ "a.d": "x;" });
  await fix(box, wanting(["x"], ["a.d"], { confidence: "possible" }));
  expect(read(box)).toBe("x;");
});

it("makes no part of a fix that would write through a link", async () => {
  const box = sandbox({ "a.d": "x;", x: "x;" });
  symlinkSync("x", join(box.root, "link.d"));
  const { findings, notes } = await fix(box, wanting(["x"], ["a.d", "link.d"]));
  expect([read(box), read(box, "x"), findings.length]).toEqual(["x;", "x;", 1]);
  expect(notes[0]).toContain("Did not fix");
});

it("writes nothing when a file is saved during the check", async () => {
  const box = sandbox({ "a.d": "x;", "b.d": "x;" });
  const check = async (tree) => {
    const result = await wanting(["x"], ["a.d", "b.d"])(tree);
    if (result.findings.length === 0) box.write({ "b.d": "newer" });
    return result;
  };
  await expect(fix(box, check)).rejects.toThrow("b.d changed during the check");
  expect([read(box), read(box, "b.d"), readdirSync(box.root).length]).toEqual(["x;", "newer", 2]);
});
