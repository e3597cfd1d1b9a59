import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { listen, portOf } from "../../src/server/http.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { type RunningApp, runApp } from "../../tools/stand-in/run-app.js";
import { requestsLike } from "../github/support/app.js";
import { optedIn } from "../github/support/scripted.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

// End to end: the built App and its analysis process, with GitHub and the registry on loopback.

const github = new StandIn();
let app: RunningApp;
beforeAll(async () => {
  app = await runApp(github);
});
afterAll(() => app.stop());

let repositories = 0;
async function check(files, edits, options = undefined) {
  const repository = github.addRepository(`octo/app${++repositories}`, { ...optedIn, ...files }, options);
  const pull = repository.openPull(edits);
  return { pull, run: await app.check(repository, pull) };
}

/** Its second version gains a member that takes the UFCS call. */
const library = (name: string, member = "") => ({
  "dub.sdl": `name "${name}"\n`,
  "source/shape.d": `module shape;\nstruct Shape\n{\n    int width;\n${member}}\n`,
});
const member = "    int area() { return 41; }\n";
const user =
  "module app;\nimport shape;\nint area(Shape s) { return s.width; }\nvoid main()\n{\n    Shape s;\n    s.area();\n}\n";

const selecting = (name: string, selection: unknown) => ({
  "dub.selections.json": `{\n  "fileVersion": 1,\n  "versions": {\n    "${name}": ${JSON.stringify(selection)}\n  }\n}\n`,
});
const dependingOn = (name: string, selection: unknown) => ({
  "dub.sdl": `name "app"\ndependency "${name}" version="*"\n`,
  "source/app.d": user,
  ...selecting(name, selection),
});
const withSubmodule = (url: string, submodule: string) => ({
  "dub.sdl": 'name "app"\ndependency "shapes" path="vendor/shapes"\n',
  "source/app.d": user,
  ".gitmodules": `[submodule "shapes"]\n\tpath = vendor/shapes\n\turl = ${url}\n`,
  "vendor/shapes": { submodule },
});

function hostLibrary(fullName: string, name: string, options = {}) {
  const repository = github.addRepository(fullName, library(name), options);
  return { repository, old: repository.tip().sha, current: repository.push(library(name, member)).sha };
}

describe("a bump in dub.selections.json", () => {
  it("of a package that the registry serves is reported on the bumped line", async () => {
    github.registry.publish({
      name: "served",
      version: "1.0.0",
      download: library("served"),
      repository: "libs/served",
    });
    github.registry.publish({ name: "served", version: "1.1.0", download: library("served", member) });
    const { pull, run } = await check(dependingOn("served", "1.0.0"), selecting("served", "1.1.0"));
    expect(run).toMatchObject({ conclusion: "failure", annotations: [{ path: "source/app.d", start_line: 7 }] });
    expect(pull.reviewComments).toMatchObject([{ path: "dub.selections.json", line: 4, side: "RIGHT" }]);
    expect(pull.reviewComments[0].body).toContain("https://github.com/libs/served/blob/v1.1.0/source/shape.d#L5");
  });

  it("follows the registry to the configured GitHub", async () => {
    const { repository, old, current } = hostLibrary("libs/hosted", "hosted");
    for (const [version, commit] of [
      ["1.0.0", old],
      ["1.1.0", current],
    ]) {
      repository.refs.set(`v${version}`, repository.tip(commit));
      const download = new URL(`${app.githubUrl}/libs/hosted/archive/v${version}.zip`);
      github.registry.publish({ name: "hosted", version, download });
    }
    const { pull } = await check(dependingOn("hosted", "1.0.0"), selecting("hosted", "1.1.0"));
    expect(pull.reviewComments[0].body).toContain(`${app.githubUrl}/libs/hosted/blob/v1.1.0/source/shape.d#L5`);
  });

  it("of a package that is not to be had is no success, and names it", async () => {
    const { run } = await check(dependingOn("missing", "1.0.0"), selecting("missing", "1.1.0"));
    expect(run).toMatchObject({ conclusion: "neutral", summary: expect.stringMatching(/Not analysed.*missing/s) });
  });
});

it("a submodule's bump is reported on its line of the diff", async () => {
  const { old, current } = hostLibrary("octo/shapes", "shapes");
  const { pull, run } = await check(withSubmodule("../shapes.git", old), { "vendor/shapes": { submodule: current } });
  expect(run.conclusion).toBe("failure");
  expect(pull.reviewComments).toMatchObject([{ path: "vendor/shapes", line: 1, side: "RIGHT" }]);
  expect(pull.reviewComments[0].body).toContain(`/octo/shapes/blob/${current}/source/shape.d#L5`);
});

it("a hijack on Windows alone says so", async () => {
  const files = { "dub.sdl": 'name "app"\n', "source/app.d": user, "source/shape.d": library("")["source/shape.d"] };
  const windowsOnly = library("", `    version (Windows)\n${member}`)["source/shape.d"];
  const { pull, run } = await check(files, { "source/shape.d": windowsOnly });
  expect(run.conclusion).toBe("failure");
  expect(pull.reviewComments).toMatchObject([
    { path: "source/shape.d", body: expect.stringMatching(/Only in .*windows/i) },
  ]);
});

