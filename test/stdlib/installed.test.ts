import { symlinkSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { expect, it } from "vitest";
import { findInstalledLibrary } from "../../src/stdlib/installed.js";
import { libraryIn, scratch } from "./scratch.js";

const dmd = {
  "dmd2/linux/bin64/dmd": "",
  "dmd2/linux/bin64/dmd.conf":
    "[Environment64]\n; -I%@P%/old\nDFLAGS=-I%@P%/../../src/phobos -I%@P%/../../src/druntime/import -fPIC",
  "dmd2/src/VERSION": "v2.109.1\n",
  "dmd2/src/phobos/std/stdio.d": "",
  "dmd2/src/druntime/import/object.d": "",
  ...libraryIn("dmd2/linux/bin64/old"),
};
const ldcSwitches =
  'default: { post-switches = [ "-I%%ldcbinarypath%%/../import", "-I%%ldcbinarypath%%/../other" ]; };';
const ldc = { "bin/ldc2": "", "lib/libphobos2-ldc-shared.so.108": "", ...libraryIn("import", "ldc/intrinsics.di") };
const gdc = {
  "bin/gdc-12": "",
  ...libraryIn("lib/gcc/x86_64-linux-gnu/12/include/d", "gcc/builtins.d"),
  ...libraryIn("lib/gcc/x86_64-linux-gnu/14.2.1/include/d", "gcc/builtins.d"),
};

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

function find(root, bin, env = {}) {
  const layout = findInstalledLibrary({ PATH: join(root, bin), ...env });
  const folders = layout?.importPaths.map((path) => relative(root, path).replaceAll("\\", "/"));
  return layout && [layout.compiler, layout.languageVersion, ...folders].join(" ");
}

it("finds DMD's library through dmd.conf", () => {
  expect(find(scratch(dmd), "dmd2/linux/bin64")).toBe("dmd 2109 dmd2/src/phobos dmd2/src/druntime/import");
});

it.each(["etc/ldc2.conf", "etc/ldc2.conf/50-target-default.conf"])("finds LDC's through %s", (config) => {
  expect(find(scratch({ ...ldc, [config]: ldcSwitches }), "bin")).toBe("ldc 2108 import");
});

it("finds GDC's by the release that the command leads to, else the newest", () => {
  const root = scratch(gdc);
  symlinkSync("gdc-12", join(root, "bin/gdc"));
  expect(find(root, "bin")).toBe("gdc 2100 lib/gcc/x86_64-linux-gnu/12/include/d");
  expect(find(scratch({ ...gdc, "bin/gdc": "" }), "bin")).toBe("gdc 2108 lib/gcc/x86_64-linux-gnu/14.2.1/include/d");
});

it("prefers the compiler that DC names", () => {
  const root = scratch({ ...gdc, ...ldc, "bin/gdc": "", "etc/ldc2.conf": ldcSwitches });
  expect(find(root, "bin")).toMatch(/^gdc/);
  expect(find(root, "bin", { DC: "ldc2" })).toMatch(/^ldc/);
  expect(find(root, "nowhere", { DC: join(root, "bin/ldc2") })).toMatch(/^ldc/);
});

it("finds nothing for a compiler without sources, or through a relative PATH", () => {
  expect(find(scratch({ "bin/gdc": "" }), "bin")).toBeUndefined();
  const root = scratch(dmd);
  expect(find(root, "", { PATH: relative(".", join(root, "dmd2/linux/bin64")) })).toBeUndefined();
});

it("goes through PATH folder by folder", () => {
  const root = scratch({ ...gdc, "bin/gdc": "", ...within("opt", { ...ldc, "etc/ldc2.conf": ldcSwitches }) });
  const path = (...folders) => ({ PATH: folders.map((folder) => join(root, folder)).join(delimiter) });
  expect(find(root, "", path("opt/bin", "bin"))).toMatch(/^ldc/);
  expect(find(root, "", path("bin", "opt/bin"))).toMatch(/^gdc/);
});

it("prefers the default compiler of dub's settings, unless DC names one", () => {
  const settings = { "home/settings.json": '{ "defaultCompiler": "ldc2" }' };
  const root = scratch({ ...gdc, ...ldc, ...settings, "bin/gdc": "", "etc/ldc2.conf": ldcSwitches });
  expect(find(root, "bin", { DUB_HOME: join(root, "home") })).toMatch(/^ldc/);
  expect(find(root, "bin", { DUB_HOME: join(root, "home"), DC: "gdc" })).toMatch(/^gdc/);
});

it.each(["bin", "Cellar/dmd/2.111.0/bin"])("finds Homebrew's DMD through %s", (bin) => {
  const root = scratch({
    "Cellar/dmd/2.111.0/bin/dmd": "",
    "bin/other": "",
    "etc/dmd.conf": "[Environment]\nDFLAGS=-I%@P%/../opt/dmd/include/dlang/dmd -L-L/lib",
    ...libraryIn("opt/dmd/include/dlang/dmd"),
    "opt/dmd/include/dlang/dmd/std/digest/package.d": "ubyte[] fromHexString(string hex);",
  });
  symlinkSync("../Cellar/dmd/2.111.0/bin/dmd", join(root, "bin/dmd"));
  expect(find(root, bin)).toBe("dmd 2111 opt/dmd/include/dlang/dmd");
});
