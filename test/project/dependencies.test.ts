import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createDependencySource } from "../../src/dependencies/create-source.js";
import { limits } from "../../src/limits.js";
import { packageZip, serve } from "../dependencies/support.js";
import { scratch } from "../trees/support.js";
import { imported, layout, load, problems, selections, sourceOf } from "./support.js";

const library = (name: string, more = "") => ({ "dub.sdl": `name "${name}"\n${more}`, [`source/${name}.d`]: "" });
const app = (recipe: string, more = {}) => ({ "dub.sdl": `name "app"\n${recipe}`, "source/app.d": "", ...more });
const versions = ({ dependencies }) => dependencies.map(({ name, version }) => `${name} ${version}`);

describe("dub packages", () => {
  const available = {
    "lib 1.0.0": library("lib", 'dependency "leaf" version="*"\nversions "FromLib"'),
    "lib 1.1.0": library("lib"),
    "leaf 0.1.0": library("leaf"),
    "leaf 0.2.0": library("leaf"),
    "git+https://example.invalid/lib.git abc1234": library("lib"),
  };
  const loadApp = (recipe: string, more = {}) => load(app(recipe, more), { dependencySource: sourceOf(available) });
  const needsLib = 'dependency "lib" version="~>1.0"';

  test("come at their selected versions, with their own dependencies and version identifiers", async () => {
    const project = await loadApp(needsLib, { "dub.selections.json": selections({ lib: "1.0.0", leaf: "0.1.0" }) });
    expect(versions(project)).toEqual(["leaf 0.1.0", "lib 1.0.0"]);
    expect(layout(project)).toEqual({ app: "source/app.d" });
    expect([...project.units[0].builds[0].environment.versions]).toEqual(
      expect.arrayContaining(["FromLib", "Have_app", "Have_lib", "Have_leaf"]),
    );
    const leaf = imported(project, "source/app.d", "leaf");
    expect(leaf).toMatchObject({ path: "<dep>/leaf/source/leaf.d", origin: "dependency" });
    expect(project.urlOf(leaf, 3)).toBe("https://example.invalid/leaf/0.1.0/source/leaf.d#L3");
  });

  test("without selections come at the highest version that fits, which is said", async () => {
    const { notes } = await loadApp(needsLib);
    expect(notes).toEqual(["No dub.selections.json chooses a version of lib, so 1.1.0 was used."]);
  });

  test("may be selected from a repository or a path", async () => {
    const lib = { repository: "git+https://example.invalid/lib.git", version: "abc1234" };
    expect(versions(await loadApp(needsLib, { "dub.selections.json": selections({ lib }) }))).toEqual(["lib abc1234"]);
    const vendored = { "v/dub.sdl": 'name "lib"', "v/source/lib.d": "" };
    const project = await loadApp(needsLib, { ...vendored, "dub.selections.json": selections({ lib: { path: "v" } }) });
    expect(imported(project, "source/app.d", "lib")?.path).toBe("v/source/lib.d");
  });

  test.each([
    [true, "lib 1.0.0"],
    [false, "lib 1.1.0"],
  ])("an outer selections file with inheritable %s gives %s", async (inheritable, expected) => {
    const inner = { "in/dub.sdl": needsLib, "dub.selections.json": selections({ lib: "1.0.0" }, { inheritable }) };
    expect(versions(await loadApp("", inner))).toContain(expected);
  });

  test("one that the tree holds is used when nothing selects another", async () => {
    const project = await loadApp(needsLib, { "libs/lib/dub.sdl": 'name "lib"', "libs/lib/source/lib.d": "" });
    expect(imported(project, "source/app.d", "lib")?.path).toBe("libs/lib/source/lib.d");
  });

  test("an unavailable one is named once, without the password in its URL, and still counts as had", async () => {
    const recipe = 'dependency "gone" repository="git+https://me:secret@example.invalid/g" version="abc"';
    const project = await load(app(recipe), { dependencySource: sourceOf({}), platforms: ["linux", "macos"] });
    expect(problems(project)).toEqual([
      "<dep>/gone: the dependency gone (git+https://example.invalid/g#abc) is unavailable: there is none",
    ]);
    expect(project.units[0].builds[0].environment.versions).toContain("Have_gone");
  });

  test("a sub-package shares its parent's download, and hides its siblings", async () => {
    const kit = {
      "dub.sdl": 'name "kit"\nsubPackage "http"\nsubPackage "mail"',
      "http/dub.sdl": 'name "http"',
      "http/source/http.d": "",
      "mail/dub.sdl": 'name "mail"',
      "mail/source/mail.d": "",
    };
    const dependencySource = sourceOf({ "kit 1.0.0": kit });
    const recipe = 'dependency "kit:http" version="1.0.0"\ndependency "kit:none" version="1.0.0"';
    const project = await load(app(recipe), { dependencySource });
    expect(imported(project, "source/app.d", "http")?.path).toBe("<dep>/kit/http/source/http.d");
    expect(imported(project, "source/app.d", "mail")).toBeUndefined();
    expect(problems(project)).toEqual(["<dep>/kit: kit has no sub-package kit:none"]);
    expect(dependencySource.asked).toEqual(["kit 1.0.0"]);
  });

  test("a cycle ends", async () => {
    const project = await loadApp('dependency "b" path="b"', { "b/dub.sdl": 'name "b"\ndependency "app" path=".."' });
    expect([layout(project), problems(project)]).toEqual([{ app: "source/app.d" }, []]);
  });

  test("no more are fetched than the limit", async () => {
    const recipe = Array.from({ length: limits.dependencies + 1 }, (_, at) => `dependency "d${at}" version="1.0.0"`);
    const dependencySource = sourceOf({});
    const project = await load(app(recipe.join("\n")), { dependencySource });
    expect(dependencySource.asked).toHaveLength(limits.dependencies);
    expect(problems(project).filter((it) => it.includes("limit of 200 dependencies"))).toHaveLength(1);
  });
});

