import { describe, expect, test } from "vitest";
import { check } from "../../src/analysis/check.js";
import { emptyReport } from "../../src/findings/report.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { sourceFileFromText } from "../../src/syntax/create-source-file.js";
import { memoryTree } from "../../src/trees/memory.js";
import { checkChange, checkFiles, sidesOf, summarise, withConfig } from "./support.js";

const newOverload = `--- clock.d
module clock;
void wait(long micros) {}
+void wait(int seconds) {}
--- app/main.d
import clock;
void pause() { wait(3); }
void nap() { wait(4); }`;

test("a finding has the call, both targets and the line to blame", async () => {
  const { findings, statistics } = await checkChange(newOverload);
  expect(findings[0]).toMatchObject({
    rule: "better-overload",
    effect: "rebound",
    confidence: "certain",
    severity: "warning",
    site: { path: "app/main.d", line: 2, column: 16, name: "wait", source: "void pause() { wait(3); }" },
    before: { symbol: "clock.wait", path: "clock.d", line: 2, signature: "void wait(long micros)" },
    after: { symbol: "clock.wait", path: "clock.d", line: 3, signature: "void wait(int seconds)" },
    cause: { path: "clock.d", line: 3, side: "head" },
  });
  expect(findings.map((finding) => finding.causeId)).toEqual([findings[0].causeId, findings[0].causeId]);
  expect(statistics).toMatchObject({ changedFiles: 1, comparedSites: 2 });
});

test("a change to no D file or recipe reads nothing", async () => {
  const unreadable = (files) => ({ ...memoryTree(files), read: () => expect.unreachable() });
  const report = await check(unreadable({ "a.d": "", README: "a" }), unreadable({ "a.d": "", README: "b" }));
  expect(report).toEqual(emptyReport);
});

describe("a cause's id", () => {
  const ids = async (above: string) => {
    const { findings } = await checkChange(`--- app.d
import std.stdio;
${above}
void a(string path) {
+    import std.file;
    write(path, "a");
}
void b(string path) {
+    import std.file;
    write(path, "b");
}`);
    return findings.map((finding) => finding.causeId);
  };

  test("tells equal lines apart", async () => expect(new Set(await ids("")).size).toBe(2));
  test("survives lines added above", async () => expect(await ids("+int x;\n+int y;")).toEqual(await ids("")));
});

describe("the config", () => {
  test("sets a rule's severity, or turns it off", async () => {
    const severities = async (setting) => {
      const { findings } = await checkChange(newOverload, withConfig({ rules: { "better-overload": setting } }));
      return findings.map((finding) => finding.severity);
    };
    expect(await severities("error")).toEqual(["error", "error"]);
    expect(await severities("off")).toEqual([]);
  });

  test.each([
    ["app/**", 0],
    ["app", 0],
    ["**/main.d", 0],
    ["clock.d", 2],
  ])("that ignores %s leaves %i findings", async (glob, count) => {
    expect((await checkChange(newOverload, withConfig({ ignore: [glob] }))).findings).toHaveLength(count);
  });
});

describe("configurations", () => {
  const under = async (condition: string, call = "void pause() { wait(3); }", recipe = "") => {
    const { findings } = await checkChange(`${recipe}--- source/app.d
void wait(long micros) {}
+${condition} void wait(int seconds) {}
${call}`);
    return findings.map((finding) => finding.configurations);
  };

  test.each([
    ["", [undefined]],
    ["version (Windows)", [["windows"]]],
    ["version (Posix)", [["linux", "macos"]]],
    ["version (unittest) {} else", [["no unittest"]]],
    ["version (OSX) version (unittest)", [["macos unittest"]]],
    ["version (FreeBSD)", []],
  ])("an overload under `%s` is reported for %j", async (condition, expected) => {
    expect(await under(condition)).toEqual(expected);
  });

  test("a call that only Windows compiles is found", async () => {
    expect(await under("", "void pause() { version (Windows) wait(3); }")).toEqual([["windows"]]);
  });

  test("a call that only one configuration compiles on one platform is found", async () => {
    const recipe = '--- dub.sdl\nname "app"\nconfiguration "slow" {\n}\nconfiguration "fast" {\n  versions "Fast"\n}\n';
    const [configurations] = await under("", "version (Fast) version (OSX) void pause() { wait(3); }", recipe);
    expect(configurations).toEqual(["macos config:fast"]);
  });

  test("a large change is compared in full in every build", async () => {
    const calls = Array.from({ length: 50 }, (_, n) => `void pause${n}() { wait(Tick.init); }`).join("\n");
    const { findings, notAnalysed } = await checkChange(`--- app.d
version (Windows) alias Tick = short; else alias Tick = long;
void wait(long micros) {}
+void wait(int seconds) {}
version (OSX) void nap() { wait(3); }
${calls}`);
    expect(findings.map(({ configurations }) => configurations)).toEqual([["macos"], ...Array(50).fill(["windows"])]);
    expect(notAnalysed).toEqual([]);
  });

  test("a recipe's configuration is named", async () => {
    const recipe = '--- dub.sdl\nname "app"\nconfiguration "slow" {\n}\nconfiguration "fast" {\n  versions "Fast"\n}\n';
    expect(await under("version (Fast)", undefined, recipe)).toEqual([["fast"]]);
  });
});

