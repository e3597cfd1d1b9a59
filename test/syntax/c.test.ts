import { expect, test } from "vitest";
import { lowerC } from "../../src/syntax/c/module.js";
import { signatureOf } from "../../src/syntax/signature.js";

function outline(declarations) {
  return declarations.flatMap((it) => {
    if (it.kind === "conditionalDeclaration") return `if (${outline(it.whenTrue)}) else (${outline(it.whenFalse)})`;
    if (it.kind === "unparsed") return `maybe ${it.identifiers.join(" ")}`;
    return it.kind === "stringMixin" ? "anything" : it.kind === "function" ? signatureOf(it) : it.name;
  });
}

const read = (text) => outline(lowerC(text).at(-1).declarations).join("; ");

test.each([
  ["char *f(const char *s, unsigned n);", "char* f(const(char)* s, uint n)"],
  ["int f(int); int f(int n) { return n; } int f(int);", "int f(int n)"],
  ["int f(void), g(void);", "int f(); int g()"],
  ['void f(void) { puts("}"); /* } */ } // \\\nint hidden;\nint x;', "void f(); x"],
  ["struct __attribute__((packed)) { int a; } x;", "struct { int a ; }; x"],
  ["int f(size_t n, uint8_t b);", "int f(ulong n, ubyte b)"],
  ["#if A\nint a;\n#elif B\nint b;\n#else\nint c;\n#endif\nint d;", "if (a) else (if (b) else (c)); d"],
  ["#if A\nint f(int a) {\n#else\nint f(char a) {\n#endif\n}\nint b;", "if () else (); anything; b"],
  ["#if 0\nint a;\n#if B\nint b;\n#endif\n#else\nint c;\n#endif", "c"],
  ["#if !defined(__cplusplus)\nint a;\n#else\nclass b;\n#endif", "a"],
  ["#define A 1\n#define B (A + \\\n 1)\n#define C", "A; maybe B"],
  ["#define A 1\n#undef A", "maybe A"],
  ['# 1 "x.h"\n#pragma once\n#include <y.h>', "anything"],
  ["typedef int word __attribute__((mode(DI))); int x;", "maybe typedef int word __attribute__ mode DI; x"],
  ["int f(int a", "maybe int f int a"],
])("reads %j", (text, expected) => {
  expect(read(text)).toBe(expected);
});

test.each(["(", "{", "*", "#if A\n", "#if A\n#elif B\n", "#elif B\n", "struct a { ", "int a; "])(
  "survives many %j",
  (piece) => {
    expect(lowerC(`#if C\nint ${piece.repeat(5000)}x;`)).not.toEqual([]);
    expect(lowerC(`#if C\n${piece.repeat(5000)}`)).not.toEqual([]);
  },
);
