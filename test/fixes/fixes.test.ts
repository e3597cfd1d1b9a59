import { expect, test } from "vitest";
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
  expect(await fixedLines(hidden)).toEqual(["void newRecord(string name) {}"]);
});

test("a rename takes along the calls that were written for the newcomer", async () => {
  const app =
    "void wait(long micros) {}\n+void wait(int seconds) {}\n+void nap() { wait(9); }\nvoid pause() { wait(3); }";
  expect(await fixedLines(app)).toEqual(["void newWait(int seconds) {}", "void nap() { newWait(9); }"]);
});

test("a template's call is not qualified when other instances mean the member", async () => {
  const app = `struct Box {
+    int size() { return 1; }
}
struct Bag { int size() { return 2; } }
int size(Box b) { return 3; }
int measure(T)(T value) { return value.size; }
int use() { return measure(Box()) + measure(Bag()); }`;
  expect(await fixedLines(app)).toEqual(["int newSize() { return 1; }"]);
});

test("a constructor has no fix", async () => {
  expect(
    await fixedLines("class T {\n    this(long a) {}\n+    this(int a) {}\n}\nT make() { return new T(1); }"),
  ).toBeUndefined();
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