describe("what surrounds the sources", () => {
  test("a version that the recipe gains is to blame", async () => {
    const report = await checkChange(`--- dub.sdl
name "app"
+versions "Fast"
--- source/app.d
void wait(long micros) {}
version (Fast) void wait(int seconds) {}
void pause() { wait(3); }`);
    expect(summarise(report)).toEqual(['better-overload source/app.d:3 app.wait -> app.wait, +versions "Fast"']);
  });

  test("a version that the recipe gains is followed into a function", async () => {
    const report = await checkChange(`--- dub.sdl
name "app"
+versions "Film"
--- source/camera.d
void record(string file) {}
--- source/audit.d
void record(string text) {}
--- source/app.d
import audit;
void sign() { record("a"); }
void shoot() {
    version (Film) import camera;
    record("b");
}`);
    expect(summarise(report)).toEqual(['local-import source/app.d:5 audit.record -> camera.record, +versions "Film"']);
  });

  test("a path dependency that is repointed is to blame", async () => {
    const library = (folder: string, extra: string) =>
      `--- ${folder}/dub.sdl\nname "clock"\n--- ${folder}/source/clock.d\nmodule clock;\nvoid wait(long micros) {}\n${extra}\n`;
    const report = await checkChange(`${library("v1", "")}${library("v2", "void wait(int seconds) {}")}--- dub.sdl
name "app"
-dependency "clock" path="v1"
+dependency "clock" path="v2"
--- source/app.d
import clock;
void pause() { wait(3); }`);
    expect(summarise(report)).toEqual([
      'better-overload source/app.d:2 clock.wait -> clock.wait, +dependency "clock" path="v2"',
    ]);
  });

  test("packages that do not depend on each other keep their modules apart", async () => {
    const program = (name: string, extra: string) => `--- ${name}/dub.sdl
name "${name}"
--- ${name}/source/clock.d
module clock;
void wait(long micros) {}
${extra}
--- ${name}/source/app.d
import clock;
void pause() { wait(3); }
`;
    const { findings } = await checkChange(program("one", "+void wait(int seconds) {}") + program("two", ""));
    expect(findings.map((finding) => finding.site.path)).toEqual(["one/source/app.d"]);
  });

  test("a newer standard library takes one call, and only edits the target of another", async () => {
    const embedded = loadStandardLibrary("embedded");
    const release = (text: string) => {
      const file = sourceFileFromText("<std>/std/clock.d", `module std.clock;\n${text}`, "stdlib");
      return { ...embedded, findModule: (name) => (name === "std.clock" ? file : embedded.findModule(name)) };
    };
    const { head } = sidesOf("--- app.d\nimport std.clock;\nvoid pause() { wait(3); tick(1); }");
    const report = await checkFiles(head, head, {
      baseStdlib: release("void wait(long micros);\nvoid tick(int n);"),
      stdlib: release("void tick(long n);\nvoid wait(int seconds);\nvoid wait(long micros);"),
    });
    expect(summarise(report)).toEqual([
      "better-overload app.d:2 std.clock.wait -> std.clock.wait, +void wait(int seconds);",
    ]);
  });
});

describe("what cannot be evaluated", () => {
  test("makes a finding possible, and is named", async () => {
    const { findings } = await checkChange(`--- app.d
import vendor.units;
void wait(long micros) {}
+void wait(int seconds) {}
void pause() { wait(timeout); }`);
    expect(findings).toMatchObject([{ confidence: "possible", unknown: expect.stringContaining("vendor.units") }]);
    expect(findings[0].fix).toBeUndefined();
  });

  test("is silent when the candidates stay the same", async () => {
    const report = await checkChange(
      `--- app.d
import vendor.units;
void wait(long micros) {}
void wait(int seconds) {}
+void wait(int seconds, bool spin) {}
void pause() { wait(timeout); }`,
    );
    expect(report.findings).toEqual([]);
    expect(report.notAnalysed).toContainEqual({ path: "app.d", reason: expect.stringContaining("vendor.units") });
  });

  test("is listed when a missing module may now take a call", async () => {
    const report = await checkChange(`--- app.d
import std.stdio;
void greet() {
+    import vendor.console;
    writeln("hello");
}`);
    expect(report.findings).toEqual([]);
    expect(report.notAnalysed).toContainEqual({
      path: "app.d",
      reason: expect.stringMatching(/line 4.*vendor\.console/),
    });
  });

  test("is listed when the change does not parse", async () => {
    const { notAnalysed } = await checkChange("--- app.d\nvoid run() {\n+    int x = = 1;\n}");
    expect(notAnalysed).toEqual([{ path: "app.d", reason: expect.stringContaining("line 2") }]);
  });
});

test("a call that a branch adds, and that the merge gives to another function, is found from head to merge", async () => {
  const head = { "clock.d": "void wait(long micros) {}", "app.d": "import clock;\nvoid added() { wait(3); }" };
  const merge = { ...head, "clock.d": "void wait(long micros) {}\nvoid wait(int seconds) {}" };
  const report = await checkFiles(new Map(Object.entries(head)), new Map(Object.entries(merge)));
  expect(summarise(report)).toEqual(["better-overload app.d:2 clock.wait -> clock.wait, +void wait(int seconds) {}"]);
});
