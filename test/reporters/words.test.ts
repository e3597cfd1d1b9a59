import { describe, expect, test } from "vitest";
import { nameBuilds } from "../../src/analysis/build-names.js";
import { formatReport } from "../../src/reporters/format.js";
import { caveats } from "../../src/reporters/wording.js";
import { checkChange } from "../analysis/support.js";

const check = (app: string) => checkChange(`--- app.d\n${app}`, { exhaustive: true });

describe("the argument that decided", () => {
  test.each([
    [
      "void put(string s, long n) {}\n+void put(string s, int n) {}\nvoid use() { put(`a`, 1); }",
      "Argument 2, of type `int`, decides: the new overload takes it exactly, as `int`, and the old one converts it to `long`.",
    ],
    [
      "void put(const int[] a) {}\n+void put(int[] a) {}\nvoid use(int[] a) { a.put; }",
      "The receiver, of type `int[]`, decides: the new overload takes it exactly, as `int[]`, and the old one changes its qualifier, to `const(int[])`.",
    ],
    [
      "void put(int n) {}\n+void put(ref int n) {}\nvoid use(int n) { put(n); }",
      "Argument 1, of type `int`, decides: it fits both equally well, and `ref int` is more specialised than `int`.",
    ],
  ])("is named for %s", async (app, sentence) => {
    expect((await check(app)).findings[0].explanation).toContain(sentence);
  });
});

test("two targets in one file say which side their lines are on", async () => {
  const report = await check("+void wait(int n) {}\nvoid wait(long n) {}\nvoid use() { wait(1); }");
  expect(formatReport(report, "text")).toMatch(/at app.d:1 in base\n.*\n.*at app.d:1 in head/);
  expect(formatReport(report, "markdown")).toContain("`app.d:1` in base");
});

test("a line that the change leaves alone is not shown as added", async () => {
  const report = await check("enum size = 1;\nvoid use() {}");
  const finding = (await check("+void wait(int n) {}\nvoid wait(long n) {}\nvoid use() { wait(1); }")).findings[0];
  const shown = (cause) => formatReport({ ...report, findings: [{ ...finding, fix: undefined, cause }] }, "text");
  expect(shown(finding.cause)).toContain(" 1 + void wait");
  for (const cause of [{ unchanged: true }, { path: "<std>/std/math.d" }]) {
    expect(shown({ ...finding.cause, ...cause })).toContain(" 1 | void wait");
    expect(shown({ ...finding.cause, ...cause })).toContain("accept` at each call");
  }
});

test("a cause is marked as unchanged when the diff shows its line as context", async () => {
  const { findings } = await check(`void flush() {}
struct Other {
+}
+struct Log {
    void flush() {
        int a;
        int b;
    }
-}
-struct Log {
    void close() { flush(); }
}`);
  expect(findings).toMatchObject([{ cause: { source: "    void flush() {", unchanged: true } }]);
});

test("a built-in operation is a target at the site", async () => {
  const report = await check("struct P {\n+bool opEquals(P) { return true; }\n}\nbool use(P a) { return a == a; }");
  expect(report.findings[0].before).toMatchObject({ symbol: "<built-in>", builtIn: true, path: "app.d", line: 4 });
  expect(formatReport(report, "text")).toContain(
    "this comparison now calls `app.P.opEquals` instead of the built-in operation",
  );
});

describe("builds are named by what sets them apart", () => {
  const all = ["linux", "windows", "macos"].flatMap((platform) =>
    ["library", "unittest", "fast"].flatMap((configuration) =>
      [true, false].map((unittest) => ({ platform, configuration, unittest, label: "" })),
    ),
  );

  test.each([
    [(it) => it.unittest, "with unittest"],
    [(it) => !it.unittest && it.platform === "macos", "for macos without unittest"],
    [(it) => it.configuration === "unittest", "in the configuration unittest"],
    [(it) => it.platform === "windows" || it.configuration === "fast", "for fast, or for windows"],
    [(it) => it.unittest && it.configuration === "fast", "with unittest in the configuration fast"],
  ])("case %#", (holds, words) => {
    const configurations = nameBuilds(all.filter(holds), all);
    expect(caveats({ configurations })).toEqual([`Only in builds ${words}.`]);
  });
});
