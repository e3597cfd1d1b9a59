import { describe, expect, it } from "vitest";
import { parseExpressionMixin } from "../../src/syntax/mixins.js";
import { signatureOf } from "../../src/syntax/signature.js";
import { measureCoverage } from "../../tools/syntax-coverage/measure.js";
import { fileOf, shape } from "./shape.js";

function problemLines(file) {
  measureCoverage(file);
  return [...new Set(file.problems().map(({ start }) => file.position(start).line))];
}

describe("a broken declaration costs only itself", () => {
  it.each([
    "int b = 1",
    "int b = ;",
    "void b(int c d) {}",
    "void b(int c {}",
    "void b(int c",
    "void b() {\n    if (c) {\n}",
    'enum b = "unclosed;',
    "int b = c # d;",
    "}",
    ")",
    "import b.;",
    "class b : {}",
    "struct b {}}",
    "<<<<<<< HEAD",
    "/+ unclosed",
  ])("%j", (broken) => {
    const file = fileOf(`int a();\n${broken}\nint y();\nint z();\n`);
    const signatures = file.syntax().declarations.map(signatureOf);
    expect([signatures[0], ...signatures.slice(-2)]).toEqual(["int a()", "int y()", "int z()"]);
    expect(problemLines(file)[0]).toBe(2);
  });
});

describe("a broken statement costs only itself", () => {
  it.each(["b()", "b(;", "b(c[1);", "int 1;", "b c d;", "else b();", "if b();", "b = 'cd;"])("%j", (broken) => {
    const file = fileOf(`void f()\n{\n    a();\n    ${broken}\n    z();\n}\n`);
    const statements = file.block(file.syntax().declarations[0].body).statements.map(shape);
    expect(statements).toEqual(["(call a);", expect.stringMatching(/^\(unparsed/), "(call z);"]);
    expect(problemLines(file)).toEqual([4]);
  });
});

it("lists the names that what did not parse may declare", () => {
  expect(shape(fileOf("auto (a, b) = c;").syntax().declarations)).toBe("[(unparsed [a, b, c])]");
});

it("knows the name of a function whose header is broken, and nothing else", () => {
  const [declaration] = fileOf("void f(int a b) {}").syntax().declarations;
  expect(declaration).toMatchObject({ name: "f", variadic: "untyped", template: { constraint: { kind: "opaque" } } });
});

it("parses no more than is read", () => {
  const file = fileOf("void f(int a b) {}\nvoid g() { 1 2; }\nstruct S { 3; }");
  const [f, g, s] = file.syntax().declarations;
  const counts = [
    () => f.name,
    () => f.parameters,
    () => g.body,
    () => file.block(g.body),
    () => file.members(s.body),
  ].map((read) => read() && file.problems().length);
  expect(counts).toEqual([0, 1, 1, 2, 3]);
});

describe("nesting", () => {
  it.each([
    ["parentheses", (depth) => `int a = ${"(".repeat(depth)}1${")".repeat(depth)};`, 200],
    ["braces", (depth) => `void a() ${"{".repeat(depth)}${"}".repeat(depth)}`, 200],
    ["operators", (depth) => `int a = 1${" + 1".repeat(depth)};`, 1000],
    ["else if", (depth) => `void a() { ${"if (b) c(); else ".repeat(depth)}d(); }`, 500],
    ["conditions", (depth) => `${"version (a) ".repeat(depth)}int b;`, 300],
    ["labels", (depth) => `${"private: int b;\n".repeat(depth)}`, 300],
  ])("of %s is read to a depth beyond real code, and refused past the limit", (_, nested, depth) => {
    expect(problemLines(fileOf(nested(depth)))).toEqual([]);
    const file = fileOf(nested(5000));
    measureCoverage(file);
    expect([...new Set(file.problems().map(({ reason }) => reason))]).toEqual(["nested too deeply"]);
  });
});

it("gives up a long phrase at its error, and reads a long one that has none", () => {
  expect(problemLines(fileOf(`int a;\n${" + a".repeat(20_000)};\nint b;`))).toEqual([2]);
  expect(parseExpressionMixin(`[${"a, ".repeat(20_000)}]`).elements).toHaveLength(20_000);
});

it("gives a mixin that does not parse as opaque, and one that does only once", () => {
  expect(parseExpressionMixin("a +").kind).toBe("opaque");
  expect(parseExpressionMixin(`a${", a".repeat(2000)}`).kind).toBe("opaque");
  expect(parseExpressionMixin("a + b")).toBe(parseExpressionMixin("a + b"));
});
