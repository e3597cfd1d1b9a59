import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createDependencySource } from "../../src/dependencies/create-source.js";
import { machineSettings } from "../../src/dependencies/dub-settings.js";
import { anonymousGitHub, repositoryOf } from "../../src/dependencies/github.js";
import type { DependencyOptions } from "../../src/dependencies/source.js";
import { bestVersion } from "../../src/dependencies/versions.js";
import { limits } from "../../src/limits.js";
import { contents, scratch, tarball } from "../trees/support.js";
import { packageZip, redirectTo, serve, underRoot } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

const library = { "dub.sdl": 'name "lib"', "source/lib.d": "module lib;" };
const release = { kind: "release", name: "lib", version: "1.0.0" } as const;
const zipPath = "/packages/lib/1.0.0.zip";
const commit = "0123456789abcdef0123456789abcdef01234567";

async function services() {
  const [registry, github] = [await serve(), await serve()];
  const source = (options: DependencyOptions = {}) =>
    createDependencySource({
      registryUrl: registry.url,
      github: anonymousGitHub(github.url),
      dubFolders: [],
      ...options,
    });
  return { registry, github, source };
}

describe("dub's own folders", () => {
  test.each([
    ["1.0.0", "lib/1.0.0/lib"],
    ["1.0.0", "lib-1.0.0/lib"],
    ["1.0.0+3.1", "lib-1.0.0_3.1/lib"],
    ["~master", "lib-master/lib"],
    ["~master", "lib/~master/lib"],
  ])("%s is found in %s", async (version, folder) => {
    const { registry, source } = await services();
    const dubFolders = [scratch({ [`${folder}/dub.json`]: "{}" })];
    expect(contents((await source({ dubFolders }).fetch({ ...release, version })).tree)).toEqual({ "dub.json": "{}" });
    expect(await source({ dubFolders, offline: true }).versions("lib")).toEqual([version]);
    expect(registry.requests).toEqual([]);
  });

  test("follow dub's variables", () => {
    expect(machineSettings({ DUB_HOME: "/a", DPATH: "/b" }).folders[0]).toBe("/a/packages");
    expect(machineSettings({ DPATH: "/b" }).folders[0]).toBe("/b/dub/packages");
  });
});

describe("the registry", () => {
  test("supplies a release, and says where its source can be read", async () => {
    const { registry, source } = await services();
    const repository = { kind: "github", owner: "o", project: "r" };
    registry.answers[zipPath] = packageZip({ ...library, "README.md": "" });
    registry.answers["/api/packages/infos"] = JSON.stringify({ lib: { repository, versions: [{ version: "1.0.0" }] } });
    const { tree, webUrl } = await source().fetch(release);
    expect([contents(tree), webUrl]).toEqual([library, "https://github.com/o/r/blob/v1.0.0"]);
    expect(await source().versions("lib")).toEqual(["1.0.0"]);
  });

  test("may redirect to the configured GitHub", async () => {
    const { registry, github, source } = await services();
    registry.answers[zipPath] = redirectTo(`${github.url}/o/r/archive/refs/tags/v1.0.0.zip`);
    github.answers["/o/r/archive/v1.0.0.tar.gz"] = tarball(underRoot(library));
    const { tree, webUrl } = await source().fetch(release);
    expect([contents(tree), webUrl]).toEqual([library, `${github.url}/o/r/blob/v1.0.0`]);
  });

  test("may not redirect to anywhere else", async () => {
    const [{ registry, source }, other] = [await services(), await serve()];
    registry.answers[zipPath] = redirectTo(`${other.url}/o/r/archive/v1.0.0.zip`);
    await expect(source().fetch(release)).rejects.toThrow(/not the configured GitHub or registry/);
    expect(other.requests).toEqual([]);
  });

  test.each([
    [/does not have it/, undefined],
    [/answered 503/, (response) => response.writeHead(503).end()],
    [/redirects too often/, redirectTo(zipPath)],
    [/neither a tar\.gz nor a zip/, "<html>"],
    [
      /limit of 256 MiB/,
      (response) => response.writeHead(200, { "content-length": limits.archiveBytes + 1 }).write("x"),
    ],
  ])("fails with %s", async (message, answer) => {
    const { registry, source } = await services();
    if (answer) registry.answers[zipPath] = answer;
    await expect(source().fetch(release)).rejects.toThrow(message);
  });

  test("is not asked again once it has failed to answer", async () => {
    const { registry, source } = await services();
    registry.answers[zipPath] = (response) => response.destroy();
    const fetcher = source();
    await expect(fetcher.fetch(release)).rejects.toThrow(/could not be reached/);
    await expect(fetcher.fetch({ ...release, name: "other" })).rejects.toThrow(/could not be reached/);
    expect(registry.requests).toEqual([zipPath]);
  });

  test("is not sent a name or a version that is a path", async () => {
    const { registry, source } = await services();
    await expect(source().fetch({ ...release, name: "../x" })).rejects.toThrow(/not the name of a dub package/);
    await expect(source().fetch({ ...release, version: "1/../../x" })).rejects.toThrow(/not a version/);
    expect(registry.requests).toEqual([]);
  });
});