describe("submodules", () => {
  const submodules = {
    ".gitmodules": '[submodule "l"]\npath = ext/lib\nurl = L\n[submodule "d"]\npath = docs\nurl = D',
    "ext/lib": { submodule: "c1" },
    docs: { submodule: "c2" },
  };

  test.each(['dependency "lib" path="ext/lib"', 'importPaths "source" "ext/lib/source"', 'sourcePaths "source" "ext"'])(
    "are fetched when a recipe says %s, and not otherwise",
    async (recipe) => {
      const dependencySource = sourceOf({ "L c1": library("lib") });
      const project = await load(app(recipe, submodules), { dependencySource });
      expect(imported(project, "source/app.d", "lib")?.path).toBe("<dep>/lib/source/lib.d");
      expect([layout(project), dependencySource.asked]).toEqual([{ app: "source/app.d" }, ["L c1"]]);
    },
  );

  test("are all tried when there is no recipe", async () => {
    const project = await load(
      { ...submodules, "app.d": "" },
      { dependencySource: sourceOf({ "L c1": library("lib") }) },
    );
    expect(imported(project, "app.d", "lib")?.path).toBe("<dep>/lib/source/lib.d");
    expect(problems(project)).toEqual(["docs: the submodule docs at c2 is unavailable: there is none"]);
  });
});

describe("as dub chooses", () => {
  const configurations = 'configuration "plain" {\n}\nconfiguration "extra" {\nversions "Extra"\n}';
  const available = {
    "low 1.0.0": library("low", configurations),
    "low 2.0.0": library("low"),
    "mid 1.0.0": library("mid", 'dependency "low" version="~>1.0"\nsubConfiguration "low" "extra"'),
    "wrap 1.0.0+2.1": library("wrap"),
    "young ~main": library("young"),
  };
  const loadWith = (files, options = {}) => load(files, { dependencySource: sourceOf(available), ...options });
  const isSet = (identifier: string, { builds }) => builds.map((it) => it.environment.versions.has(identifier));

  test("every requirement narrows a version and a configuration, not only the nearest", async () => {
    const project = await loadWith(app('dependency "low" version=">=1.0.0"\ndependency "mid" version="*"'));
    expect(versions(project)).toEqual(["low 1.0.0", "mid 1.0.0"]);
    expect(isSet("Extra", project.units[0])).toEqual([true]);
  });

  test("a branch does for `*`, and build metadata does not count", async () => {
    const project = await loadWith(app('dependency "wrap" version="1.0.0"\ndependency "young" version="*"'));
    expect(versions(project)).toEqual(["wrap 1.0.0+2.1", "young ~main"]);
  });

  test("a path comes before a version, wherever it is given", async () => {
    const files = {
      "m/dub.sdl": 'name "mid"\ndependency "low" path="../l"',
      "l/dub.sdl": 'name "low"',
      "l/source/low.d": "",
    };
    const namesake = { "other/dub.sdl": 'name "low"' };
    const project = await loadWith(
      app('dependency "low" version="*"\ndependency "mid" path="m"', { ...files, ...namesake }),
    );
    expect(imported(project, "source/app.d", "low")?.path).toBe("l/source/low.d");
  });

  test("a sub-package is built with its own selections, and with its parent's", async () => {
    const project = await loadWith(
      app('subPackage "sub"\ndependency ":sub" version="*"', {
        "dub.selections.json": selections({ low: "2.0.0" }),
        "sub/dub.sdl": 'name "sub"\ndependency "low" version="*"',
        "sub/dub.selections.json": selections({ low: "1.0.0" }),
        "sub/source/sub.d": "",
      }),
    );
    const { builds } = project.units.find(({ name }) => name === "app:sub");
    expect(builds.map((it) => it.settings.find(({ kind }) => kind === "dependency").value)).toEqual(["1.0.0", "2.0.0"]);
  });

  test("the build type `unittest` sets its identifiers in those builds alone", async () => {
    const project = await loadWith(app('buildType "unittest" {\nversions "Testing"\n}'), { unittest: "both" });
    expect(isSet("Testing", project.units[0])).toEqual([true, false]);
  });
});