it("a private repository's code is not shown in another's check, even of the same installation", async () => {
  const { repository, old, current } = hostLibrary("octo/secret", "shapes", { installation: 1, private: true });
  // The App has read it, and has it in its cache.
  repository.push(optedIn);
  await app.check(repository, repository.openPull({ "source/more.d": "" }));
  const { pull, run } = await check(withSubmodule("../secret.git", old), { "vendor/shapes": { submodule: current } });
  expect(run).toMatchObject({ conclusion: "neutral", summary: expect.stringContaining("not a public repository") });
  expect(JSON.stringify([run, pull.reviewComments, pull.comments])).not.toMatch(/area\(\) *(`|\{)|Shape\.area/);
});

it("no server is contacted but the configured ones, whatever a pull request names", async () => {
  let visits = 0;
  const elsewhere = await listen((_request, response) => response.end(), "127.0.0.1", 0);
  elsewhere.on("connection", () => visits++);
  onTestFinished(() => void elsewhere.close());
  const url = `http://localhost:${portOf(elsewhere)}/libs/other`;
  const [old, current] = ["a".repeat(40), "b".repeat(40)];
  for (const version of ["1.0.0", "1.1.0"]) {
    github.registry.publish({ name: "moved", version, download: new URL(`${url}/archive/v${version}.zip`) });
  }
  const fromGit = (version) => ({ repository: `git+${url}`, version });
  const checks = await Promise.all([
    check(withSubmodule(url, old), { "vendor/shapes": { submodule: current } }),
    check(dependingOn("other", fromGit(old)), selecting("other", fromGit(current))),
    check(dependingOn("moved", "1.0.0"), selecting("moved", "1.1.0")),
  ]);
  expect(checks.map(({ run }) => run.conclusion)).toEqual(["neutral", "neutral", "neutral"]);
  expect(visits).toBe(0);
});

describe("the server's own files are out of reach", () => {
  const source = "module app;\nimport lib;\nvoid main() { confidential(1); }\n";
  const lib = "module lib;\nvoid confidential(int) {}\n";
  const hider = { "source/app.d": `${source}void confidential(long) {}\n` };
  const checkWith = (files) => check({ "dub.sdl": 'name "app"\n', "source/app.d": source, ...files }, hider);

  it("though the same file in the tree is read", async () => {
    expect((await checkWith({ "source/lib.d": lib })).run.summary).toContain("lib.confidential");
  });

  it.each([
    ["links", (folder) => ({ "source/lib.d": { symlink: `${folder}/lib.d` }, "source/all": { symlink: folder } })],
    [
      "a recipe",
      (folder) => ({
        "dub.sdl": `name "app"\nimportPaths "source" "${folder}"\nsourceFiles "${folder}/lib.d"\ndependency "lib" path="${folder}"\n`,
      }),
    ],
    ["the config", (folder) => ({ ".github/bindwatch.yml": `import-paths: ["${folder}"]` })],
  ])("of %s", async (_name, filesNaming) => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "lib.d"), lib);
    writeFileSync(join(folder, "dub.sdl"), 'name "lib"\nsourcePaths "."\nimportPaths "."\n');
    const checks = await Promise.all(
      [folder, "../".repeat(12) + folder.slice(1)].map((path) => checkWith(filesNaming(path))),
    );
    for (const { pull, run } of checks) {
      expect(run.conclusion).not.toBe("success");
      expect(JSON.stringify([run, pull.reviewComments, pull.comments])).not.toMatch(
        /lib\.confidential|confidential\(int/,
      );
    }
  });
});

it("the configured Phobos is downloaded once and linked to; without it, the embedded index is used and named", async () => {
  const host = (fullName, files) => {
    const repository = github.addRepository(fullName, files, {});
    repository.refs.set("v2.105.3", repository.tip());
  };
  host("dlang/dmd", { "druntime/src/object.d": "module object;\nalias string = immutable(char)[];\n" });
  host("dlang/phobos", { "std/stdio.d": "module std.stdio;\n\nvoid onlyInThisRelease(int) {}\n" });
  const source = "module app;\nimport std.stdio;\nvoid main() { onlyInThisRelease(1); }\n";
  const edit = { "app.d": `${source}void onlyInThisRelease(long) {}\n` };
  const files = { ".github/bindwatch.yml": "stdlib-release: 2.105.3", "app.d": source };

  for (let round = 0; round < 2; round++) {
    const { pull, run } = await check(files, edit);
    expect(pull.reviewComments[0].body).toContain(`${app.githubUrl}/dlang/phobos/blob/v2.105.3/std/stdio.d#L3`);
    expect(run.summary).not.toContain("embedded");
  }
  expect(requestsLike(github, /dlang\/\w+\/tarball/)).toHaveLength(2);
  expect((await check({ "app.d": source }, edit)).run.summary).toContain("the embedded index was used");
});
