import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { after, before, program, under, user } from "../dependents/support.js";
import { sandbox } from "./sandbox.js";

const selections = JSON.stringify({ fileVersion: 1, versions: { shapes: "1.0.0" } });

function project() {
  return sandbox({
    ...user(),
    "dub.selections.json": selections,
    ...under("../.dub/packages/shapes/1.0.0/shapes", before),
    ...under("../.dub/packages/shapes/1.1.0/shapes", after),
    ...under("../next", after),
  });
}

it("checks the newest allowed version, blames the library's line, and shows its progress", () => {
  const { stdout, stderr, status } = project().bindwatch("upgrade --offline");
  expect(stdout).toContain("--> <dep>/shapes/source/shapes.d:5");
  expect(stdout).toContain("`shapes` from `1.0.0` to `1.1.0`");
  expect(stderr).toContain("Comparing `shapes` from `1.0.0` to `1.1.0`\n");
  expect(status).toBe(1);
});

it("fixes our own call, and leaves the library and the selections alone", () => {
  const box = project();
  const read = (path) => readFileSync(`${box.root}/${path}`, "utf8");
  expect(box.bindwatch("upgrade --offline --to shapes=../next --fix").status).toBe(0);
  expect(read("source/app.d")).toBe(program.replace("Box().area()", ".area(Box())"));
  expect([read("dub.selections.json"), read("../next/source/shapes.d")]).toEqual([
    selections,
    after["source/shapes.d"],
  ]);
});

it.each([
  ["--to shapez", "no package here has a dependency shapez that a version can be chosen for; there are shapes"],
  ["--to shapes=3.0.0", "the dependency shapes (3.0.0) is unavailable"],
  ["--to shapes=1.1", "a version has three numbers"],
  ["--to shapes=../gone", "folder ../gone does not exist"],
  ["--from shapes", "NAME=VERSION or NAME=FOLDER"],
  ["--to stdlib=2.112.0", "Phobos 2.112.0 is unavailable: the run is offline"],
])("refuses %s", (flags, message) => {
  const { status, stderr } = project().bindwatch(`upgrade --offline ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
