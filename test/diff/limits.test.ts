import { expect, test } from "vitest";
import { checkChange, summarise } from "../analysis/support.js";

const check = (change: string) => checkChange(change, { fixes: false });

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const hijack = "void flush(int n) {}\nstruct Log {\n+void flush(int n) {}\n";

test("a statement that is copied to new places only gives possible findings", async () => {
  const { findings } = await check(`--- app.d
${hijack}void close(bool isLast) {
-    flush(1);
+    if (isLast) {
+        flush(1);
+    } else {
+        flush(1);
+    }
}
}`);
  const copy = { confidence: "possible", unknown: expect.stringContaining("copied") };
  expect(findings).toMatchObject([copy, copy]);
});

test("an edited call whose types are not known gives a possible finding", async () => {
  const { findings } = await check(`--- app.d
${hijack}-void close(T)(T v) { flush(v); }
+void close(T)(T value) { flush(value); }
}`);
  expect(findings).toMatchObject([{ confidence: "possible", unknown: expect.stringContaining("edited") }]);
});

test("a rename in 2,000 calls of one function loses none of them", async () => {
  const calls = (mark: string, name: string) =>
    `${mark}void close(int ${name}) {\n${lines(2000, (at) => `${mark}flush(${name} + ${at});`)}`;
  const report = await check(`--- app.d\n${hijack}${calls("-", "n")}\n${calls("+", "count")}\n}\n}`, {
    fixes: false,
  });
  expect(report.findings.filter(({ confidence }) => confidence === "certain")).toHaveLength(2000);
  expect(report.notAnalysed).toEqual([]);
});

test("statements that differ too much to align are listed as not analysed", async () => {
  const before = lines(700, () => "-flush(a + b * c);");
  const after = lines(700, () => "+flush((c * b) + (a - 1) + a);");
  const report = await check(`--- app.d\n${hijack}void close(int a, int b, int c) {\n${before}\n${after}\n}\n}`);
  expect(report.notAnalysed).toEqual([{ path: "app.d", reason: expect.stringContaining("which old call it is") }]);
});

const tests = (mark: string, word: string, order: (at: number) => number) =>
  lines(
    600,
    (at) =>
      `${mark}unittest { int ${word}, v${order(at)}a, v${order(at)}b, v${order(at)}c; flush(${word} + v${order(at)}a + v${order(at)}b + v${order(at)}c); }`,
  );
const overloads = "void flush(long n) {}\n+void flush(int n) {}\n";

test("600 edited unit tests are still paired while they keep their order", async () => {
  const change = `--- app.d\n${overloads}${tests("-", "one", (at) => at)}\n${tests("+", "two", (at) => at)}`;
  expect(summarise(await check(change))).toHaveLength(600);
});

test("those that the shortened search cannot pair are listed as not analysed", async () => {
  const change = `--- app.d\n${overloads}${tests("-", "one", (at) => at)}\n${tests("+", "two", (at) => 599 - at)}`;
  const { notAnalysed } = await check(change);
  expect(notAnalysed).toEqual([{ path: "app.d", reason: expect.stringContaining("which old call it is") }]);
});

test("a call among 600 overloads is followed", async () => {
  const many = lines(600, (at) => `struct S${at} {}\nvoid flush(S${at} s) {}`);
  const report = await check(`--- app.d\n${many}\n${overloads}void use() { flush(1); }`);
  expect(report.findings).toMatchObject([{ rule: "better-overload", confidence: "certain" }]);
});
