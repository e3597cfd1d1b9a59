import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

async function compared(library: string) {
  const { statistics } = await checkChange(`--- clock.d
module clock;
void wait(long micros) {}
${library}
--- app.d
import clock;
void tick() {}
void run() { wait(1); tick(); }
--- unrelated.d
void wait(int turns) {}
void play() { wait(1); }`);
  return statistics.comparedSites;
}

test.each([
  ["a comment", "+// wait", 0],
  ["an edited body", "void rest() {\n+    wait(2);\n}", 0],
  ["an attribute", "-void tick(int n) {}\n+void tick(int n) @safe nothrow {}", 1],
  ["a private function", "+private void tick() {}", 0],
  ["a new type's member", "+struct Timer { void wait() {} }", 0],
  ["a new function that no other module has a name for", "+void rest() {}", 0],
  ["an overload for a platform that is not checked", "+version (Haiku) void wait(int seconds) {}", 1],
  ["a function that is left out of another platform", "+version (Haiku) {} else\nvoid wait(int seconds) {}", 0],
  ["a function that is left out of a checked one", "+version (Windows) {} else\nvoid wait(int seconds) {}", 1],
  ["a new overload", "+void wait(string until) {}", 1],
  ["an overload that needs a new struct", "+struct Deadline {}\n+void wait(Deadline until) {}", 0],
  ["an overload that needs a new class, which null fits", "+class Deadline {}\n+void wait(Deadline until) {}", 1],
])("%s has only the sites that it can reach resolved", async (_, library, count) => {
  expect(await compared(library)).toBe(count);
});

test("a body that did not change and matters to no site is not parsed", async () => {
  const { notAnalysed } = await checkChange("--- app.d\nvoid old() { int x = = 1; }\nvoid edited() {\n+    return;\n}");
  expect(notAnalysed).toEqual([]);
});

async function comparedIn(app: string) {
  const libraries = "--- audit.d\nvoid record(int id) {}\nvoid sign() {}\n--- camera.d\nvoid record(long take) {}\n";
  return (await checkChange(`${libraries}--- app.d\nimport audit;\n${app}`)).statistics.comparedSites;
}

test.each([
  ["a local in a block of its own", "void f(int n) {\n+    foreach (id; 0 .. n) {}\n    { int id; record(id); }\n}", 0],
  ["an edited condition", "void f(int n) {\n-    if (n) {\n+    if (n > 1) {\n int id; record(id); }\n}", 0],
  ["an edited call", "void f(int n) {\n-    record(n);\n+    record(n + 1);\n    sign();\n}", 0],
  ["a selective import", "void f() {\n+    import audit : sign;\n    sign(); record(1);\n}", 1],
  ["an import with one name in use", "void f() {\n+    import camera;\n    sign(); record(1);\n}", 1],
])("%s has only the statements resolved in which a name may find something else", async (_, app, count) => {
  expect(await comparedIn(app)).toBe(count);
});

test("a name that joins an import's list leaves the others alone", async () => {
  const app = "-import camera : record;\n+import camera : record, focus;\nvoid f() { record(1); }";
  const { statistics } = await checkChange(`--- camera.d\nvoid record(int) {}\nvoid focus() {}\n--- app.d\n${app}`);
  expect(statistics.comparedSites).toBe(0);
});

function checkNewName(uses: number, more = "") {
  const users = Array.from({ length: uses }, (_, index) => `bool test${index}(int[] items) { return items.empty; }`);
  return checkChange(`--- traits.d
module traits;
+struct Drained {}
+bool empty(Drained) { return true; }
+bool empty(long) { return true; }
--- ranges.d
module ranges;
bool empty(T)(T) { return false; }
--- app.d
module app;
import traits, ranges;
${users.join("\n")}
${more}`);
}

test("a use that a new name takes is found behind any number of others", async () => {
  const { findings, notAnalysed } = await checkNewName(
    200,
    "bool last() {\n    import traits;\n    return empty(1L);\n}",
  );
  expect(findings).toMatchObject([{ confidence: "certain", effect: "rebound", after: { symbol: "traits.empty" } }]);
  expect(notAnalysed).toEqual([]);
});

test.each([
  ["that nothing had before", "pause", false],
  ["that an import has too", "wait", true],
])("a new name %s: are the users of a template with a mixin resolved?", async (_, name, isResolved) => {
  const { statistics } = await checkChange(`--- clock.d
module clock;
void wait(long micros) {}
--- timer.d
module timer;
+void ${name}(string until) {}
--- app.d
import clock, timer;
void run(string code)() { mixin(code); }
void main() { run!("wa" ~ "it(1);")(); }`);
  expect(statistics.comparedSites > 0).toBe(isResolved);
});

test("a template that recurs under a condition on its unknown arguments ends at once", async () => {
  const { statistics } = await checkChange(
    `--- app.d
template lastOf(T...) {
    template from(int at) { static if (at < T.length) enum from = from!(at + 1); else enum from = at; }
    enum lastOf = from!0;
}
+void added() {}`,
    { exhaustive: true },
  );
  expect(statistics.evaluatedExpressions).toBeLessThan(1000);
});

test("a changed type that is handed to a template of the embedded index is listed as not analysed", async () => {
  const { notAnalysed } = await checkChange(
    `--- app.d
import std.format : format;
struct Point {
    int x;
+   string toString() const { return "a point"; }
}
string describe(Point point) { return format("%s", point); }`,
    { stdlib: "embedded" },
  );
  expect(notAnalysed).toMatchObject([{ path: "app.d", reason: expect.stringMatching(/^line 6 .*embedded index/) }]);
});