describe("on this machine", () => {
  afterEach(() => vi.unstubAllEnvs());
  const under = (folder: string, files) =>
    Object.fromEntries(Object.entries(files).map(([path, it]) => [`${folder}/${path}`, it]));

  function loadAt(root: string, recipe: string, treeFolder: string | null = `${root}/app`) {
    vi.stubEnv("HOME", root);
    for (const name of ["DUB_HOME", "DPATH"]) vi.stubEnv(name, "");
    return load(app(recipe), {
      dependencySource: createDependencySource({ offline: true, treeFolder: treeFolder ?? undefined }),
    });
  }

  test.each([
    ["the project's own folder", "app/.dub/packages/lib/1.0.0/lib", () => ({})],
    [
      "add-local",
      "work/lib",
      (root) => ({
        ".dub/packages/local-packages.json": [{ name: "lib", version: "1.0.0", path: `${root}/work/lib` }],
      }),
    ],
    [
      "add-path",
      "work/lib",
      (root) => ({ ".dub/packages/local-packages.json": [{ name: "*", path: `${root}/work` }] }),
    ],
    ["dubHome", "moved/packages/lib/1.0.0/lib", () => ({ ".dub/settings.json": { dubHome: "$HOME/moved" } })],
  ])("a package is found through %s", async (_, folder, settings) => {
    const root = scratch(under(folder, library("lib", 'version "1.0.0"')));
    for (const [path, json] of Object.entries(settings(root))) {
      mkdirSync(dirname(`${root}/${path}`), { recursive: true });
      writeFileSync(`${root}/${path}`, JSON.stringify(json));
    }
    expect(versions(await loadAt(root, 'dependency "lib" version="~>1.0"'))).toEqual(["lib 1.0.0"]);
  });

  test("a path outside the tree is read, with its own, only where the tree's folder is given", async () => {
    const root = scratch({
      ...under("lib", library("lib", 'dependency "leaf" path="../leaf"')),
      ...under("leaf", library("leaf")),
    });
    const recipe = 'dependency "lib" path="../lib"';
    expect(versions(await loadAt(root, recipe))).toEqual(["leaf ../leaf", "lib ../lib"]);
    expect(problems(await loadAt(root, recipe, null))).toEqual([expect.stringContaining("leads outside the tree")]);
  });

  test("the registries of DUB_REGISTRY come first", async () => {
    const [first, second] = [await serve(), await serve({ "/packages/lib/1.0.0.zip": packageZip(library("lib")) })];
    vi.stubEnv("DUB_HOME", scratch({}));
    vi.stubEnv("DUB_REGISTRY", `${first.url};dub+${second.url}`);
    const source = createDependencySource({ registryUrl: first.url });
    const { tree } = await source.fetch({ kind: "release", name: "lib", version: "1.0.0" });
    expect([tree.entries.has("dub.sdl"), first.requests]).toEqual([true, ["/packages/lib/1.0.0.zip"]]);
  });
});

describe("modules that lie elsewhere than their names say", () => {
  const files = { "main/app.d": "", "util/text.d": "module kit.util.text;", "core.d": "module kit.core;" };
  const loadKit = (line: string) => load({ ...files, "dub.sdl": `name "kit"\nsourcePaths "main"\n${line}` });

  test.each([
    'importPaths ".."',
    'dflags "-mv=kit=$PACKAGE_DIR"',
    'dflags "--mv=kit.core=core.d" "-fmodule-file=kit.util=util"',
  ])("are found through %s", async (line) => {
    const project = await loadKit(line);
    const found = ["kit.util.text", "kit.core", "other.core"].map((it) => imported(project, "main/app.d", it)?.path);
    expect([found, problems(project)]).toEqual([["util/text.d", "core.d", undefined], []]);
  });
});
