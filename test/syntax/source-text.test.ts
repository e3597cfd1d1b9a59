import { describe, expect, it, vi } from "vitest";
import { createSourceFile } from "../../src/syntax/create-source-file.js";
import { decodeText, editBytes } from "../../src/syntax/decode.js";
import { fileOf } from "./shape.js";

function utf32(text) {
  return Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
}

const encoders = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};
const savings = Object.entries(encoders).flatMap(([encoding, encode]) =>
  ["", "\ufeff"].flatMap((mark) =>
    ["\n", "\r\n", "\r"].map((ending) => ({
      name: `${encoding} ${mark ? "with" : "without"} a mark, ${JSON.stringify(ending)}`,
      save: (text) => encode(mark + text.replaceAll("\n", ending)),
    })),
  ),
);

function places(file) {
  return file.syntax().declarations.map(({ name, nameStart }) => {
    const { line, column } = file.position(nameStart);
    return `${name} ${line}:${column}`;
  });
}

describe.each(savings)("$name", ({ save }) => {
  const text = "module größe;\n\n/* 😀 */ int 数;\nvoid f() {}\n";

  it("has the same names in the same places", () => {
    const file = createSourceFile("a.d", () => save(text));
    expect(file.text()).toBe(text);
    expect(file.declaredModuleName()).toBe("größe");
    expect(places(file)).toEqual(["数 3:13", "f 4:6"]);
  });

  it("is written back the same way", () => {
    const start = text.indexOf("void");
    const edited = editBytes(save(text), [{ start, end: start + 4, text: "// 😀\nint" }]);
    expect(Buffer.from(edited)).toEqual(save(text.replace("void", "// 😀\nint")));
  });
});

describe("bytes that are not UTF-8", () => {
  const bytes = Buffer.concat([Buffer.from("/* caf\xe9 */ ", "latin1"), Buffer.from("int größe;")]);

  it("are Latin-1, beside those that are", () => {
    expect(decodeText(bytes)).toBe("/* café */ int größe;");
    expect(places(createSourceFile("a.d", () => bytes))).toEqual(["größe 1:16"]);
  });

  it("survive an edit", () => {
    const edited = Buffer.from(editBytes(bytes, [{ start: 11, end: 14, text: "long" }]));
    expect(edited.toString("latin1")).toBe(bytes.toString("latin1").replace("int", "long"));
  });
});

it("keeps mixed line endings through an edit, and refuses edits that overlap", () => {
  const bytes = Buffer.from("a\r\nb\nc\r");
  expect(Buffer.from(editBytes(bytes, [{ start: 2, end: 2, text: "x\n" }])).toString()).toBe("a\r\nx\nb\nc\r");
  const overlapping = [0, 1].map((start) => ({ start, end: 3, text: "" }));
  expect(() => editBytes(bytes, overlapping)).toThrow("overlap");
});

it.each([
  ["a shebang", "#!/usr/bin/env rdmd 'x\nint a;", ["a 2:5"]],
  ["#line, which moves nothing", '#line 100 "other.d"\nint a;\n# 7\nint b;', ["a 2:5", "b 4:5"]],
  ["__EOF__", 'int a;\n__EOF__\nint b; { "', ["a 1:5"]],
  ["a NUL", "int a;\0int b;", ["a 1:5"]],
  ["a Ctrl-Z", "int a;\n\x1aint b;", ["a 1:5"]],
  ["__EOF__ in a string or comment", 'enum a = "__EOF__"; // __EOF__\nint b;', ["a 1:6", "b 2:5"]],
  ["tabs and form feeds", "\fint\ta;", ["a 1:6"]],
  ["a page of documentation", "Ddoc\n$(P It's prose.)\nint a;", []],
  ["an empty file", "", []],
])("reads %s", (_, text, expected) => {
  const file = fileOf(text);
  expect(places(file)).toEqual(expected);
  expect(file.problems()).toEqual([]);
});

it.each([
  ["/++ doc +/ module a.b;", "a.b"],
  ['deprecated("x") @y(1) module a;', "a"],
  ["#!/bin/dub\n/+ dub.sdl: +/\nmodule a;", "a"],
  ["// module a;\nint b;", undefined],
])("finds the module's name in %j", (text, name) => {
  expect(fileOf(text).declaredModuleName()).toBe(name);
  expect(fileOf(text).syntax().name).toBe(name);
});

it("reads a file once, and not before it is needed", () => {
  const read = vi.fn(() => Buffer.from("int a;"));
  const file = createSourceFile("a.d", read);
  expect(read).not.toHaveBeenCalled();
  expect(file.syntax()).toBe(file.syntax());
  expect(file.text()).toBe("int a;");
  expect(read).toHaveBeenCalledOnce();
});
