import { describe, expect, test } from "vitest";
import { checkChange, summarise } from "../analysis/support.js";

describe("a module that code tries to import", () => {
  const app = `--- app.d
module app;
enum hasExtra = is(typeof({ import more.extra; }));
struct Box { static if (hasExtra) void close() {} }
void close(Box) {}
void run(Box box) { box.close(); }`;

  test.each([
    ["arrives", "+", "before the change, module more.extra was not found"],
    ["leaves", "-", "module more.extra was not found"],
  ])("is said to leave the calls that it decides uncompared when it %s", async (_, mark, reason) => {
    const report = await checkChange(`--- more/extra.d\n${mark}module more.extra;\n${app}`);
    expect(report.findings).toEqual([]);
    expect(report.notAnalysed).toEqual([{ path: "app.d", reason: `line 5 could not be compared: ${reason}` }]);
  });

  test("makes a call that it may take a possible finding", async () => {
    const report = await checkChange(`--- fast.d
+module fast;
+void copy(int count) {}
--- slow.d
module slow;
void copy(long count) {}
--- app.d
import slow;
void run() {
    static if (__traits(compiles, { import fast; })) import fast;
    copy(1);
}`);
    expect(summarise(report)).toEqual([expect.stringMatching(/^possible local-import app.d:4 slow.copy -> fast.copy/)]);
  });
});

test("an assignment that may be a field's first gives only a possible finding", async () => {
  const { findings } = await checkChange(`--- app.d
struct Delay {
    this(long ticks) {}
    void opAssign(long ticks) {}
+    void opAssign(int seconds) {}
}
void prepare(ref Delay) {}
class Timer {
    Delay delay;
    this() { prepare(delay); delay = 5; }
}`);
  expect(findings).toMatchObject([{ confidence: "possible", site: { operation: "assignment", line: 9 } }]);
});

describe("a delegate whose attributes are inferred", () => {
  const caller = "void work(int);\nvoid run(int n) { auto task = { work(n); }; start(task, 1); }";

  test.each([
    [
      "a stricter overload",
      "void start(void delegate() task, int size) {}\n+void start(void delegate() nothrow task, int size) {}",
    ],
    ["a narrower template", "void start(T, U)(T task, U size) {}\n+void start(U)(void delegate() task, U size) {}"],
  ])("may go to %s", async (_, overloads) => {
    const { findings } = await checkChange(`--- app.d\n${overloads}\n${caller}`);
    expect(findings).toMatchObject([{ confidence: "possible", site: { name: "start" } }]);
  });

  test("is not said to fall to an overload that it may have had", async () => {
    const overloads =
      "-void start(void delegate() task, int size) {}\nvoid start(void delegate() nothrow task, int size) {}";
    const { findings } = await checkChange(`--- app.d\n${overloads}\n${caller}`);
    expect(findings.filter(({ confidence }) => confidence === "certain")).toEqual([]);
  });
});
