import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { InputError } from "../../src/errors.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
import { describeLibrary } from "../../src/stdlib/standard-library.js";
import { libraryIn, scratch } from "./scratch.js";

afterEach(() => vi.unstubAllEnvs());

it("finds modules as the compiler does, and gives the same file each time", () => {
  const root = scratch({ ...libraryIn("lib", "std/range/package.d", "core/a.d", "core/a.di"), "outside.d": "" });
  const library = loadStandardLibrary(join(root, "lib"));
  const paths = ["object", "std.range", "core.a", "std.none", "../outside", ""].map(
    (name) => library.findModule(name)?.path,
  );
  expect(paths).toEqual([
    "<std>/object.d",
    "<std>/std/range/package.d",
    "<std>/core/a.di",
    undefined,
    undefined,
    undefined,
  ]);
  expect(loadStandardLibrary(join(root, "lib")).findModule("object")).toBe(library.findModule("object"));
});

it.each([
  ["gcc/builtins.d", "gdc", "GNU"],
  ["ldc/intrinsics.di", "ldc", "LDC"],
  ["core/time.d", "dmd", "DigitalMars"],
])("takes a library with %s for %s's", (marker, compiler, identifier) => {
  const library = loadStandardLibrary(scratch(libraryIn(".", marker)));
  expect(library.compiler).toBe(compiler);
  expect(library.versions.filter((it) => ["GNU", "LDC", "DigitalMars"].includes(it))).toEqual([identifier]);
});

it("accepts the folder of an unpacked release", () => {
  const files = { "src/phobos/std/stdio.d": "", "src/druntime/import/object.d": "", "src/VERSION": "2.111.0" };
  const library = loadStandardLibrary(scratch(files));
  expect([library.languageVersion, library.findModule("object")?.text()]).toEqual([2111, ""]);
});

it("completes Phobos alone with the embedded druntime", () => {
  const library = loadStandardLibrary(scratch({ "std/stdio.d": "" }));
  expect(library.findModule("object")?.declaredModuleName()).toBe("object");
  expect(library.findModule("std.file")).toBeUndefined();
});

it("refuses a folder that holds no library", () => {
  const root = scratch({ "app.d": "" });
  expect(() => loadStandardLibrary(root)).toThrow(InputError);
  expect(() => loadStandardLibrary(root)).toThrow("neither object.d nor std/");
});

it("uses the embedded index when no compiler is installed", () => {
  vi.stubEnv("PATH", scratch({}));
  vi.stubEnv("DC", "");
  expect(loadStandardLibrary().kind).toBe("embedded");
});

it.each([
  ["its content, in any layout", { "include/d/std/json.d": "enum emptyObject = 0;" }, 2104],
  ["its newest name", { "include/d/std/json.d": "emptyObject", "include/d/std/utf.d": "UOutChar" }, 2109],
  ["its content, beside another's library", { "include/d/std/utf.d": "UOutChar", [sharedLibrary(100)]: "" }, 2109],
  ["its surroundings, when newer", { "include/d/std/uuid.d": "MonotonicUUIDsFactory", [sharedLibrary(120)]: "" }, 2120],
  ["nothing, when it has no known name", { "include/d/std/json.d": "emptyObjects" }, undefined],
])("tells a library's release by %s", (_, files, version) => {
  const root = scratch({ ...libraryIn("include/d", "ldc/intrinsics.di"), ...files });
  expect(loadStandardLibrary(root).languageVersion).toBe(version);
});

function sharedLibrary(minor) {
  return `lib/libphobos2-ldc-shared.so.${minor}`;
}

it("says which library it is", () => {
  const root = scratch({ ...libraryIn(".", "gcc/builtins.d"), "std/int128.d": "opBinaryRight" });
  expect(describeLibrary(loadStandardLibrary(root))).toBe(`GDC's for D 2.100, in ${root}`);
  expect(describeLibrary(loadStandardLibrary("embedded"))).toMatch(/^the embedded index of D 2\.1\d\d$/);
});
