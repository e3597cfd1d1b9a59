import { describe, expect, it } from "vitest";
import { check } from "../../src/analysis/check.js";
import { defaultConfig } from "../../src/config/config.js";
import { anonymousGitHub } from "../../src/dependencies/github.js";
import { checkDependent } from "../../src/dependents/check-dependent.js";
import { failedDependent, mergeReports } from "../../src/dependents/merge.js";
import { reportFails } from "../../src/findings/severity.js";
import { formatReport } from "../../src/reporters/format.js";
import { memoryTree } from "../../src/trees/memory.js";
import { sandbox } from "../cli/sandbox.js";
import { packageZip, serve } from "../dependencies/support.js";
import { after, before, checkUser, offline, outline, program, under, user } from "./support.js";

const taken = ["certain <dependent>/app/source/app.d:5 by source/shapes.d:5"];
const [base, head] = [memoryTree(before), memoryTree(after)];

describe("the library takes the place of", () => {
  const selections = JSON.stringify({ fileVersion: 1, versions: { shapes: "0.3.0" } });
  const vendored = under("vendor/shapes", before);
  it.each([
    ["a range", user()],
    ["a selected version", { ...user(), "dub.selections.json": selections }],
    ["a commit", user("app", 'dependency "shapes" repository="git+https://github.com/a/b" version="1234567"')],
    ["a path outside", user("app", 'dependency "shapes" path="../.."')],
    ["a vendored copy", { ...user("app", 'dependency "shapes" path="vendor/shapes"'), ...vendored }],
    ["an optional dependency", user("app", 'dependency "shapes" version="*" optional=true')],
    [
      "a dependency's dependency",
      { ...user("app", 'dependency "mid" path="mid"'), "mid/dub.sdl": 'name "mid"\ndependency "shapes" version="*"' },
    ],
  ])("%s", async (_, files) => {
    const report = await checkUser(files);
    expect(outline(report)).toEqual(taken);
    expect(report).toMatchObject({ notAnalysed: [], dependents: [{ name: "app", status: "checked" }] });
    expect(report.findings[0]).toMatchObject({ dependent: "app", rule: "member-over-ufcs", severity: "error" });
  });

  it("a sub-package", async () => {
    const nested = (side) => ({ "dub.sdl": 'name "kit"\nsubPackage "shapes"', ...under("shapes", side) });
    const report = await checkUser(user("app", 'dependency "kit:shapes" version="1.0.0"'), [before, after].map(nested));
    expect(outline(report)).toEqual(["certain <dependent>/app/source/app.d:5 by shapes/source/shapes.d:5"]);
  });

  it("the old name, when the change renames the package", async () => {
    expect(outline(await checkUser(user(), [before, { ...after, "dub.sdl": 'name "forms"' }]))).toEqual(taken);
  });

  it("a missing module, when either has no recipe", async () => {
    expect(outline(await checkUser({ "main.d": program }))).toEqual([
      "certain <dependent>/one/main.d:5 by source/shapes.d:5",
    ]);
    const bare = [before, after].map((side) => ({ "source/shapes.d": side["source/shapes.d"] }));
    expect(outline(await checkUser(user("app", ""), bare))).toEqual(taken);
  });
});

it("blames a line of the library's recipe", async () => {
  const source = after["source/shapes.d"].replace("int area", "version (Areas) int area");
  const old = { ...before, "source/shapes.d": source };
  const report = await checkUser(user(), [old, { ...old, "dub.sdl": 'name "shapes"\nversions "Areas"' }]);
  expect(outline(report)).toEqual(["certain <dependent>/app/source/app.d:5 by dub.sdl:2"]);
  expect(report.findings[0].cause.source).toBe('versions "Areas"');
});

it("leaves the library's own calls to its own check, under the same cause", async () => {
  const sides = [before, after].map((side) => ({ ...side, "source/own.d": program.replace("main", "run") }));
  const own = await check(memoryTree(sides[0]), memoryTree(sides[1]), offline);
  const report = await checkUser(user(), sides);
  expect(outline(report)).toEqual(taken);
  expect(report.findings[0].causeId).toBe(own.findings[0].causeId);
});

it("does not blame the change for a call that already failed", async () => {
  const report = await checkUser({ ...user(), "source/app.d": program.replace("Box box", "string text") });
  expect(report.findings).toEqual([]);
});

it("honours a marker at the call, and the `ignore` of either config", async () => {
  const marked = await checkUser({
    ...user(),
    "source/app.d": program.replace("area();", "area(); // bindwatch: accept"),
  });
  expect([marked.findings.length, marked.accepted.length]).toEqual([0, 1]);
  expect((await checkUser({ ...user(), ".github/bindwatch.yml": "ignore: [source]" })).findings).toEqual([]);
  const ignoring = (glob) => checkUser(user(), undefined, { config: { ...defaultConfig, ignore: [glob] } });
  expect((await ignoring("<dependent>/app/source")).findings).toEqual([]);
  expect(outline(await ignoring("**/app.d"))).toEqual(taken);
});

it.each([
  ["skipped", "does not depend on this library", user("app", "")],
  ["failed", "the dependency mid", user("app", 'dependency "mid" version="1.0.0"')],
  ["failed", "no D source", { "dub.sdl": 'name "app"' }],
])("is %s when it says: %s", async (status, reason, files) => {
  const report = await checkUser(files);
  expect(report.dependents).toMatchObject([{ name: "app", status, reason: expect.stringContaining(reason) }]);
  expect(report.notAnalysed).toHaveLength(status === "failed" ? 1 : 0);
});

