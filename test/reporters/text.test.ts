import { stripVTControlCharacters } from "node:util";
import { expect, it } from "vitest";
import { reportText } from "../../src/reporters/text/report.js";
import { finding, report } from "./samples.js";

const at = (source, column, name = "write") => finding({ site: { path: "a.d", line: 1, column, name, source } });
const snippet = (site) =>
  reportText(report([site]))
    .split("\n")
    .slice(2, 4);

it("reads like a compiler's diagnostic", () => {
  const second = finding({ site: { path: "b.d", line: 120, column: 6, name: "write", source: "name.write(b);" } });
  const possible = finding({
    causeId: "two",
    rule: "uncovered",
    confidence: "possible",
    unknown: "the type of `text`",
    configurations: ["windows"],
    cause: { path: "util.d", line: 3, side: "base", source: "void write(string, string);" },
    fix: undefined,
  });
  const rest = { accepted: [finding()], notAnalysed: [{ path: "gen.d", reason: "too large" }], notes: ["Offline."] };
  expect(reportText(report([possible, finding(), second], rest))).toMatchInlineSnapshot(`
    "error[local-import]: \`write\` now calls \`std.file.write\` instead of \`std.stdio.write\`
       --> app.d:6:5
      6 |     write("log", text);
        |     ^^^^^
       --> b.d:120:6
    120 | name.write(b);
        |      ^^^^^
        = before: void write(T...)(T args)
                  at <std>/std/stdio.d:4231
        = after:  void write(R)(R name, const void[] buffer)
                  at <std>/std/file.d:741
        = why:    An import in a function is searched before the module's imports.
    caused by this change:
       --> app.d:4
      4 +     import std.file;
    fix (--fix): Import only \`exists\`.
       --> app.d:4
      4 -     import std.file;
      4 +     import std.file : exists;
    help: If this is intended, put \`// bindwatch: accept\` on or above the changed line, or at one call.

    possible[uncovered]: \`write\` may now call \`std.file.write\` instead of \`std.stdio.write\`
      --> app.d:6:5
     6 |     write("log", text);
       |     ^^^^^
       = before: void write(T...)(T args)
                 at <std>/std/stdio.d:4231
       = after:  void write(R)(R name, const void[] buffer)
                 at <std>/std/file.d:741
       = why:    An import in a function is searched before the module's imports.
       = note:   Not certain: the type of \`text\`.
       = note:   Only in builds for windows.
    caused by removing this line:
      --> util.d:3
     3 - void write(string, string);
    help: If this is intended, put \`// bindwatch: accept\` at each call.

    accepted:
      app.d:6:5: \`write\` now calls \`std.file.write\` instead of \`std.stdio.write\`

    not analysed:
      gen.d: too large

    note: Offline.

    1 error, 1 possible finding; 1 accepted; 1 path not fully analysed.
    "
  `);
});

it("shows a cause's second outcome as part of the first, without repeating it", () => {
  const text = reportText(report([finding(), finding({ configurations: ["unittest"] })]));
  expect(text.match(/^\S.*\]:|= \w+:/gm)).toEqual([
    "error[local-import]:",
    "= before:",
    "= after:",
    "= why:",
    "also error[local-import]:",
    "= note:",
  ]);
});

it("does not call a partly analysed change clean", () => {
  expect(reportText(report([]))).toBe("No findings.\n");
  expect(reportText(report([], { notAnalysed: [{ path: "a.d", reason: "r" }] }))).toContain(
    "No findings in what was analysed; 1 path not fully analysed.",
  );
});

it.each([
  ["tabs", at("\tx;\twrite();", 5), " 1 |     x;  write();", 8, 5],
  ["wide characters", at('"日本😀".書く();', 7, "書く"), ' 1 | "日本😀".書く();', 9, 4],
  ["combining marks", at('"e\u0301".write;', 6), ' 1 | "e\u0301".write;', 4, 5],
  ["a spelled-out control", at('"\u001b".write;', 5), ' 1 | "<U+001B>".write;', 11, 5],
  ["an operator", at("a ~= b;", 3, "opOpAssign"), " 1 | a ~= b;", 2, 2],
])("puts the carets under the name with %s", (_, site, line, indent, carets) => {
  expect(snippet(site)).toEqual([line, `   | ${" ".repeat(indent)}${"^".repeat(carets)}`]);
});

it("shows only the part of a long line around the call", () => {
  const [line, carets] = snippet(at(`${"a;".repeat(5000)}write();${"b;".repeat(5000)}`, 10_001));
  expect(line.length).toBeLessThan(150);
  expect(line.indexOf("write")).toBe(carets.indexOf("^"));
});

it("counts the calls that it does not list", () => {
  expect(reportText(report(Array.from({ length: 50 }, () => finding())))).toContain("and 30 more calls");
});

it("adds nothing but colour when asked for it", () => {
  const coloured = reportText(report([finding()]), { colour: true });
  expect(coloured).toContain("\u001b[31m");
  expect(stripVTControlCharacters(coloured)).toBe(reportText(report([finding()])));
});
