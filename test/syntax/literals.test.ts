import { expect, it } from "vitest";
import { parseExpressionMixin } from "../../src/syntax/mixins.js";
import { tokenize } from "../../src/syntax/tokens.js";

it.each([
  [String.raw`"a\n\t\\\"\x41\101\u00e9\U0001F600\&amp;"`, 'a\n\t\\"AAé😀&'],
  [String.raw`"\xc3\xa9"`, "é"],
  [String.raw`r"a\"`, "a\\"],
  ['`a"\\`', 'a"\\'],
  ['x"41 42"', "AB"],
  ['q"(a(b)")"', 'a(b)"'],
  ['q"/a]/"', "a]"],
  ['q"EOS\n}"\nEOS"', '}"\n'],
  ['q{ a { "}" } /* } */ }', ' a { "}" } /* } */ '],
])("reads the string %s", (text, value) => {
  expect(parseExpressionMixin(text)).toMatchObject({ kind: "string", value, start: 0, end: text.length });
});

it.each([
  ["'a'", 0x61, "char"],
  [String.raw`'\''`, 0x27, "char"],
  [String.raw`'\xff'`, 0xff, "char"],
  ["'é'", 0xe9, "wchar"],
  [String.raw`'\u0041'`, 0x41, "wchar"],
  [String.raw`'\U00000041'`, 0x41, "dchar"],
  ["'😀'", 0x1f600, "dchar"],
])("reads the character %s", (text, codePoint, type) => {
  expect(parseExpressionMixin(text)).toMatchObject({ kind: "character", codePoint, type });
});

it.each([
  ["1_000UL 0xFFe 0b1 0x1f", "integer"],
  ["1. .5 1e3 1f 1.0L 0x1.8p-2 2i", "float"],
])("reads %s as %s", (text, kind) => {
  expect(tokenize(text).tokens.map((token) => [token.kind, token.text])).toEqual(
    text.split(" ").map((it) => [kind, it]),
  );
});

it("keeps comments apart from tokens, and nests the third kind", () => {
  const { tokens, comments } = tokenize("a /+ /+ b +/ c +/ d /* /* */ e // f\n1..2");
  expect(tokens.map(({ text }) => text)).toEqual(["a", "d", "e", "1", "..", "2"]);
  expect(comments.map(({ text }) => text)).toEqual(["/+ /+ b +/ c +/", "/* /* */", "// f"]);
});

it("places the expressions of an interpolated string in the text", () => {
  const text = String.raw`i"\$(a) $(f(")")) $ $(b)"`;
  const { expressions } = parseExpressionMixin(text);
  expect(expressions.map(({ start, end }) => text.slice(start, end))).toEqual(['f(")")', "b"]);
});
