import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { InputError } from "../../src/errors.js";
import { loadStandardLibrary } from "../../src/stdlib/load.js";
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
