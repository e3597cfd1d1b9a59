import { expect, it } from "vitest";
import { signatureOf } from "../../src/syntax/signature.js";
import { fileOf } from "./shape.js";

it.each([
  ["void write(T...)(T args)\nif (T.length > 0) { a(); }", "void write(T...)(T args) if (T.length > 0)"],
  [
    "@safe pure const int f(in char[] a, ref B!(c, 1) d = e) @property;",
    "@property int f(in char[] a, ref B!(c, 1) d = e) const",
  ],
  ["static f(int[] a...) => 1;", "static auto f(int[] a...)"],
  ["this(void delegate(int) @safe a, ...);", "this(void delegate(int) @safe a, ...)"],
  ["enum size_t a = 1;", "enum size_t a"],
  ["class A(T : int*) : B, C { }", "class A(T : int*) : B, C"],
  ["mixin template A(alias b) { }", "mixin template A(alias b)"],
  ["alias const(char)[] a;", "alias a = const(char)[]"],
  ["public import a = b.c : d = e, f;", "public import a = b.c : d = e, f"],
])("shows %j on one line", (text, signature) => {
  expect(fileOf(text).syntax().declarations.map(signatureOf)).toEqual([signature]);
});
