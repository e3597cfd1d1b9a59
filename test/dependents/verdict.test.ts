import { describe, expect, it } from "vitest";
import { checkUser } from "./support.js";

/** A library before and after a change, written with `+` and `-` before its lines. */
function library(change: string) {
  return ["+", "-"].map((other) => ({
    "dub.sdl": 'name "shapes"',
    "source/shapes.d": `module shapes;\n${change}`
      .split("\n")
      .filter((line) => !line.startsWith(other))
      .map((line) => line.replace(/^[+-]/, ""))
      .join("\n"),
  }));
}

async function found(change: string, code: string) {
  const files = { "dub.sdl": 'name "app"\ndependency "shapes" version="*"', "source/app.d": `import shapes;\n${code}` };
  return (await checkUser(files, library(change))).findings;
}

describe("in a dependent, built-in-replaced", () => {
  it.each([
    ["warning", "class A {\n+T opCast(T)() { return null; }\n}\nclass B : A {}", "B use(A a) { return cast(B) a; }"],
    ["warning", "struct P {\nint x;\n+this(int y) {}\n}", "P use() { return P(1); }"],
    ["notice", "class C {\n+this() {}\n}", "C use() { return new C; }"],
    ["notice", "struct P {\n+bool opEquals(P) { return true; }\n}", "bool use(P p) { return p == p; }"],
  ])("is a %s for %j", async (severity, change, code) => {
    expect(await found(change, code)).toMatchObject([{ rule: "built-in-replaced", severity }]);
  });
});

it("a library that looks for another hook first takes its dependent's call, and its line is to blame", async () => {
  const findings = await found(
    `void helper() {}
void encode(T)(T value) {
+    helper();
+    static if (is(typeof(value.toBytes))) value.toBytes; else
    value.toText;
}`,
    "struct Id { void toText() {} void toBytes() {} }\nvoid use(Id id) { encode(id); }",
  );
  expect(findings).toMatchObject([
    {
      rule: "generic-hook",
      before: { symbol: "app.Id.toText" },
      after: { symbol: "app.Id.toBytes" },
      through: [{ symbol: "shapes.encode" }],
      cause: { path: "source/shapes.d" },
    },
  ]);
});

it("a library's instances that have no end leave the call not analysed", async () => {
  const change = "struct Wrap(T) { T inner; }\nvoid encode(T)(T value) {\n+int unused;\nencode(Wrap!T(value));\n}";
  const files = {
    "dub.sdl": 'name "app"\ndependency "shapes" version="*"',
    "source/app.d": "import shapes;\nstruct Id {}\nvoid use(Id id) { encode(id); }",
  };
  const { notAnalysed } = await checkUser(files, library(change));
  expect(notAnalysed).toMatchObject([{ reason: expect.stringContaining("could not be followed to its end") }]);
});
