import { describe, expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

async function found(change: string) {
  const { findings } = await checkChange(change, { exhaustive: true });
  return findings.map(({ rule, severity, equivalence }) => [rule, severity, equivalence].filter(Boolean).join(" "));
}

describe("a free function that gives way to a member", () => {
  const app = (body: string) => `--- app.d
struct Crate {
    int[] items;
+    size_t load(int unit) { return items.length; }
}
-size_t load(Crate crate, int unit) { return crate.items.length; }
+deprecated size_t load(Crate crate, int unit) { ${body} }
size_t use(Crate crate) { return crate.load(1); }`;

  test("is a notice if it is left as a forwarder, and no caller is sent back to it", async () => {
    const { findings } = await checkChange(app("return crate.load(unit);"));
    expect(findings).toMatchObject([{ rule: "member-over-ufcs", severity: "notice", equivalence: "old-forwards" }]);
    expect(findings[0].fix).toBeUndefined();
  });

  test.each(["return crate.load(unit) + 1;", "return crate.load(2);"])("is an error if it does `%s`", async (body) => {
    expect(await found(app(body))).toEqual(["member-over-ufcs error"]);
  });
});

describe("an overload that forwards", () => {
  const app = (mark: string, body: string) =>
    `--- app.d\nvoid wait(long micros) {}\n${mark}void wait(int micros) { ${body} }\nvoid use() { wait(3); }`;

  test.each(["wait(cast(long) micros);", "wait(long(micros));"])("with `%s` is a notice", async (body) => {
    expect(await found(app("+", body))).toEqual(["better-overload notice new-forwards"]);
  });

  test("is a notice when it is removed", async () => {
    expect(await found(app("-", "wait(long(micros));"))).toEqual(["uncovered notice old-forwards"]);
  });

  test.each(["wait(cast(uint) micros);", "wait(micros * 1000L);"])("is not one that does `%s`", async (body) => {
    expect(await found(app("+", body))).toEqual(["better-overload warning"]);
  });

  test("may be a constructor", async () => {
    const change = "class T {\nthis(long n) {}\n+this(int n) { this(long(n)); }\n}\nauto use() { return new T(1); }";
    expect(await found(`--- app.d\n${change}`)).toEqual(["better-overload notice new-forwards"]);
  });
});

describe("twins", () => {
  const app = (old: string, twin: string) =>
    `--- app.d\nstruct Box { int n; }\n${old}\n+${twin}\nvoid use(Box box, int k) { peek(box, k); }`;
  const old = "int peek(const Box box, int k) { return box.n + k; }";

  test.each([
    ["`const`", "int peek(Box box, int k) { return box.n + k; }"],
    ["`ref` and layout", "int peek(ref Box box, int k) { return box.n+k; /* same */ }"],
  ])("differ only in %s", async (_, twin) => {
    expect(await found(app(old, twin))).toEqual(["better-overload notice twins"]);
  });

  test.each([
    ["their bodies differ", old, "int peek(Box box, int k) { return box.n - k; }"],
    ["their bodies are empty", "void peek(const Box box, int k) {}", "void peek(Box box, int k) {}"],
    [
      "a parameter's type differs",
      old.replace("int k", "long k").replace("int p", "auto p"),
      "auto peek(const Box box, int k) { return box.n + k; }",
    ],
    ["their results differ", old, "long peek(Box box, int k) { return box.n + k; }"],
  ])("they are not when %s", async (_, first, second) => {
    expect(await found(app(first, second))).toEqual(["better-overload warning"]);
  });
});

test("an operator that moves from its retired method neither fails nor comments", async () => {
  const findings = await found(`--- app.d
struct Sum {
    int n;
    Sum opAdd(Sum other) { return Sum(n + other.n); }
+    Sum opBinary(string op : "+")(Sum other) { return Sum(other.n + n); }
}
Sum use(Sum a, Sum b) { return a + b; }`);
  expect(findings.filter((it) => !it.includes("notice"))).toEqual([]);
});

describe("an overload for a wrapper", () => {
  const app = (attribute: string, wrapper: string, argument: string) => `--- app.d
struct Name { string text; alias text this; }
+${attribute}
void find(${argument === "1" ? "long" : "string"} key) { assert(key); }
+void find(${wrapper} key) {}
void use(Name name) { find(${argument}); }`;

  test("is a notice when the change deprecates the one that converted it", async () => {
    expect(await found(app("deprecated", "Name", "name"))).toEqual(["better-overload notice superseded"]);
  });

  test.each([
    ["the old one stays in use", app("@safe", "Name", "name")],
    ["the argument is a number, which any overload may mean otherwise", app("deprecated", "int", "1")],
  ])("is a warning when %s", async (_, change) => {
    expect(await found(change)).toEqual(["better-overload warning"]);
  });
});
