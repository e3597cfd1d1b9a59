import { describe, expect, test } from "vitest";
import { check } from "../../src/analysis/check.js";
import { listBindings } from "../../src/analysis/list-bindings.js";
import { anonymousGitHub } from "../../src/dependencies/github.js";
import type { Report } from "../../src/findings/report.js";
import { memoryTree } from "../../src/trees/memory.js";
import { packageZip, serve, underRoot } from "../dependencies/support.js";
import { tarball } from "../trees/support.js";
import { selections } from "./support.js";

const app = "module app;\nimport lib;\nvoid main() { put(1); }\n";
const before = "module lib;\nvoid put(long x) {}\n";
const better = "void put(int x) {}\n";
const pathDependency = { "lib/dub.sdl": 'name "lib"', "lib/source/lib.d": before, "source/app.d": app };

function checkEdits(files, edits, dependencies = { offline: true }) {
  const options = { stdlib: "embedded", dependencies: { dubFolders: [], ...dependencies } };
  return check(memoryTree(files), memoryTree({ ...files, ...edits }), options);
}

const summary = ({ findings }: Report) =>
  findings.map(({ confidence, site, after, cause, configurations }) =>
    [confidence, site.path, `-> ${after?.path}:${after?.line}`, `by ${cause.side} ${cause.path}:${cause.line}`]
      .concat(configurations ?? [])
      .join(" "),
  );

describe("a recipe is the cause", () => {
  const files = { "dub.sdl": 'name "a"', "source/app.d": app, "source/lib.d": `${before}version (Fast) ${better}` };

  test("when it sets a version identifier, on all platforms or one", async () => {
    const found = "certain source/app.d -> source/lib.d:3 by head dub.sdl:2";
    expect(summary(await checkEdits(files, { "dub.sdl": 'name "a"\nversions "Fast"' }))).toEqual([found]);
    const onWindows = { "dub.sdl": 'name "a"\nversions "Fast" platform="windows"' };
    expect(summary(await checkEdits(files, onWindows))).toEqual([`${found} windows`]);
  });

  test("when it drops one", async () => {
    const report = await checkEdits({ ...files, "dub.sdl": 'name "a"\nversions "Fast"' }, files);
    expect(summary(report)).toEqual(["certain source/app.d -> source/lib.d:2 by base dub.sdl:2"]);
  });

  test("when a new dependency sets Have_*", async () => {
    const having = { ...files, "source/lib.d": `${before}version (Have_b) ${better}`, "b/dub.sdl": 'name "b"' };
    const report = await checkEdits(having, { "dub.sdl": 'name "a"\ndependency "b" path="b"' });
    expect(summary(report)).toEqual(["certain source/app.d -> source/lib.d:3 by head dub.sdl:2"]);
  });

  test("but not when it is rewritten in the other format", async () => {
    const [sdl, json] = ['name "a"\nversions "Fast"', '{"name": "a", "versions": ["Fast"]}'];
    expect(await checkEdits({ ...files, "dub.sdl": sdl }, { "dub.json": json })).toMatchObject({
      findings: [],
      notAnalysed: [],
    });
  });
});

describe("saving files another way", () => {
  const files = {
    "dub.sdl": 'name "a"\ndescription "Café"\nversions "Fast"\n',
    "source/app.d": `/* é */ ${app}`,
    "source/lib.d": `${before}version (Fast) ${better}`,
  };

  describe.each([
    ["with CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["with CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
    ["in UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in Latin-1", (text) => Buffer.from(text, "latin1")],
  ])("%s", (_, save) => {
    const saved = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));

    test("is silent", async () => {
      expect(await checkEdits(files, saved)).toMatchObject({ findings: [], notAnalysed: [] });
    });

    test("hides no hijack", async () => {
      const report = await checkEdits({ ...files, "source/lib.d": before }, saved);
      expect(summary(report)).toEqual(["certain source/app.d -> source/lib.d:3 by head source/lib.d:3"]);
      expect(report.findings[0].site).toMatchObject({ line: 3, column: 15 });
    });
  });
});

describe("a finding names its builds", () => {
  const recipe = 'name "a"\nconfiguration "full" {\n}\nconfiguration "lean" {\nversions "Lean"\n}';

  test.each([
    ["", ""],
    ["version (Windows)", " windows"],
    ["version (Posix)", " linux macos"],
    ["version (unittest)", " unittest"],
    ["version (Lean)", " lean"],
  ])("under %j", async (condition, builds) => {
    const files = { "dub.sdl": recipe, "source/app.d": app, "source/lib.d": before };
    const report = await checkEdits(files, { "source/lib.d": `${before}${condition} ${better}` });
    expect(summary(report)).toEqual([`certain source/app.d -> source/lib.d:3 by head source/lib.d:3${builds}`]);
  });
});

