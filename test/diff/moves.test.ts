import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

const libraries = "--- audit.d\nvoid record(string text) {}\n--- camera.d\nvoid record(string file) {}\n";

async function sites(change: string) {
  const { findings } = await checkChange(libraries + change);
  return findings.map(({ rule, site }) => `${rule} ${site.path}:${site.line}`);
}

test("a call keeps its identity when it is rewrapped and its statement is edited", async () => {
  expect(
    await sites(`--- app.d
import audit;
void shoot(bool loud) {
+    import camera;
-    record("shot taken");
+    if (loud) record(
+        "shot taken",
+    );
}`),
  ).toEqual(["local-import app.d:4"]);
});

test("a call that moves below an import is the same call", async () => {
  expect(
    await sites(`--- app.d
import audit;
void shoot() {
-    record("shot taken");
    import camera;
+    record("shot taken");
}`),
  ).toEqual(["local-import app.d:4"]);
});

test("a call that moves into a block with an import is the same call", async () => {
  expect(
    await sites(`--- app.d
import audit;
void shoot(bool loud) {
    if (loud) {
        import camera;
+        record("a");
    }
-    record("a");
}`),
  ).toEqual(["local-import app.d:5"]);
});

test("a copy of a call in a new block is a new call", async () => {
  expect(
    await sites(`--- app.d
import audit;
void shoot(bool loud) {
+    if (loud) {
+        import camera : record;
+        record("a");
+    }
    record("a");
}`),
  ).toEqual([]);
});

test("a statement is followed into another function", async () => {
  expect(
    await sites(`--- app.d
import audit;
void shoot() {
-    record("shot taken");
}
struct Crew {
    void record(string name) {}
    void finish() {
+        record("shot taken");
    }
}`),
  ).toEqual(["inner-declaration app.d:7"]);
});

test("a function is followed into another file", async () => {
  expect(
    await sites(`--- app.d
import audit;
-void shoot() { record("a"); }
--- crew.d
import audit;
void record(string name) {}
+void shoot() { record("a"); }`),
  ).toEqual(["inner-declaration crew.d:3"]);
});

test("a renamed function keeps its calls", async () => {
  expect(
    await sites(`--- app.d
import audit;
+void record(string name) {}
-void shoot(string scene, int take) {
+void film(string scene, int take) {
    if (take > 1) record(scene);
}`),
  ).toEqual(["inner-declaration app.d:4"]);
});

test("a renamed and edited file keeps its calls", async () => {
  expect(
    await sites(`--- old.d
-module old;
-import audit;
-void shoot() { record("a"); }
--- fresh.d
+module fresh;
+import audit;
+void record(string name) {}
+void shoot() { record("a"); }`),
  ).toEqual(["inner-declaration fresh.d:4"]);
});

test("a function that leaves its module loses the private members there", async () => {
  expect(
    await sites(`--- box.d
import audit;
struct Box { private void record() {} string name; alias name this; }
-void label(Box crate) { crate.record(); }
--- crew.d
import box, audit;
+void label(Box crate) { crate.record(); }`),
  ).toEqual(["uncovered crew.d:2"]);
});
