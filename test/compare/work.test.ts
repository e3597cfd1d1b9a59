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
  ["an attribute that no lookup reads", "-void tick(int n) {}\n+void tick(int n) @safe nothrow {}", 0],
  ["a private function", "+private void tick() {}", 0],
  ["a new type's member", "+struct Timer { void wait() {} }", 0],
  ["a new overload", "+void wait(string until) {}", 1],
])("%s has only the sites that it can reach resolved", async (_, library, count) => {
  expect(await compared(library)).toBe(count);
});

test("a body that did not change and matters to no site is not parsed", async () => {
  const { notAnalysed } = await checkChange("--- app.d\nvoid old() { int x = = 1; }\nvoid edited() {\n+    return;\n}");
  expect(notAnalysed).toEqual([]);
});
