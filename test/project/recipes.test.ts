import { describe, expect, test } from "vitest";
import { parseRecipe, recipeText } from "../../src/project/recipe/read.js";
import { parseSelections } from "../../src/project/recipe/selections.js";

const read = (bytes: Uint8Array | string, format) => parseRecipe(recipeText(Buffer.from(bytes)), format);
const valuesOf = ({ lists }) => lists.flatMap(({ values }) => values.map(({ text, line }) => `${line}:${text}`));

describe.each([
  ["json", '{\n"name": "a",\n"versions": [\n"Größe"]\n}\n'],
  ["sdl", '// Sönke\nname "a"\nversions \\\n"Größe"\n'],
])("dub.%s", (format, text) => {
  test.each([
    ["UTF-8", text],
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
  ])("saved as %s has the same values on the same lines", (_, bytes) => {
    expect(valuesOf(read(bytes, format))).toEqual(["4:Größe"]);
  });
});

test.each([
  ["comments and trailing commas", '{ // why\n"versions": ["A",], /* more */ }'],
  ["YAML's quotes and bare keys", "{\nversions: ['A'] }"],
  ["a line break in a string", '{"description": "one\n two", "versions": ["A"]}'],
])("dub.json may have %s", (_, text) => {
  expect(valuesOf(read(text, "json"))).toEqual(["2:A"]);
});

test("a string in dub.sdl may be continued over a blank line", () => {
  expect(valuesOf(read('sourceFiles "a\\\n\n  .d" `b\\c.d`', "sdl"))).toEqual(["1:a.d", "3:b\\c.d"]);
});

test.each([
  ["json", "", "line 1: not valid JSON: value expected"],
  ["json", '{\n"name": "a"\n"versions": []}', "line 3: not valid JSON: comma expected"],
  ["json", '{\n"versions": "A"}', "line 2: versions must be an array"],
  ["json", '{"configurations": [\n{}]}', "line 2: a configuration needs a name"],
  ["json", `${"{a,".repeat(30)}${"}".repeat(30)}`, "line 1: a key must be a string"],
  ["json", "[".repeat(100_000), "line 1: values are nested deeper than the limit of 32"],
  ["sdl", 'name "a\nversions "B"', 'line 1: " is not closed'],
  ["sdl", 'configuration "a"\n{\n}', "line 2: { must be on the line of its tag"],
  ["sdl", 'versions "A"\n"B"', "line 2: values without a tag; end the line before them with \\ to continue it"],
  ["sdl", 'sourcePaths "a\\b"', "line 1: unknown escape \\b; write a backslash as \\\\"],
  ["sdl", "name “a”", 'line 1: unexpected "“"'],
  ["sdl", "a {\n".repeat(100_000), "line 33: blocks are nested deeper than the limit of 32"],
])("a fault in %s is named with its line (%#)", (format, text, message) => {
  expect(() => read(text, format)).toThrow(message);
});

test("selections have every form of version", () => {
  const { versions } = parseSelections(`{"fileVersion": 1, "versions": {
    "a": "1.0.0",
    "b": {"path": "../b"},
    "c": {"repository": "git+https://example.invalid/c",
          "version": "abc"},
    "d": {"version": "2.0.0", "integrity": "sha512-x"}}}`);
  expect(Object.fromEntries(versions)).toEqual({
    a: { version: "1.0.0", line: 2 },
    b: { path: "../b", line: 3 },
    c: { repository: "git+https://example.invalid/c", version: "abc", line: 5 },
    d: { version: "2.0.0", line: 6 },
  });
  expect(() => parseSelections('{"fileVersion": 2}')).toThrow("line 1: fileVersion must be 1");
});
