import { expect, it } from "vitest";
import { check } from "../../src/analysis/check.js";
import { defaultConfig } from "../../src/config/config.js";
import { memoryTree } from "../../src/trees/memory.js";

const project = {
  "dub.sdl": 'name "app"',
  "source/lib.d": "module lib;\nvoid put(long value) {}\n",
  "source/app.d": "import lib;\nvoid main() { put(1L); }\n",
};
const overload = { "source/lib.d": `${project["source/lib.d"]}void put(string text) {}\n` };
const broken = "void main() { put(1 ...; }\n";

async function gaps(before: object, edits: object, ignore: string[] = []) {
  const base = { ...project, ...before };
  const options = {
    stdlib: "embedded",
    config: { ...defaultConfig, ignore },
    dependencies: { offline: true, dubFolders: [] },
  };
  const { notAnalysed, notes } = await check(memoryTree(base), memoryTree({ ...base, ...edits }), options);
  return { paths: [...new Set(notAnalysed.map(({ path }) => path))].sort(), notes: notes.join("\n") };
}

const needsGone = { "dub.sdl": 'name "app"\ndependency "gone" version="1.0.0"' };
const usesGone = { ...needsGone, "source/app.d": "import lib, gone;\nvoid main() { put(fromGone); }\n" };

it("an unavailable dependency is a note, unless a compared site needs it or the change moves it", async () => {
  expect(await gaps(needsGone, overload)).toEqual({ paths: [], notes: expect.stringContaining("<dep>/gone") });
  expect((await gaps(usesGone, overload)).paths).toEqual(["<dep>/gone", "source/app.d"]);
  const bump = { "dub.sdl": needsGone["dub.sdl"].replace("1.0.0", "1.1.0") };
  expect((await gaps(needsGone, bump)).paths).toEqual(["<dep>/gone"]);
});

it("`ignore` removes a gap", async () => {
  expect((await gaps(usesGone, overload, ["source/app.d", "<dep>/gone"])).paths).toEqual([]);
  expect((await gaps({}, { "source/app.d": broken }, ["source/app.d"])).paths).toEqual([]);
});

it.each([
  ["is new", {}],
  ["has a namesake that is imported", { "docs/user.d": "import kit.snippet;", "kit/snippet.d": "module kit.snippet;" }],
  ["never did", { "docs/snippet.d": `// Older.\n${broken.replace("1", "2")}` }],
])("a file that does not parse, and %s, is a note if nothing builds or imports it", async (_, before) => {
  expect(await gaps(before, { "docs/snippet.d": broken })).toEqual({
    paths: [],
    notes: expect.stringContaining("docs/snippet.d"),
  });
});

it.each([
  ["a recipe builds it", {}, "source/more.d"],
  ["another file imports it", { "docs/user.d": "import snippet;" }, "docs/snippet.d"],
  ["it parsed before", { "docs/snippet.d": "import lib;\nvoid main() { put(1); }\n" }, "docs/snippet.d"],
])("a file that does not parse is a gap if %s", async (_, before, path) => {
  expect((await gaps(before, { [path]: broken })).paths).toContain(path);
});
