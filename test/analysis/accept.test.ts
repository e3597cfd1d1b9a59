import { expect, test } from "vitest";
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
  const call = "    void close() { flush(); } // bindwatch: accept";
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
