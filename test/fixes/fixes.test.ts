import { describe, expect, test } from "vitest";
import { checkChange, checkFiles, sidesOf } from "../analysis/support.js";

const libraries = `--- audit.d
void record(string text) {}
--- camera.d
void record(string file) {}
void focus() {}
void zoom() {}
enum lenses = 2;
--- light.d
void flash() {}
`;

/** The edited lines, after checking that the fixed tree is clean against base. */
async function fixedLines(app: string) {
  const { base, head } = sidesOf(`${libraries}--- app.d\n${app}`);
  const { findings } = await checkFiles(base, head);
  expect(findings).not.toEqual([]);
  const edits = findings[0].fix?.edits;
  if (!edits) return undefined;
  const lines = head.get("app.d").split("\n");
  for (const { line, original, replacement } of edits) {
    expect(lines[line - 1]).toBe(original);
    lines[line - 1] = replacement;
  }
  expect((await checkFiles(base, new Map(head).set("app.d", lines.join("\n")))).findings).toEqual([]);
  return edits.map((edit) => edit.replacement.trim());
}

const shoot = (...statements: string[]) =>
  `import audit;\nvoid shoot() {\n${statements.join("\n")}\n    record("a");\n}`;

test("a selective import lists exactly the names that the scope uses", async () => {
  expect(await fixedLines(shoot("+import camera;", "+focus();", "+int n = lenses;"))).toEqual([
    "import camera : focus, lenses;",
  ]);
});

test("it includes a name that only another platform uses", async () => {
  expect(await fixedLines(shoot("+import camera;", "+focus();", "+version (Windows) zoom();"))).toEqual([
    "import camera : focus, zoom;",
  ]);
});

test("a module in the middle of an import gets a statement of its own", async () => {
  expect(await fixedLines(shoot("+import camera, light;", "+focus(); flash();"))).toEqual([
    "import camera : focus; import light;",
  ]);
});

test.each([
  ["uses the module's name", "+camera.focus(); zoom();"],
  ["means the same name from the import", '+record("take1.mov");'],
  ["has code that no configuration compiles", "+focus(); version (FreeBSD) zoom();"],
])("the call is qualified instead when the scope %s", async (_, statement) => {
  const { base, head } = sidesOf(`${libraries}--- app.d\n${shoot("+import camera;", statement)}`);
  const { findings } = await checkFiles(base, head);
  expect(findings.find(({ rule }) => rule === "local-import").fix.edits).toMatchObject([
    { replacement: '    .record("a");' },
  ]);
});

test("a hidden import is reached by its module's name", async () => {
  expect(await fixedLines(`+void record(string name) {}\n${shoot()}`)).toEqual(['audit.record("a");']);
});

test("a UFCS call keeps its arguments", async () => {
  const app =
    "struct Box {\n+    void fill(int n) {}\n}\nvoid fill(Box b, int n) {}\nvoid use(Box[] all) { all[0].fill(2); }";
  expect(await fixedLines(app)).toEqual(["void use(Box[] all) { .fill(all[0], 2); }"]);
});

test("a selective import gives no module name to qualify with", async () => {
  const local =
    "struct Tag {\n    string text; alias text this;\n+    void record() {}\n}\nvoid use(Tag tag) {\n    import audit : record;\n    tag.record();\n}";
  expect(await fixedLines(local)).toEqual(["record(tag);"]);
  const hidden =
    'void use() {\n    import audit : record;\n    {\n+        void record(string name) {}\n        record("a");\n    }\n}';
  expect(await fixedLines(hidden)).toBeUndefined();
});

test("an argument is converted for the old overload, and the change's own call is left alone", async () => {
  const app =
    "void wait(long micros) {}\n+void wait(int seconds) {}\n+void nap() { wait(9); }\nvoid pause() { wait(3); }";
  expect(await fixedLines(app)).toEqual(["void pause() { wait(long(3)); }"]);
});

test("a receiver is converted too, and an argument that fits is not", async () => {
  const app = `real scale(real x, int n) { return x; }
+double scale(double x, int n) { return x; }
real use(double[] all) { return all[0].scale(2); }`;
  expect(await fixedLines(app)).toEqual(["real use(double[] all) { return real(all[0]).scale(2); }"]);
});

test("nothing is converted in a template, whose other instances pass other types", async () => {
  const app =
    "void put(double n) {}\n+void put(int n) {}\nvoid all(T)(T value) { put(value); }\nvoid use() { all(1); }";
  expect(await fixedLines(app)).toBeUndefined();
});

