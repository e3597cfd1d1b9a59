import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

function times(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

async function expectOnly(change: string, finding: object) {
  const { findings, notAnalysed } = await checkChange(change, { fixes: false });
  expect(findings).toMatchObject([{ confidence: "certain", effect: "rebound", ...finding }]);
  expect(notAnalysed).toEqual([]);
}

const gauge = `--- gauge.d
module gauge;
void show(T)(T reading) {}
+void show(short reading) {}`;

test("the instance that matters comes after 100 others", () =>
  expectOnly(
    `${gauge}
--- app.d
import gauge;
void panel(T)(T reading) { show(reading); }
struct Unit(int id) {}
void main() {
${times(120, (id) => `    panel(Unit!${id}());`)}
    panel(short(1));
}`,
    { site: { path: "app.d", line: 2 }, before: { line: 2 }, after: { line: 3 } },
  ));

test("10,000 other uses of the name come first", () =>
  expectOnly(
    `${gauge}
--- app.d
import gauge;
${times(500, (id) => `void panel${id}(string label) { ${"show(label); ".repeat(20)}}`)}
void last(short reading) { show(reading); }`,
    { site: { path: "app.d", line: 502 }, before: { line: 2 }, after: { line: 3 } },
  ));

test("the name has 500 overloads", () =>
  expectOnly(
    `--- gauge.d
module gauge;
${times(500, (id) => `struct Unit${id} {} void show(Unit${id} reading) {}`)}
void show(long reading) {}
+void show(int reading) {}
--- app.d
import gauge;
void main() {
    show(Unit499());
    show(1);
}`,
    { site: { path: "app.d", line: 4 }, before: { line: 502 }, after: { line: 503 } },
  ));

test("the hijack exists only on Windows in the second configuration", () =>
  expectOnly(
    `--- dub.json
{ "name": "gauge", "configurations": [{ "name": "plain" }, { "name": "fancy", "versions": ["Fancy"] }] }
--- source/gauge.d
module gauge;
void show(long reading) {}
+version (Windows) version (Fancy) void show(int reading) {}
--- source/panel.d
module panel;
import gauge;
void draw() { show(1); }`,
    {
      site: { path: "source/panel.d", line: 3 },
      configurations: expect.toSatisfy(
        (names) => names.length > 0 && names.every((it) => /windows/i.test(it) && it.includes("fancy")),
      ),
    },
  ));
