import { expect, it } from "vitest";
import { check } from "../../src/analysis/check.js";
import { groupByCause } from "../../src/findings/causes.js";
import { memoryTree } from "../../src/trees/memory.js";
import { changedRelease, withRelease } from "../../src/upgrade/changed-release.js";
import { checkUpgrade } from "../../src/upgrade/check-upgrade.js";
import { after, before, outline, under, user } from "../dependents/support.js";
import { selections, sourceOf } from "../project/support.js";
import { scratch } from "../trees/support.js";

const plain = (name: string) => ({ "dub.sdl": `name "${name}"`, [`source/${name}.d`]: `module ${name};` });
const available = {
  "shapes 1.0.0": before,
  "shapes 1.1.0": after,
  "shapes 2.0.0": { ...after, "dub.sdl": 'name "shapes"\ndependency "pen" version=">=1.2.0"' },
  "pen 1.0.0": plain("pen"),
  "pen 1.2.0": plain("pen"),
};
const recipe = 'dependency "shapes" version="~>1.0"\ndependency "pen" version="~>1.0"';
const project = { ...user("app", recipe), "dub.selections.json": selections({ shapes: "1.0.0", pen: "1.0.0" }) };
const upgrade = (request, files = project) =>
  checkUpgrade(memoryTree(files), request, { stdlib: "embedded", dependencySource: sourceOf(available) });
const taken = ["certain source/app.d:5 by <dep>/shapes/source/shapes.d:5"];

it.each([
  [{}, "pen 1.0.0 1.2.0, shapes 1.0.0 1.1.0", taken],
  [{ to: { shapes: "newest" } }, "shapes 1.0.0 1.1.0", taken],
  [{ to: { pen: "newest" } }, "pen 1.0.0 1.2.0", []],
  [{ to: { shapes: "2.0.0" } }, "pen 1.0.0 1.2.0, shapes 1.0.0 2.0.0", taken],
  [{ to: { shapes: "<2.0.0" } }, "shapes 1.0.0 1.1.0", taken],
  [{ from: { shapes: "1.1.0" } }, "", []],
])("%j moves %s", async (request, moves, findings) => {
  const report = await upgrade(request);
  expect(report.upgrades.map(({ name, from, to }) => `${name} ${from} ${to}`).join(", ")).toBe(moves);
  expect(outline(report)).toEqual(findings);
});

it("lets a marker at the call accept", async () => {
  const marked = project["source/app.d"].replace("area();", "area(); // bindwatch: accept");
  const { findings, accepted } = await upgrade({}, { ...project, "source/app.d": marked });
  expect([findings.length, accepted.length]).toEqual([0, 1]);
});

it("does not call an upgrade clean when a dependency's versions cannot be listed", async () => {
  const report = await upgrade({}, { ...user("app", 'dependency "gone" version="*"') });
  expect(report.notAnalysed).toMatchObject([{ path: "<dep>/gone" }]);
});

const library = (more: string) => ({
  "object.d": "module object;",
  "std/stdio.d": "module std.stdio;",
  "std/math.d": `module std.math;\nreal log(real x);\nvoid show(T)(T x) {}\n${more}`,
});
const libraries = [library(""), library("void show(int x);\ndouble log(double x);\n")];
const caller = { "app.d": "import std.math;\nvoid main()\n{\n    show(1);\n    auto x = log(1.5);\n}\n" };

it("compares two standard libraries, and puts first what changes a result", async () => {
  const [from, to] = libraries.map((files) => ({ stdlib: scratch(files) }));
  const { findings } = await checkUpgrade(memoryTree(caller), { from, to });
  const leads = groupByCause(findings).map((it) => it.findings[0]);
  expect(leads.map((it) => [it.site.name, it.severity, it.changesResult])).toEqual([
    ["log", "warning", true],
    ["show", "notice", undefined],
  ]);
});

it("takes a change of stdlib-release for a compiler upgrade, or says why it cannot", async () => {
  const cacheFolder = scratch({
    ...under("stdlib-1/2.100.0", libraries[0]),
    ...under("stdlib-1/2.101.0", libraries[1]),
  });
  const options = { dependencies: { offline: true, cacheFolder } };
  const at = (release) => memoryTree({ ...caller, ".github/bindwatch.yml": `stdlib-release: ${release}` });
  const checkRelease = async (release) => {
    const sides = [at("2.100.0"), at(release)];
    const changed = await changedRelease(...sides, options);
    return withRelease(await check(...sides, changed.libraries), changed);
  };
  expect((await checkRelease("2.101.0")).findings).toHaveLength(2);
  expect((await checkRelease("2.102.0")).notAnalysed).toMatchObject([{ path: ".github/bindwatch.yml" }]);
});
