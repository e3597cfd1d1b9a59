import { describe, expect, test } from "vitest";
import { imported, layout, load, problems } from "./support.js";

describe("without a recipe", () => {
  test("every D file is a source, and is known by its module declaration", async () => {
    const project = await load({
      "my-tool.d": "module tool;",
      "x/y.di": "deprecated module a.b;",
      "z/bare.d": "",
      c: "",
    });
    expect(layout(project)).toEqual({ "loose:": "my-tool.d x/y.di z/bare.d" });
    const found = ["tool", "a.b", "bare", "z.bare", "x.y"].map((name) => imported(project, "my-tool.d", name)?.path);
    expect(found).toEqual(["my-tool.d", "x/y.di", "z/bare.d", "z/bare.d", undefined]);
  });

  test("of several modules of one name, the nearest is meant, and a tie is not guessed", async () => {
    const program = (name: string) => ({ [`${name}/app.d`]: "module app;", [`${name}/lib/u.d`]: "module util;" });
    const project = await load({ ...program("one"), ...program("two"), "top.d": "" });
    const found = ["one/app.d", "two/app.d", "top.d"].map((importer) => imported(project, importer, "util")?.path);
    expect(found).toEqual(["one/lib/u.d", "two/lib/u.d", undefined]);
  });

  test("an import path settles a tie", async () => {
    const files = { "one/util.d": "module util;", "two/util.d": "module util;", "top.d": "" };
    expect(imported(await load(files, { importPaths: ["two"] }), "top.d", "util")?.path).toBe("two/util.d");
    await expect(load(files, { importPaths: ["../two"] })).rejects.toThrow(/must be relative to the tree, and inside/);
    expect((await load(files, { importPaths: ["three"] })).notes).toEqual(["The import path three holds no D files."]);
  });

  test("a source is preferred to its interface file", async () => {
    const project = await load({ "a.d": "module a;", "a.di": "module a;", "app.d": "" });
    expect(imported(project, "app.d", "a")?.path).toBe("a.d");
  });

  test.each(["std/stdio.d", "lib/std/stdio.d", "lib/io.d"])("%s wins over the standard library", async (path) => {
    const project = await load({ [path]: "module std.stdio;", "app.d": "" });
    expect(imported(project, "app.d", "std.stdio")?.path).toBe(path);
  });

  test("a test's stub of a standard module serves only that test", async () => {
    const stubs = { "t/object.d": "module object;", "t/io.d": "module std.stdio;" };
    const project = await load({ ...stubs, "t/test.d": "", "src/app.d": "" });
    const seenBy = (importer: string) => ["object", "std.stdio"].map((it) => imported(project, importer, it)?.path);
    expect(seenBy("t/test.d")).toEqual(Object.keys(stubs));
    expect(seenBy("src/app.d")).toEqual(["<std>/object", "<std>/std.stdio"]);
  });
});

describe("with recipes", () => {
  test("each package has its own modules", async () => {
    const project = await load({
      "one/dub.sdl": 'name "one"',
      "one/source/app.d": "module app;",
      "one/source/odd-name.d": "module util;",
      "two/dub.json": '{"name": "two"}',
      "two/src/app.d": "module app;",
    });
    expect(layout(project)).toEqual({ one: "one/source/app.d one/source/odd-name.d", two: "two/src/app.d" });
    expect(imported(project, "one/source/app.d", "util")?.path).toBe("one/source/odd-name.d");
    expect(imported(project, "two/src/app.d", "util")).toBeUndefined();
  });

  test("files that no package lists are kept, with the settings of the package around them", async () => {
    const project = await load({
      "p/dub.sdl": 'name "p"\nversions "P"\nexcludedSourceFiles "source/old.d"',
      "p/source/lib.d": "module lib;",
      "p/source/old.d": "",
      "p/examples/demo.d": "",
      "build.d": "",
    });
    expect(layout(project)).toEqual({
      p: "p/source/lib.d",
      "loose:p": "p/examples/demo.d p/source/old.d",
      "loose:": "build.d",
    });
    const loose = project.units.filter(({ name }) => name === "");
    expect(loose.filter((it) => it.builds[0].environment.versions.has("P")).map((it) => it.folder)).toEqual(["p"]);
    expect(imported(project, "p/examples/demo.d", "lib")?.path).toBe("p/source/lib.d");
  });

  test("a single-file package has its own settings", async () => {
    const script = '#!/usr/bin/env dub\n/+ dub.sdl:\nversions "Script"\n+/\nvoid main() {}';
    const project = await load({ "tools/run.d": script, "tools/other.d": "" });
    expect(layout(project)).toEqual({ run: "tools/run.d", "loose:": "tools/other.d" });
    expect(project.units[0].builds[0].environment.versions).toContain("Script");
  });

  test("a broken recipe is named, and its files are still analysed", async () => {
    const project = await load({ "dub.sdl": 'name "a"\nversions Oops', "source/a.d": "" });
    expect(layout(project)).toEqual({ "loose:": "source/a.d" });
    expect(problems(project)).toEqual([
      "dub.sdl: the recipe was not used: line 2: versions takes strings in quotes, not Oops",
    ]);
  });

  test("a source path without sources is mentioned", async () => {
    const { notes } = await load({ "dub.sdl": 'sourcePaths "source" "generated"', "source/a.d": "" });
    expect(notes).toEqual(["The source path generated of dub.sdl holds no D files."]);
  });

  test("npm's package.json is no recipe", async () => {
    const project = await load({ "package.json": '{"name": "site", "scripts": {}}', "src/a.d": "" });
    expect([layout(project), problems(project)]).toEqual([{ "loose:": "src/a.d" }, []]);
  });

  test("a folder's name is never taken for a pattern", async () => {
    const recipe = 'name "a"\nexcludedSourceFiles "source/x*"';
    const project = await load({ "v[1]/dub.sdl": recipe, "v[1]/source/a.d": "", "v[1]/source/x.d": "" });
    expect(layout(project).a).toBe("v[1]/source/a.d");
  });
});

describe("paths cannot leave the tree", () => {
  test("in a recipe", async () => {
    const recipe =
      'name "a"\nimportPaths "../up" "/usr/include" "$HOME/d"\nsubPackage "../sub"\ndependency "b" path=".."';
    expect(problems(await load({ "dub.sdl": recipe, "source/a.d": "" }))).toEqual([
      "<dep>/b: the dependency b (..) is unavailable: its path leads outside the tree",
      "dub.sdl: line 3: the sub-package ../sub is outside the tree",
      "dub.sdl: the path $HOME/d depends on a variable",
      "dub.sdl: the path ../up is outside the tree",
      "dub.sdl: the path /usr/include is outside the tree",
    ]);
  });

  test("through a link", async () => {
    const links = {
      "abs.d": { symlink: "/etc/hosts" },
      "up.d": { symlink: "../x.d" },
      "loop.d": { symlink: "loop.d" },
    };
    const project = await load({ ...links, "a.d": "" });
    expect(layout(project)).toEqual({ "loose:": "a.d" });
    expect(project.notAnalysed.map(({ path }) => path)).toEqual(["abs.d", "loop.d", "up.d"]);
  });

  test("but links within it are followed, and a file counts once", async () => {
    const project = await load({
      "dub.sdl": 'name "a"',
      "source/shared": { symlink: "../common" },
      "source/self": { symlink: "." },
      "source/again.d": { symlink: "shared/c.d" },
      "common/c.d": "module shared_.c;",
    });
    expect([layout(project), problems(project)]).toEqual([{ a: "common/c.d" }, []]);
  });
});