test("no argument is cast to a type that is not a number", async () => {
  const app = "class A {}\nclass B : A {}\nvoid add(A a) {}\n+void add(B b) {}\nvoid use(B b) { add(b); }";
  expect(await fixedLines(app)).toBeUndefined();
});

test("a touched call is not cemented into the import's list", async () => {
  const app = `import audit;
-void shoot(string t) {
+void shoot(string title) {
+    import camera;
+    focus();
-    record(t);
+    record(title);
}`;
  expect(await fixedLines(app)).toEqual(["import camera : focus;"]);
});

test.each([
  ["the function", "-void flush() {}\n+deprecated void flush() {}"],
  ["a block around it", "+deprecated {\nvoid flush() {}\n+}"],
])("no caller is sent back when %s is deprecated", async (_, old) => {
  expect(
    await fixedLines(`${old}\nstruct Log {\n+    void flush() {}\n    void close() { flush(); }\n}`),
  ).toBeUndefined();
});

describe("a selective import that hides the module's own wrapper", () => {
  const wrapper = "void record(string text) { static import camera; camera.record(text); }\n";

  test("loses the name if nothing else uses it", async () => {
    const app = `${wrapper}void shoot() {\n+    import camera : focus, record;\n+    focus();\n    record("a");\n}`;
    expect(await fixedLines(app)).toEqual(["import camera : focus;"]);
  });

  test("goes if that is its only name", async () => {
    const app = '+import camera : record;\nvoid record(const(char)[] text) {}\nvoid shoot() { record("a"); }';
    expect(await fixedLines(app)).toEqual([""]);
  });

  test("is passed by if a new call does", async () => {
    const app = `${wrapper}void shoot() {\n+    import camera : record;\n    "a".record();\n+    if (true) { record("b"); }\n}`;
    expect(await fixedLines(app)).toEqual(['.record("a");']);
  });
});

test("a hazard gets both choices and no fix", async () => {
  const app = 'import audit;\nvoid shoot() {\n    import camera;\n+    record("a");\n}';
  const [hazard] = (await checkChange(`${libraries}--- app.d\n${app}`)).findings;
  expect(hazard.fix).toBeUndefined();
  expect(hazard.choices).toEqual([
    { symbol: "camera.record", source: '    camera.record("a");' },
    { symbol: "audit.record", source: '    audit.record("a");' },
  ]);
});

test.each([
  [100, 100],
  [101, 1],
])("of %i findings of one cause, %i carry the fix and the others point to it", async (calls, carriers) => {
  const app = `void flush() {}\nstruct Log {\n+void flush() {}\nvoid close() {\n${"flush();\n".repeat(calls)}}\n}`;
  const { findings } = await checkChange(`--- app.d\n${app}`);
  expect(findings.filter(({ fix }) => fix?.edits.length === calls)).toEqual(findings.slice(0, carriers));
  const pointers = findings.slice(carriers).map(({ fixAt }) => fixAt);
  expect(pointers).toEqual(Array(calls - carriers).fill({ path: "app.d", line: 5, column: 1 }));
});

test("a template's call is not qualified when other instances mean the member", async () => {
  const app = `struct Box {
+    int size() { return 1; }
}
struct Bag { int size() { return 2; } }
int size(Box b) { return 3; }
int measure(T)(T value) { return value.size; }
int use() { return measure(Box()) + measure(Bag()); }`;
  expect(await fixedLines(app)).toBeUndefined();
});

test("a constructor's argument is converted", async () => {
  expect(
    await fixedLines("class T {\n    this(long a) {}\n+    this(int a) {}\n}\nT make() { return new T(1); }"),
  ).toEqual(["T make() { return new T(long(1)); }"]);
});

test("fixes can be switched off", async () => {
  const { findings } = await checkChange(`${libraries}--- app.d\n${shoot("+import camera;", "+focus();")}`, {
    fixes: false,
  });
  expect(findings.map((finding) => finding.fix)).toEqual([undefined]);
});

test.each([
  ["an object's method through the object", "", "this.split(2);"],
  ["a static method through its type, as there may be no object", "static:", "Path.split(2);"],
])("a nested function that hides a member is passed by: %s", async (_, label, fixed) => {
  const app = `struct Path {\n${label}\nvoid split(int n) {}\nvoid use() {\n+void split(int n) {}\nsplit(2);\n}\n}`;
  expect(await fixedLines(app)).toEqual([fixed]);
});
