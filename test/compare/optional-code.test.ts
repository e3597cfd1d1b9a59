import { expect, test } from "vitest";
import { checkChange } from "../analysis/support.js";

function checkMain(body: string, declarations = "") {
  return checkChange(`--- clock.d
module clock;
void pause(long ticks) {}
+void pause(int beats) {}
--- app.d
import clock;
${declarations}
void main() { ${body} }`);
}

test.each([
  ["version (Metronome) pause(2);", "", "version=Metronome"],
  ["debug (Timing) pause(2);", "", "debug=Timing"],
  ["debug pause(2);", "", "debug"],
  ["", "version (Metronome) void tick() { pause(2); }", "version=Metronome"],
  ["tick(2);", "void tick(T)(T n) { version (Metronome) pause(n); }", "version=Metronome"],
  ["version (Audible) pause(2);", "version (Metronome) version = Audible;", "version=Metronome"],
  ["version (Silent) {} else version (Metronome) pause(2);", "", "version=Metronome"],
])("`%s` `%s` is compared with %s", async (body, declarations, flag) => {
  const { findings } = await checkMain(body, declarations);
  expect(findings).toMatchObject([{ confidence: "certain", after: { line: 3 }, onlyWith: [flag] }]);
});

test("a call that every build compiles needs no identifier", async () => {
  const { findings } = await checkMain("pause(1);\nversion (Metronome) pause(2);");
  expect(findings.map(({ onlyWith }) => onlyWith)).toEqual([undefined, ["version=Metronome"]]);
});

test("a polyfill does not speak for the calls outside it", async () => {
  const { findings, notAnalysed } = await checkChange(`--- clock.d
module clock;
void pause(long ticks) {}
+version (OldRuntime) void pause(int beats) {}
--- app.d
import clock;
void main() { pause(2); }`);
  expect([findings, notAnalysed]).toEqual([[], []]);
});

test("`none` is never set", async () => {
  const { findings, notAnalysed, notes } = await checkMain("version (none) pause(2);");
  expect([findings, notAnalysed]).toEqual([[], []]);
  expect(notes.join()).not.toContain("none");
});

test("affected code for a platform that is not checked gets a note", async () => {
  const { findings, notes } = await checkMain("version (FreeBSD) pause(2);");
  expect(findings).toEqual([]);
  expect(notes).toContainEqual(expect.stringContaining("code for FreeBSD in app.d"));
});

test("code for that platform which the change cannot reach gets none", async () => {
  const { notes } = await checkMain("pause(2L);", "version (FreeBSD) void jail() { jail(); }");
  expect(notes.join()).not.toContain("FreeBSD");
});
