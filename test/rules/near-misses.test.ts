import { describe, expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

const libraries = `--- audit.d
void record(string text) {}
--- camera.d
void record(string file) {}
--- meter.d
void record(int level) {}
--- relay.d
public import audit;
`;

async function found(app: string) {
  const { findings } = await checkChange(`${libraries}--- app.d\n${app}`);
  return findings.map(({ rule, severity, forwards }) => `${rule} ${severity}${forwards ? " forwards" : ""}`);
}

describe("local-import-hazard", () => {
  const newCall = (outer: string, inner: string) => `${outer}\nvoid shoot() {\n    ${inner}\n+    record("a");\n}`;

  test("is a new call that two imports match", async () => {
    expect(await found(newCall("import audit;", "import camera;"))).toEqual(["local-import-hazard warning"]);
  });

  test("is also a call in a new method, under its aggregate's import", async () => {
    const app = 'import audit;\nstruct Crew {\n    import camera;\n+    void shoot() { record("a"); }\n}';
    expect(await found(app)).toEqual(["local-import-hazard warning"]);
  });

  test.each([
    ["the local import is selective", "import audit;", "import camera : record;"],
    ["the outer function does not match", "import meter;", "import camera;"],
    ["both imports lead to one function", "import audit;", "import relay;"],
    ["there is no outer import", "", "import camera;"],
  ])("is not found when %s", async (_, outer, inner) => {
    expect(await found(newCall(outer, inner))).toEqual([]);
  });

  test("is not found for an old call whose argument is edited", async () => {
    expect(
      await found('import audit;\nvoid shoot() {\n    import camera;\n-    record("a");\n+    record("b");\n}'),
    ).toEqual([]);
  });
});

describe("accidental-override", () => {
  const classes = (base: string, derived: string) =>
    `class Widget {\n${base}\n}\nclass Panel : Widget {\n${derived}\n}`;

  test.each([
    ["the signatures differ", "+void draw(int layer) {}", "void draw() {}"],
    ["the method is marked along with it", "+void draw() {}", "-void draw() {}\n+override void draw() {}"],
    ["the method is the new one", "void draw() {}", "+void draw() {}"],
    ["the method only lost its keyword", "void draw() {}", "-override void draw() {}\n+void draw() {}"],
  ])("is not found when %s", async (_, base, derived) => {
    expect(await found(classes(base, derived))).toEqual([]);
  });
});

describe("uncovered", () => {
  test("is a notice when only an override goes", async () => {
    const app = "class A { void f() {} }\nclass B : A {\n-    override void f() {}\n}\nvoid use(B b) { b.f(); }";
    expect(await found(app)).toEqual(["uncovered notice"]);
  });

  test("is not found when the author names the replacement", async () => {
    const app = 'import audit;\n-void record(string text) {}\n+import audit : record;\nvoid use() { record("a"); }';
    expect(await found(app)).toEqual([]);
  });

  test("is not found when the other overload was widened to take over", async () => {
    const app =
      "-void put(int n) {}\n-void put(int n, bool flush) {}\n+void put(int n, bool flush = false) {}\nvoid use() { put(1); }";
    expect(await found(app)).toEqual([]);
  });
});

describe("a new target that forwards", () => {
  const method = (body: string) =>
    `import audit;\nstruct Crew {\n+    void record(string text) { ${body} }\n    void shoot() { record("a"); }\n}`;

  test.each([".record(text);", "audit.record(text);", "return .record(text);"])(
    "with `%s` is a notice",
    async (body) => {
      expect(await found(method(body))).toEqual(["inner-declaration notice forwards"]);
    },
  );

  test.each([
    '.record("b");',
    ".record(text); .record(text);",
    "record(text);",
    "import camera : record; record(text);",
  ])("is not one that does `%s`", async (body) =>
    expect(await found(method(body))).toEqual(["inner-declaration error"]),
  );
});
