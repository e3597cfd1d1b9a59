import { describe, expect, it } from "vitest";
import { isMarkedTarget } from "../../tools/cases/case.js";
import { parseCases } from "../../tools/cases/parse.js";
import { faultsOf } from "../../tools/cases/score.js";

const [example] = parseCases(`=== sample rebound was=std.stdio.write version=Studio rule=inner-declaration run
# Two lines
# of description.
--- app.d
module app;

+void write(string text) {} //@now
-import std.file;
void use() { write("x"); } //@call
--- added.d
+module added;
`);

describe("parseCases", () => {
  it("reads the header", () => {
    expect(example).toMatchObject({
      name: "sample",
      expectation: "rebound",
      description: "Two lines of description.",
      rule: "inner-declaration",
      versions: ["Studio"],
    });
    expect(example.words.has("run")).toBe(true);
  });

  it("splits the sides and takes the marks out", () => {
    expect([...example.base.files]).toEqual([["app.d", 'module app;\nimport std.file;\nvoid use() { write("x"); }\n']]);
    expect([...example.head.files.keys()]).toEqual(["app.d", "added.d"]);
    expect(example.head.marks).toEqual({
      call: [{ path: "app.d", line: 3 }],
      was: [],
      now: [{ path: "app.d", line: 2 }],
    });
  });

  it.each([
    ["=== a maybe\n--- a.d\n", /expectation/],
    ["=== a quiet rule=nonsense\n--- a.d\n", /no rule/],
    ["=== a quiet\n", /no files/],
  ])("refuses %j", (text, message) => {
    expect(() => parseCases(text)).toThrow(message);
  });

  it("finds a library target by module and name", () => {
    expect(isMarkedTarget(example, "was", { path: "<std>/std/stdio.d", line: 9, name: "write" })).toBe(true);
    expect(isMarkedTarget(example, "was", { path: "<std>/std/file.d", line: 9, name: "write" })).toBe(false);
  });
});

describe("faultsOf", () => {
  const right = {
    rule: "inner-declaration",
    effect: "rebound",
    confidence: "certain",
    site: { path: "app.d", line: 3 },
    before: { symbol: "std.stdio.write", path: "<std>/std/stdio.d", line: 9 },
    after: { symbol: "app.write", path: "app.d", line: 2 },
  };

  it("accepts the expected finding, and misses its absence", () => {
    expect(faultsOf(example, [right])).toEqual([]);
    expect(faultsOf(example, [])).toEqual(["missed app.d:3"]);
  });

  it.each([
    [{ confidence: "possible" }, /only possible/],
    [{ rule: "uncovered" }, /rule uncovered/],
    [{ effect: "broken" }, /false alarm/],
    [{ site: { path: "app.d", line: 1 } }, /false alarm/],
    [{ after: { ...right.after, line: 1 } }, /wrong new target/],
    [{ before: right.after }, /wrong old target/],
  ])("refuses a finding with %j", (change, message) => {
    expect(faultsOf(example, [{ ...right, ...change }])[0]).toMatch(message);
  });
});
