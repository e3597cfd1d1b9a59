import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { decodeIndex, indexPath } from "../../src/stdlib/embedded/format.js";
import { libraryOfIndex } from "../../src/stdlib/embedded/library.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { signatureOf } from "../../src/syntax/signature.js";
import { buildIndex } from "../../tools/stdlib-index/build-index.js";
import { forEachWritten } from "../../tools/syntax-coverage/expand.js";
import { shape } from "../syntax/shape.js";
import { scratch } from "./scratch.js";

async function indexed(text) {
  const bytes = await buildIndex(loadStandardLibrary(scratch({ "object.d": text })));
  return libraryOfIndex(decodeIndex(bytes)).findModule("object");
}

describe("the generator", () => {
  it.each([
    [
      "private int f(int a = 1) in (a) { return a; }",
      "(function private f function int [(a int 1)] (block [(unparsed)]))",
    ],
    ["void f(T)(T a = g()) if (b!T);", "(function f function ([(type T)] (opaque)) void [(a T (opaque))])"],
    ["enum a = 1 | b, c = d();", "(variable [enum] a (1 | b)), (variable [enum] c (opaque))"],
    ["enum a(T) = T.b;", "(variable [enum] a [(type T)] (opaque))"],
    ["alias a = b!(c => c);", "(alias a (opaque))"],
    ['mixin("int a;");', "(stringMixin [(opaque)])"],
    ["static if (a == 1) public import b;", "(conditionalDeclaration (staticIf (a == 1)) [(import public b)])"],
    ["static if (is(a b)) { }", "(unparsed [b]), (conditionalDeclaration (staticIf (opaque)))"],
    ["struct S() { static assert(a); }", "(aggregate S struct (declarations [(staticAssert [(opaque)])]))"],
    ["unittest { a(); } static this() { }", ""],
  ])("reduces %s", async (text, expected) => {
    expect(shape((await indexed(text)).syntax().declarations)).toBe(`[${expected}]`);
  });

  it("keeps lines and columns", async () => {
    const file = await indexed("/// Text\n\nstruct S\n{\n    int f() { }\n}");
    const [member] = file.members(file.syntax().declarations[0].body);
    expect(file.position(member.nameStart)).toEqual({ line: 5, column: 9 });
  });

  it("gives no position to a name that is not written", async () => {
    const [{ parameters }] = (await indexed("void f(int);")).syntax().declarations;
    expect(parameters[0].nameStart).toBeUndefined();
  });
});

describe("the index that ships", () => {
  it("has Phobos's signatures at their lines", () => {
    const file = loadStandardLibrary("embedded").findModule("std.file");
    const write = file.syntax().declarations.find(({ name }) => name === "write");
    expect([file.path, file.position(write.nameStart).line]).toEqual(["<std>/std/file.d", 741]);
    expect(signatureOf(write)).toBe("void write(R)(R name, const void[] buffer) if (...)");
  });

  it("holds no statement, constraint or text", () => {
    const index = decodeIndex(readFileSync(indexPath));
    const code = [];
    for (const name of index.moduleNames) {
      forEachWritten(index.read(name).syntax, ({ kind, constraint, value }) => {
        const isCode = ["expression", "return", "deferred", "functionLiteral"].includes(kind);
        if (isCode || (constraint && constraint.kind !== "opaque") || value?.length > 16) code.push(name);
      });
    }
    expect(index.moduleNames.length).toBeGreaterThan(500);
    expect(code).toEqual([]);
  });

  it("is refused by a release with another format", () => {
    expect(() => decodeIndex(Buffer.from('{"version":0}\n'))).toThrow("another release");
  });
});
