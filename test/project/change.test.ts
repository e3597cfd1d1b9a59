import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openDiskCache } from "../../src/cache/disk-cache.js";
import { blameSetting, type Difference } from "../../src/project/blame.js";
import { loadChange, loadProject } from "../../src/project/load-project.js";
import { pairBuilds } from "../../src/project/pairing.js";
import { SourcePool } from "../../src/project/source-pool.js";
import { changedPaths } from "../../src/trees/changes.js";
import { folderTree } from "../../src/trees/folder.js";
import { memoryTree } from "../../src/trees/memory.js";
import { isRelevantPath } from "../../src/trees/relevance.js";
import { scratch } from "../trees/support.js";
import { imported, layout, problems, selections, sourceOf, stdlib } from "./support.js";

function change(files, edits, options = {}) {
  const [base, head] = [memoryTree(files), memoryTree({ ...files, ...edits })];
  return loadChange({ base, head, paths: changedPaths(base, head, isRelevantPath) }, { stdlib, ...options });
}

describe("a change loads the packages that can see it", () => {
  const pack = (name: string, recipe = "") => ({
    [`${name}/dub.sdl`]: `name "${name}"\n${recipe}`,
    [`${name}/source/${name}.d`]: "",
  });
  const files = {
    ...pack("core", 'subPackage "sub"'),
    "core/sub/dub.sdl": 'name "sub"',
    "core/sub/source/sub.d": "",
    ...pack("path", 'dependency "core" path="../core"'),
    ...pack("name", 'configuration "a" {\n}\nconfiguration "b" {\ndependency "path" version="*"\n}'),
    ...pack("part", 'dependency "core:sub" path="../core"'),
    ...pack("pinned", 'dependency "other" version="*"'),
    "pinned/dub.selections.json": selections({ other: { path: "../core" } }),
    ...pack("flag", 'dflags "-I../core/source" platform="windows"'),
    ...pack("link"),
    "link/source/linked": { symlink: "../../core/sub/source" },
    ...pack("apart", 'dependency "remote" version="1.0.0"'),
    "broken/dub.sdl": "{",
  };
  const loaded = async (path: string, text = " ", options = {}) => {
    const { base, head } = await change(files, { [path]: text }, options);
    expect(Object.keys(layout(base)).filter((it) => !(it in layout(head)))).toEqual([]);
    return Object.keys(layout(head)).sort().join(" ");
  };

  test("by paths, names, selections, flags and links", async () => {
    expect(await loaded("core/source/core.d")).toBe("core flag name part path pinned");
    expect(await loaded("core/sub/source/sub.d")).toBe("core:sub link part pinned");
    expect(await loaded("core/dub.sdl", 'name "core"\nsubPackage "sub"\nversions "V"')).toBe(
      "core core:sub name part path pinned",
    );
    expect(await loaded("pinned/dub.selections.json", selections({}))).toBe("pinned");
    expect(await loaded("path/examples/new.d")).toBe("loose:path path");
  });

  test("an import path of the options is seen by all", async () => {
    expect(await loaded("name/source/name.d")).toBe("name");
    expect(await loaded("name/source/name.d", " ", { importPaths: ["name/source"] })).toContain("apart");
  });

  test("the others are neither fetched for nor complained of, but their stray files are kept", async () => {
    const dependencySource = sourceOf({});
    const withStray = { ...files, "apart/demo.d": "" };
    const { head } = await change(withStray, { "name/source/name.d": " " }, { dependencySource });
    expect([dependencySource.asked, problems(head)]).toEqual([[], []]);
    expect(imported(head, "apart/demo.d", "name")?.path).toBe("name/source/name.d");
    const edited = await change(withStray, { "apart/demo.d": " ", "broken/a.d": "" }, { dependencySource });
    expect(edited.head.notAnalysed.map(({ path }) => path)).toEqual(["<dep>/remote", "broken/dub.sdl"]);
  });
});