it("never compares a release with a library whose recipe is broken", async () => {
  const report = await checkUser(user(), [before, { ...after, "dub.sdl": 'name "shapes' }]);
  expect(report.dependents).toMatchObject([{ status: "failed", reason: "the library's own dub.sdl cannot be read" }]);
});

it.each(["../app", "/etc"])("reads no folder such as %s unless it is told where it may", async (where) => {
  const { dependents } = await checkDependent(base, head, where, offline);
  expect(dependents).toMatchObject([{ status: "failed", reason: expect.stringContaining("command line") }]);
});

it("downloads packages and repositories, and says what it read", async () => {
  const box = sandbox().commit("first", user("tool"));
  const commit = box.git("rev-parse", "HEAD").stdout.trim();
  const archive = box.run("git", ["archive", "--format=tar.gz", "--prefix=tool/", "HEAD"], { encoding: "buffer" });
  const server = await serve({
    "/api/packages/infos": JSON.stringify({ app: { versions: [{ version: "1.0.0" }, { version: "1.1.0" }] } }),
    "/packages/app/1.1.0.zip": packageZip(user()),
    "/acme/tool/archive/HEAD.tar.gz": archive.stdout,
    "/acme/huge/archive/HEAD.tar.gz": (response) =>
      void response.writeHead(200, { "content-length": 2 ** 30 }).write("x"),
  });
  const dependencies = { registryUrl: server.url, github: anonymousGitHub(server.url), dubFolders: [] };
  const reports = [];
  for (const where of ["app", "acme/private", "acme/huge", "acme/tool"]) {
    reports.push(await checkDependent(base, head, where, { ...offline, dependencies }));
  }
  const report = mergeReports(reports);
  expect(report.dependents).toMatchObject([
    { name: "app", status: "checked", revision: "1.1.0" },
    { name: "private", status: "failed" },
    { name: "huge", status: "failed", reason: expect.stringContaining("256 MiB") },
    { name: "tool", status: "checked", revision: commit },
  ]);
  const markdown = formatReport(report, "markdown");
  expect(markdown).toContain("This takes 2 calls in 2 of 2 dependents");
  expect(markdown).toContain(`${server.url}/acme/tool/blob/${commit}/source/app.d#L5`);
});

it("downloads nothing for a change to no D file", async () => {
  const { dependents } = await checkDependent(base, memoryTree({ ...before, "README.md": "" }), "app", offline);
  expect(dependents).toMatchObject([{ status: "skipped" }]);
});

it("keeps namesakes apart when it merges, and fails only by the dependents' own threshold", async () => {
  const one = await checkUser(user());
  const report = mergeReports([one, one, failedDependent("acme/slow", "it took too long")]);
  expect(report.findings.map((it) => [it.dependent, it.site.path, it.before.path])).toEqual(
    ["app", "app-2"].map((name) => [name, `<dependent>/${name}/source/app.d`, `<dependent>/${name}/source/app.d`]),
  );
  expect(report.notAnalysed).toMatchObject([{ path: "<dependent>/slow" }]);
  expect([reportFails(report, "notice"), reportFails(report, "never", "error")]).toEqual([false, true]);
});

it("annotates the library's line, as the call is in no file of the repository", async () => {
  const report = await checkUser(user());
  expect(formatReport(report, "github")).toMatch(
    /^::error file=source\/shapes.d,line=5,.* at <dependent>\/app\/source\/app.d:5/,
  );
  expect(JSON.parse(formatReport(report, "sarif")).runs[0].results[0].locations).toMatchObject([
    { physicalLocation: { artifactLocation: { uri: "source/shapes.d" }, region: { startLine: 5 } } },
  ]);
});

it("warns of a first opCast, which the library's own check only notes", async () => {
  const widgets = (member: string) => ({
    ...before,
    "source/shapes.d": `module shapes;\nclass Shape\n{\n${member}}\nclass Ring : Shape {}\n`,
  });
  const downcast = {
    ...user(),
    "source/app.d": "import shapes;\nRing ring(Shape shape) { return cast(Ring) shape; }\n",
  };
  const { findings } = await checkUser(downcast, [widgets(""), widgets("    T opCast(T)() { return null; }\n")]);
  expect(findings).toMatchObject([{ rule: "built-in-replaced", severity: "warning", cause: { line: 4 } }]);
});

it("reports the dependent's call when the library's template prefers another of its hooks", async () => {
  const library = (first: string) => ({
    ...before,
    "source/shapes.d": `module shapes;\nvoid draw(T)(T it)\n{\n    ${first}it.paint();\n}\n`,
  });
  const code = "import shapes;\nstruct Dot { void paint() {} void sketch() {} }\nvoid main() { draw(Dot()); }\n";
  const sides = [library(""), library('static if (__traits(hasMember, T, "sketch")) it.sketch(); else ')];
  const { findings } = await checkUser({ ...user(), "source/app.d": code }, sides);
  expect(findings).toMatchObject([{ rule: "generic-hook", site: { line: 3 }, cause: { path: "source/shapes.d" } }]);
});
