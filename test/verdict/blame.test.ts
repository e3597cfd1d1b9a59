import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

async function blamed(camera: string, app = 'import audit;\nvoid shoot() {\n    import camera;\n    record("a");\n}') {
  const { findings } = await checkChange(
    `--- audit.d\nvoid record(string text) {}\n--- tape.d\nvoid record(string file) {}\n--- camera.d\nvoid focus() {}\n${camera}\n--- app.d\n${app}`,
  );
  return findings.map(({ cause }) => `${cause.path} ${cause.side === "head" ? "+" : "-"}${cause.source.trim()}`);
}

const record = "void record(string file) {}";

test.each([
  ["the new declaration", `+${record}`, `+${record}`],
  ["a changed label", `-private:\n+public:\n${record}`, "+public:"],
  ["a removed label", `-private:\nint x;\n${record}`, "-private:"],
  ["an import made public", "-import tape;\n+public import tape;", "+public import tape;"],
  ["a changed condition", `-version (none)\n+version (all)\n    ${record}`, "+version (all)"],
  [
    "the constant that a condition reads",
    `-enum on = false;\n+enum on = true;\nstatic if (on) ${record}`,
    "+enum on = true;",
  ],
  ["a version that the module sets", `+version = Tape;\nversion (Tape) ${record}`, "+version = Tape;"],
])("%s is to blame", async (_, camera, line) => {
  expect(await blamed(camera)).toEqual([`camera.d ${line}`]);
});

test("the import at the site comes before the declaration that it brings", async () => {
  const app = 'import audit;\nvoid shoot() {\n+    import camera;\n    record("a");\n}';
  expect(await blamed(`+${record}`, app)).toEqual(["app.d +import camera;"]);
});

test("a removed import that uncovers another is to blame, in base", async () => {
  const app = 'import audit;\nvoid shoot() {\n-    import camera;\n    record("a");\n}';
  expect(await blamed(record, app)).toEqual(["app.d -import camera;"]);
});

test("a new base class is to blame, not its old member", async () => {
  const app = 'import audit, camera;\n-class Crew {\n+class Crew : Camera {\n    void shoot() { record("a"); }\n}';
  expect(await blamed(`class Camera { ${record} }`, app)).toEqual(["app.d +class Crew : Camera {"]);
});