describe("the line to blame", () => {
  const library = { "dub.sdl": 'name "lib"', "source/lib.d": "" };
  const dependencySource = sourceOf({ "lib 1.0.0": library, "lib 1.1.0": library, "L c1": library, "L c2": library });
  const inLibrary = { paths: ["<dep>/lib/source/lib.d"] };
  const blamed = async (files, edits, difference: Difference) => {
    const { base, head } = await change({ "source/a.d": "", ...files }, edits, { dependencySource });
    const [pair] = pairBuilds(base, head);
    const found = blameSetting(pair.base, pair.head, difference);
    return found && `${found.side} ${found.path}:${found.line}`;
  };

  test("is that of a version identifier that came or went", async () => {
    const [one, two] = ['{"versions": ["A"]}', '{\n"versions": [\n"A",\n"B"]}'].map((it) => ({ "dub.json": it }));
    expect(await blamed(one, two, { versions: ["B"] })).toBe("head dub.json:4");
    expect(await blamed(two, one, { versions: ["B"] })).toBe("base dub.json:4");
    expect(await blamed(one, two, { versions: ["A"] })).toBeUndefined();
  });

  test("is that of an import path or an exclusion", async () => {
    const files = { "dub.sdl": "", "new/x.d": "", "source/x.d": "" };
    expect(await blamed(files, { "dub.sdl": '\nimportPaths "new"' }, { paths: ["new/x.d"] })).toBe("head dub.sdl:2");
    const excluding = { "dub.sdl": '\nexcludedSourceFiles "*x.d"' };
    expect(await blamed(files, excluding, { paths: ["source/x.d"] })).toBe("head dub.sdl:2");
  });

  test("is the bumped one, in the selections, the recipe or the submodule", async () => {
    const selecting = (lib: string) => ({ "dub.selections.json": selections({ other: "1.0.0", lib }) });
    const needing = (version: string) => ({ "dub.sdl": `name "a"\ndependency "lib" version="${version}"` });
    expect(await blamed({ ...needing("*"), ...selecting("1.0.0") }, selecting("1.1.0"), inLibrary)).toBe(
      "head dub.selections.json:5",
    );
    expect(await blamed(needing("~>1.0.0"), needing("~>1.1.0"), inLibrary)).toBe("head dub.sdl:2");
    const submodule = { ".gitmodules": '[submodule "l"]\npath = lib\nurl = L', lib: { submodule: "c1" } };
    for (const recipe of [
      {},
      { "dub.sdl": 'dependency "lib" path="lib"' },
      { "dub.sdl": 'importPaths "lib/source"' },
    ]) {
      expect(await blamed({ ...submodule, ...recipe }, { lib: { submodule: "c2" } }, inLibrary)).toBe("head lib:1");
    }
  });

  test("is the choice of a dependency's configuration, not that configuration's unchanged line", async () => {
    const lib = { "lib/dub.sdl": 'name "lib"\nconfiguration "a" {\n}\nconfiguration "b" {\nversions "B"\n}' };
    const recipe = 'dependency "lib" path="lib"';
    const edit = { "dub.sdl": `${recipe}\nsubConfiguration "lib" "b"` };
    expect(await blamed({ ...lib, "dub.sdl": recipe }, edit, { versions: ["B"] })).toBe("head dub.sdl:2");
  });
});

describe("with a cache", () => {
  async function run(folder: string, tree) {
    const [cache, read] = [openDiskCache(folder), [] as string[]];
    const watched = { entries: tree.entries, read: (path: string) => (read.push(path) > 0 ? tree.read(path) : "") };
    const project = await loadProject(watched, { stdlib, pool: new SourcePool(cache) });
    const found = imported(project, "app.d", "wanted")?.path;
    cache.flush();
    return { found, read };
  }

  test("only files with new content are read to find modules", async () => {
    const [folder, files] = [scratch(), { "app.d": "", "a.d": "module wanted;", "b.d": "module other;" }];
    expect(await run(folder, memoryTree(files))).toEqual({ found: "a.d", read: ["a.d", "app.d", "b.d"] });
    expect(await run(folder, memoryTree(files))).toEqual({ found: "a.d", read: [] });
    const edited = { ...files, "a.d": "module gone;", "b.d": "module wanted; int x;" };
    expect(await run(folder, memoryTree(edited))).toEqual({ found: "b.d", read: ["a.d", "b.d"] });
  });

  async function declared(folder: string, tree) {
    const cache = openDiskCache(folder);
    const { units } = await loadProject(tree, { stdlib, pool: new SourcePool(cache) });
    const [file] = units[0].builds[0].environment.sources;
    const names = [file.declaredModuleName(), ...file.syntax().declarations.map(({ name }) => name)];
    cache.flush();
    return names;
  }

  test("a file of a commit is not read when its syntax is known", async () => {
    const [folder, tree] = [scratch(), memoryTree({ "a.d": "module a; int x;" })];
    await declared(folder, tree);
    expect(await declared(folder, { entries: tree.entries, read: undefined })).toEqual(["a", "x"]);
  });

  test("a file that is saved during a run leaves nothing wrong in it", async () => {
    const [folder, checkout] = [scratch(), scratch()];
    writeFileSync(join(checkout, "a.d"), "module wanted; int x;");
    const tree = folderTree(checkout);
    const { id } = tree.entries.get("a.d");
    writeFileSync(join(checkout, "a.d"), "module saved; int y;");
    expect(await declared(folder, tree)).toEqual(["saved", "y"]);

    const committed = memoryTree({ "a.d": "module wanted; int x;", "app.d": "" });
    expect(committed.entries.get("a.d").id).toBe(id);
    expect((await run(folder, committed)).found).toBe("a.d");
    expect(await declared(folder, committed)).toEqual(["wanted", "x"]);
  });
});
