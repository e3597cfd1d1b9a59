import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/reporters/format.js";
import { checkChange } from "./support.js";

async function outcome(declaration: string, call = "    void close() { flush(); }") {
  const { findings, accepted } = await checkChange(`--- app.d
void flush() {}
struct Writer {
${declaration}
${call}
    void abort() { flush(); }
}`);
  return { reported: findings.length, accepted: accepted.length };
}

test.each([
  ["on the line to blame", "+    void flush() {} // bindwatch: accept"],
  ["above it", "+    // bindwatch: accept\n+    void flush() {}"],
  ["with a reason, above other comments", "+    // bindwatch: accept, meant\n+    /// Flushes.\n+    void flush() {}"],
  ["in a block comment", "+    void flush() {} /* bindwatch: accept */"],
])("a marker %s accepts every call", async (_, declaration) => {
  expect(await outcome(declaration)).toEqual({ reported: 0, accepted: 2 });
});

test.each([
  ["at the end of the line above", "+    int x; // bindwatch: accept\n+    void flush() {}"],
  ["above another declaration", "+    // bindwatch: accept\n+    int x;\n+    void flush() {}"],
  ["in a string", '+    void flush() { auto s = "// bindwatch: accept"; }'],
  ["with another word", "+    void flush() {} // bindwatch: acceptable"],
])("a marker %s accepts nothing", async (_, declaration) => {
  expect(await outcome(declaration)).toEqual({ reported: 2, accepted: 0 });
});

test("a marker at one call accepts only that call", async () => {
  const call = "+    // bindwatch: accept\n    void close() { flush(); }";
  expect(await outcome("+    void flush() {}", call)).toEqual({ reported: 1, accepted: 1 });
});

test.each([
  ["in its place", "", "+// bindwatch: accept\n", 0],
  ["elsewhere", "+// bindwatch: accept\n", "", 1],
])("a marker for a removed line, %s", async (_, top, inPlace, reported) => {
  const { findings } = await checkChange(`--- app.d
${top}void wait(long micros) {}
-void wait(int seconds) {}
${inPlace}void pause() { wait(3); }`);
  expect(findings).toHaveLength(reported);
});

test("a marker on a recipe's line accepts what the setting does", async () => {
  const { findings, accepted } = await checkChange(`--- dub.sdl
name "app"
+versions "Fast" // bindwatch: accept
--- source/app.d
void wait(long micros) {}
version (Fast) void wait(int seconds) {}
void pause() { wait(3); }`);
  expect([findings.length, accepted.length]).toEqual([0, 1]);
});

describe("a marker that base has already", () => {
  const newcomer = "+    void flush() {}";

  test.each([
    ["on the call's line", newcomer, "    void close() { flush(); } // bindwatch: accept"],
    ["above the call", newcomer, "    // bindwatch: accept\n    void close() { flush(); }"],
    ["above the place of the new declaration", `    // bindwatch: accept\n${newcomer}`, undefined],
    [
      "on a line that is edited",
      newcomer,
      "-    void close() { flush(); } // bindwatch: accept\n+    void close() nothrow { flush(); }   //  bindwatch: accept",
    ],
  ])("accepts no new cause %s", async (_, declaration, call) => {
    expect(await outcome(declaration, call)).toEqual({ reported: 2, accepted: 0 });
  });

  test.each([
    ["its text is edited", "-    // bindwatch: accept\n+    // bindwatch: accept, the method too"],
    ["a second is put beside it", "    // bindwatch: accept\n+    // bindwatch: accept"],
  ])("is renewed when %s", async (_, marker) => {
    expect(await outcome(newcomer, `${marker}\n    void close() { flush(); }`)).toEqual({ reported: 1, accepted: 1 });
  });

  test("does not make a new one elsewhere look old", async () => {
    const call = "    void close() { flush(); }\n-    int unused; // bindwatch: accept\n+    int unused;";
    expect(await outcome(`${newcomer} // bindwatch: accept`, call)).toEqual({ reported: 0, accepted: 2 });
  });

  test("stays old in a file that the change leaves alone or renames, and the report says how to renew it", async () => {
    const library = "--- clock.d\nvoid wait(long micros) {}\n+void wait(int seconds) {}\n";
    const user = ["module app;", "import clock;", "void pause() { wait(3); } // bindwatch: accept"];
    const file = (name, mark) => `--- ${name}\n${user.map((line) => mark + line).join("\n")}\n`;
    for (const files of [file("app.d", ""), file("app.d", "-") + file("main.d", "+")]) {
      const report = await checkChange(library + files);
      expect(report.findings).toMatchObject([{ staleMarker: true }]);
      expect(formatReport(report, "markdown")).toContain("edit its text");
    }
  });

  test("accepts no new setting on a recipe's line", async () => {
    const { findings } = await checkChange(`--- dub.sdl
name "app"
-versions "Old" // bindwatch: accept
+versions "Old" "Fast" // bindwatch: accept
--- source/app.d
void wait(long micros) {}
version (Fast) void wait(int seconds) {}
void pause() { wait(3); }`);
    expect(findings).toMatchObject([{ staleMarker: true }]);
  });
});

test("no marker is suggested in a JSON file", async () => {
  const report = await checkChange(`--- dub.json
{ "name": "app",
+  "versions": ["Fast"],
  "license": "MIT" }
--- source/app.d
void wait(long micros) {}
version (Fast) void wait(int seconds) {}
void pause() { wait(3); }`);
  expect(formatReport(report, "text")).toContain("put `// bindwatch: accept` at each call.");
});