describe("downloads", () => {
  test("are kept, serve offline, and are fetched again if damaged", async () => {
    const [{ registry, source }, cacheFolder] = [await services(), scratch()];
    const downloads = () => registry.requests.filter((path) => path === zipPath).length;
    registry.answers[zipPath] = packageZip(library);
    await source({ cacheFolder }).fetch(release);
    expect(contents((await source({ cacheFolder, offline: true }).fetch(release)).tree)).toEqual(library);
    await source({ cacheFolder }).fetch(release);
    expect(downloads()).toBe(1);
    const folder = join(cacheFolder, "dependencies");
    for (const name of readdirSync(folder)) writeFileSync(join(folder, name), "damaged");
    expect(contents((await source({ cacheFolder }).fetch(release)).tree)).toEqual(library);
    expect(downloads()).toBe(2);
  });

  test.each(["option", "variable"])("are never made offline, by %s", async (how) => {
    const { registry, github, source } = await services();
    if (how === "variable") vi.stubEnv("BINDWATCH_OFFLINE", "1");
    const fetcher = source({ offline: how === "option" });
    await expect(fetcher.fetch(release)).rejects.toThrow(/the run is offline/);
    await expect(fetcher.versions("lib")).rejects.toThrow(/the run is offline/);
    await expect(fetcher.fetch({ kind: "git", url: `${github.url}/o/r`, commit })).rejects.toThrow(/offline/);
    expect([...registry.requests, ...github.requests]).toEqual([]);
  });
});

describe("a git dependency", () => {
  test("comes from the configured GitHub, whatever port its URL has", async () => {
    const [{ github, source }, other] = [await services(), await serve()];
    github.answers[`/o/r/archive/${commit}.tar.gz`] = tarball(underRoot(library));
    const { tree } = await source().fetch({ kind: "git", url: `git+${other.url}/o/r.git`, commit });
    expect([contents(tree), other.requests]).toEqual([library, []]);
  });

  test("cannot put a path in its commit", async () => {
    const { github, source } = await services();
    const request = { kind: "git", url: `${github.url}/o/r`, commit: "x/../../y" } as const;
    await expect(source().fetch(request)).rejects.toThrow(/not a commit/);
  });

  test.each([
    ["https://github.com/o/r.git", "o/r"],
    ["git+https://www.GitHub.com/o/r/", "o/r"],
    ["git@github.com:o/r.git", "o/r"],
    ["ssh://git@github.com/o/r", "o/r"],
    ["../r.git", "me/r"],
    ["../../o/r", "o/r"],
    ["https://github.com.example.invalid/o/r", undefined],
    ["https://github.com@example.invalid/o/r", undefined],
    ["https://github.com/o/r/extra", undefined],
    ["file:///o/r", undefined],
    ["../../../x", undefined],
  ])("%s names the repository %s", (url, expected) => {
    const found = repositoryOf(url, "https://github.com", { owner: "me", repo: "app" });
    expect(found && `${found.owner}/${found.repo}`).toBe(expected);
  });
});

describe("without selections", () => {
  const available = "0.1.0 0.1.5 0.2.0 1.0.0 1.2.0 1.2.7 1.3.0 1.4.0-rc.1 2.0.0 3.0.0-beta.1 ~master".split(" ");
  const source = { versions: async () => available, fetch: async () => ({}) };

  test.each([
    ["~>1.2", "1.3.0"],
    ["~>1.2.0", "1.2.7"],
    ["~>1", "1.3.0"],
    ["^1.2.0", "1.3.0"],
    ["^0.1.0", "0.1.0"],
    ["^0.1", "0.1.0"],
    [">=0.1.0 <1.0.0", "0.2.0"],
    [">=3.0.0-0", "3.0.0-beta.1"],
    ["*", "2.0.0"],
    ["==1.2.0", "1.2.0"],
    ["~dev", "~dev"],
  ])("%s selects %s", async (range, expected) => {
    expect(await bestVersion("lib", [range], source)).toBe(expected);
  });

  test("a range that nothing fits, and one that is none, are told apart", async () => {
    await expect(bestVersion("lib", ["~>9.0"], source)).rejects.toThrow(/no available version fits/);
    await expect(bestVersion("lib", ["latest"], source)).rejects.toThrow(/not a version or a range/);
  });
});