describe("in one repository", () => {
  test.each([
    ["a path dependency", 'name "a"\ndependency "lib" path="lib"'],
    ["a sub-package", 'name "a"\nsubPackage "lib"\ndependency ":lib" version="*"'],
  ])("%s takes a call of its dependent, and none of an unrelated package", async (_, recipe) => {
    const other = { "o/dub.sdl": 'name "o"', "o/source/app.d": app, "o/source/lib.d": before };
    const files = { ...pathDependency, ...other, "dub.sdl": recipe };
    expect(summary(await checkEdits(files, { "lib/source/lib.d": before + better }))).toEqual([
      "certain source/app.d -> lib/source/lib.d:3 by head lib/source/lib.d:3",
    ]);
  });
});

describe("a bump", () => {
  const [old, bumped] = [before, before + better].map((text) => ({ "dub.sdl": 'name "lib"', "source/lib.d": text }));
  const selecting = (lib: string) => ({ "dub.selections.json": selections({ lib }) });
  const files = { "dub.sdl": 'name "a"\ndependency "lib" version="*"', "source/app.d": app, ...selecting("1.0.0") };
  const registry = (next) =>
    serve({ "/packages/lib/1.0.0.zip": packageZip(old), "/packages/lib/1.1.0.zip": packageZip(next) });

  test("of a selection is blamed on its line", async () => {
    const report = await checkEdits(files, selecting("1.1.0"), { registryUrl: (await registry(bumped)).url });
    expect(summary(report)).toEqual(["certain source/app.d -> <dep>/lib/source/lib.d:3 by head dub.selections.json:4"]);
  });

  test("that only moves and edits the library's code is silent", async () => {
    const moved = { "dub.sdl": 'name "lib"', "src/lib/package.d": "module lib;\n\nvoid put(long y) { y++; }\n" };
    const report = await checkEdits(files, selecting("1.1.0"), { registryUrl: (await registry(moved)).url });
    expect(report).toMatchObject({ findings: [], notAnalysed: [] });
  });

  test("to an unavailable version is not taken for clean", async () => {
    const report = await checkEdits(files, selecting("2.0.0"), { registryUrl: (await registry(bumped)).url });
    expect(report.findings.filter(({ confidence }) => confidence === "certain")).toEqual([]);
    expect(report.notAnalysed[0]).toMatchObject({ path: "<dep>/lib", reason: expect.stringContaining("2.0.0") });
  });

  test.each([{}, { "dub.sdl": 'name "a"\ndependency "lib" path="lib"' }])(
    "of a submodule links to the new declaration (%#)",
    async (recipe) => {
      const github = await serve({
        "/o/lib/archive/1111111.tar.gz": tarball(underRoot(old)),
        "/o/lib/archive/2222222.tar.gz": tarball(underRoot(bumped)),
      });
      const gitmodules = `[submodule "lib"]\npath = lib\nurl = ${github.url}/o/lib.git`;
      const base = { ...recipe, ".gitmodules": gitmodules, lib: { submodule: "1111111" }, "source/app.d": app };
      const report = await checkEdits(base, { lib: { submodule: "2222222" } }, { github: anonymousGitHub(github.url) });
      expect(summary(report)).toEqual(["certain source/app.d -> <dep>/lib/source/lib.d:3 by head lib:1"]);
      expect(report.findings[0].after?.url).toBe(`${github.url}/o/lib/blob/2222222/source/lib.d#L3`);
    },
  );
});

test("an unavailable dependency makes possible only the findings that it could affect", async () => {
  const files = {
    "dub.sdl": 'name "a"\ndependency "gone" version="1.0.0"',
    "source/lib.d": before,
    "source/apart.d": "module apart;\nimport lib;\nvoid f() { put(1); }\n",
    "source/user.d": "module user;\nimport gone, lib;\nvoid g() { put(1); }\n",
  };
  const report = await checkEdits(files, { "source/lib.d": before + better });
  expect(report.findings.map(({ site, confidence }) => `${site.path} ${confidence}`).sort()).toEqual([
    "source/apart.d certain",
    "source/user.d possible",
  ]);
  expect(report.notAnalysed.map(({ path }) => path)).toContain("<dep>/gone");
});

test("bindings sees the instances that one sub-package makes of another's template", async () => {
  const tree = memoryTree({
    "dub.sdl": 'name "a"\nsubPackage "parser"\nsubPackage "front"',
    "parser/dub.sdl": 'name "parser"',
    "parser/source/parser.d": "module parser;\nvoid parse(T)(T node) { node.visit(); }",
    "front/dub.sdl": 'name "front"\ndependency "a:parser" version="*"',
    "front/source/front.d":
      "module front;\nimport parser;\nstruct Node { void visit() {} }\nvoid f() { parse(Node()); }",
  });
  const { sites } = await listBindings(tree, { stdlib: "embedded" });
  expect(sites.filter(({ name }) => name === "visit")).toMatchObject([
    { status: "resolved", targets: [{ symbol: "front.Node.visit" }] },
  ]);
});
