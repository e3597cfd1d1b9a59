import { describe, expect, test } from "vitest";
import { limits } from "../../src/limits.js";
import { assignSources, pairBuilds } from "../../src/project/pairing.js";
import { predefinedVersions } from "../../src/project/platforms.js";
import { load, problems, sourcePaths } from "./support.js";

const platforms = ["linux", "windows", "macos"] as const;
const withConfigurations = (...names: string[]) => ({
  "dub.sdl": `name "a"\n${names.map((name) => `configuration "${name}" {\nversions "Is_${name}"\n}\n`).join("")}`,
  "source/a.d": "",
});
const labels = ({ units }) => units[0].builds.map(({ label }) => label);

describe("the builds of a package", () => {
  test("are each platform, with and without unittest", async () => {
    const project = await load({ "a.d": "" }, { platforms, unittest: "both", versions: ["Extra"] });
    const telling = ["Posix", "Windows", "OSX", "unittest", "LDC", "Extra"];
    const builds = project.units[0].builds.map(
      ({ label, environment }) => `${label}: ${telling.filter((it) => environment.versions.has(it)).join(" ")}`,
    );
    expect(builds).toEqual([
      "linux unittest: Posix unittest LDC Extra",
      "linux: Posix LDC Extra",
      "windows unittest: Windows unittest LDC Extra",
      "windows: Windows LDC Extra",
      "macos unittest: Posix OSX unittest LDC Extra",
      "macos: Posix OSX LDC Extra",
    ]);
  });

  test("predefine what their release of D does", () => {
    const newer = (platform, release) =>
      predefinedVersions(platform, release).filter((it) => /^(Apple|CppRuntime_(GNU|LLVM))$/.test(it));
    expect([newer("linux", 2109), newer("linux", 2110)]).toEqual([[], ["CppRuntime_GNU"]]);
    expect([newer("macos", 2111), newer("macos", 2112)]).toEqual([["CppRuntime_LLVM"], ["CppRuntime_LLVM", "Apple"]]);
  });

  test("note a preview that is not known", async () => {
    const project = await load({
      "dub.sdl": 'name "a"\ndflags "-preview=fixAliasThis" "-preview=later"',
      "source/a.d": "",
    });
    expect(project.notes).toEqual(["The flag -preview=later is not known, and is taken to change no call."]);
  });

  test("are each configuration that suits the platform", async () => {
    const recipe = 'name "a"\nconfiguration "win" {\nplatforms "windows"\n}\nconfiguration "any" {\n}';
    const project = await load({ "dub.sdl": recipe, "source/a.d": "" }, { platforms: ["linux", "windows"] });
    expect(labels(project)).toEqual(["linux config:any", "windows config:win", "windows config:any"]);
  });

  test("are made for every configuration, or for those that are chosen", async () => {
    const files = withConfigurations(..."abcdefghij");
    const project = await load(files);
    expect(labels(project)).toHaveLength(10);
    expect(problems(project)).toEqual([]);
    const chosen = await load(files, { configurations: ["j", "b", "z"] });
    expect([labels(chosen), problems(chosen)]).toEqual([["linux config:b", "linux config:j"], []]);
    expect(chosen.notes).toEqual(["No recipe has a configuration named z."]);
  });

  test("list each file once for bindings, in the default build where they can", async () => {
    const recipe = 'name "a"\nconfiguration "one" {\n}\nconfiguration "two" {\nsourcePaths "more"\n}';
    const assigned = assignSources(await load({ "dub.sdl": recipe, "source/a.d": "", "more/b.d": "" }));
    expect(assigned.map(({ build, files }) => `${build.configuration} ${files.map(({ path }) => path)}`)).toEqual([
      "one source/a.d",
      "two more/b.d",
    ]);
  });
});

describe("builds are paired across a change", () => {
  const pairs = async (base, head) => pairBuilds(await load(base), await load(head));
  const configurations = async (base: string[], head: string[]) =>
    (await pairs(withConfigurations(...base), withConfigurations(...head))).map(
      (pair) => `${pair.base.configuration}>${pair.head.configuration}`,
    );

  test("by configuration, even one that was renamed", async () => {
    expect(await configurations(["a", "b"], ["b", "a"])).toEqual(["b>b", "a>a"]);
    expect(await configurations(["a", "b"], ["a", "c"])).toEqual(["a>a", "b>c"]);
  });

  test("a new configuration has no past, unless it becomes the default", async () => {
    expect(await configurations(["a"], ["a", "b"])).toEqual(["a>a"]);
    expect(await configurations(["a"], ["b", "a"])).toEqual(["a>b", "a>a"]);
  });

  test.each([
    ["gains a recipe", { "source/a.d": "" }],
    ["is renamed", { "dub.sdl": 'name "old"', "source/a.d": "" }],
    ["is moved", { "old/dub.sdl": 'name "a"', "old/source/a.d": "" }],
    ["is renamed and moved", { "old/dub.sdl": 'name "old"', "old/source/a.d": "" }],
    ["gains a recipe and moves its files", { "a.d": "" }],
  ])("when a package %s", async (_, base) => {
    const found = await pairs(base, { "dub.sdl": 'name "a"', "source/a.d": "" });
    expect(found.map((pair) => sourcePaths(pair.base))).toEqual([Object.keys(base).slice(-1)]);
  });
});

describe("limits", () => {
  test("on packages", async () => {
    const recipes = Array.from({ length: limits.packages + 1 }, (_, index) => [`${index}/dub.sdl`, ""]);
    await expect(load(Object.fromEntries(recipes))).rejects.toThrow("more than the limit of 2000 packages");
  });

  test("on the depth of folders", async () => {
    await expect(load({ [`${"a/".repeat(101)}x.d`]: "" })).rejects.toThrow("nested deeper than the limit of 100");
  });

  test("on a recipe's size and its patterns", async () => {
    const project = await load({
      "big/dub.sdl": " ".repeat(limits.recipeBytes + 1),
      "many/dub.sdl": `excludedSourceFiles "${"{a,b}".repeat(40)}"`,
      "slow/dub.sdl": `excludedSourceFiles "${"*a".repeat(200)}b"`,
      [`slow/source/${"a".repeat(240)}.d`]: "",
    });
    expect(problems(project)).toEqual([
      "big/dub.sdl: the recipe was not used: larger than the limit of 1 MiB",
      "many/dub.sdl: a pattern was not used: a file pattern has more than the limit of 1024 alternatives",
    ]);
  });
});

test("a version identifier that cannot be set is named", async () => {
  const project = await load({ "dub.sdl": 'name "a"\nversions "Größe" "Fast " "$MODE"', "source/a.d": "" });
  expect(project.units[0].builds[0].environment.versions).toContain("Größe");
  expect(problems(project)).toEqual([
    'dub.sdl: the version "$MODE" depends on a variable',
    'dub.sdl: the version "Fast " is not an identifier',
  ]);
});
