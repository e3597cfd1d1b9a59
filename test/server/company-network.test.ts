import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { proxyFor } from "../../src/network.js";
import { readAddresses } from "../../src/server/settings.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { dependentFiles, libraryChange, libraryFiles } from "../../tools/stand-in/example.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveProxy } from "../../tools/stand-in/proxy.js";
import { runApp } from "../../tools/stand-in/run-app.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { runSteps } from "../action/runner.js";
import { requestsLike } from "../github/support/app.js";
import { optedIn } from "../github/support/scripted.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

const portOf = (url: string) => Number(new URL(url).port);
const selecting = (selection: unknown) => ({
  "dub.selections.json": `{\n  "fileVersion": 1,\n  "versions": {\n    "shapes": ${JSON.stringify(selection)}\n  }\n}\n`,
});

async function started<T extends { close?; stop? }>(starting: Promise<T>): Promise<T> {
  const running = await starting;
  onTestFinished(() => (running.close ? running.close() : running.stop()));
  return running;
}

/** What stands for github.com and the registry: `libs/shapes` at two versions, of which the second takes a call. */
async function publicWorld() {
  const github = new StandIn();
  const shapes = github.addRepository("libs/shapes", libraryFiles, {});
  const commits = [shapes.tip(), shapes.push(libraryChange)];
  for (const [index, version] of ["1.0.0", "1.1.0"].entries()) {
    shapes.refs.set(`v${version}`, commits[index]);
    const download = new URL(`https://github.com/libs/shapes/archive/v${version}.zip`);
    github.registry.publish({ name: "shapes", version, download });
  }
  return { github, commits, ...(await started(serveStandIn(github))) };
}

function hostPhobos(github: StandIn) {
  const files = {
    "dlang/dmd": { "druntime/src/object.d": "module object;\nalias string = immutable(char)[];\n" },
    "dlang/phobos": { "std/stdio.d": "module std.stdio;\nvoid print(int) {}\n" },
  };
  for (const [name, content] of Object.entries(files)) {
    const repository = github.addRepository(name, content, {});
    repository.refs.set("v2.105.3", repository.tip());
  }
}

describe("on GitHub Enterprise", () => {
  const printing = "module app;\nimport std.stdio;\nvoid main() { print(1); }\n";
  const config = { ".github/bindwatch.yml": "stdlib-release: 2.105.3" };

  it("public dependencies and Phobos come from github.com, through the proxy and with no token", async () => {
    const world = await publicWorld();
    hostPhobos(world.github);
    const routes = {
      [new URL(world.url).host]: portOf(world.url),
      [new URL(world.registryUrl).host]: portOf(world.registryUrl),
    };
    const proxy = await started(serveProxy(routes));
    const enterprise = new StandIn();
    const app = await started(
      runApp(enterprise, {
        BINDWATCH_PUBLIC_GITHUB_URL: world.url,
        BINDWATCH_REGISTRY_URL: world.registryUrl,
        BINDWATCH_RECOVERY_SECONDS: "0",
        HTTP_PROXY: proxy.url.replace("//", "//user:pass@"),
      }),
    );
    routes[new URL(app.githubUrl).host] = portOf(app.githubUrl);

    const byCommit = world.commits.map(({ sha }) => ({
      repository: "git+https://github.com/libs/shapes.git",
      version: sha,
    }));
    for (const [index, [before, after]] of [["1.0.0", "1.1.0"], byCommit].entries()) {
      const files = { ...config, ...dependentFiles("painter"), ...selecting(before), "source/app.d": printing };
      const repository = enterprise.addRepository(`octo/painter${index}`, files, { installation: 1, private: true });
      const pull = repository.openPull({ ...selecting(after), "source/app.d": `${printing}void print(long) {}\n` });
      const { title, summary } = await app.check(repository, pull);
      expect(title).toBe("2 errors");
      expect(summary).toContain(`${world.url}/libs/shapes/blob/`);
      expect(summary).toContain(`${world.url}/dlang/phobos/blob/v2.105.3/std/stdio.d#L2`);
    }
    expect(world.github.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
    expect(requestsLike(enterprise, /dlang|libs/)).toEqual([]);
    expect(new Set(proxy.visits.map(({ target }) => target))).toEqual(new Set(Object.keys(routes)));
    expect(new Set(proxy.visits.map(({ authorization }) => authorization))).toEqual(
      new Set([`Basic ${btoa("user:pass")}`]),
    );
  });

  it("its own copy of Phobos is used when github.com cannot be reached, which is then not asked again", async () => {
    const proxy = await started(serveProxy({}));
    const unreachable = (await publicWorld()).url.replace("http:", "https:");
    const enterprise = new StandIn();
    hostPhobos(enterprise);
    const environment = { BINDWATCH_PUBLIC_GITHUB_URL: unreachable, HTTPS_PROXY: proxy.url };
    const app = await started(runApp(enterprise, environment));
    const repository = enterprise.addRepository("octo/app", { ...config, "app.d": printing });
    for (const type of ["long", "double"]) {
      const run = await app.check(repository, repository.openPull({ "app.d": `${printing}void print(${type}) {}\n` }));
      expect(run.summary).toContain(`${app.githubUrl}/dlang/phobos/blob/`);
    }
    expect(proxy.visits).toMatchObject([{ target: new URL(unreachable).host }]);
  });

  it.each([
    [{}, "https://api.github.com", "https://github.com"],
    [{ GHE_HOST: "git.example" }, "https://git.example/api/v3", "https://git.example"],
    [{ GHE_HOST: "octo.ghe.com" }, "https://api.octo.ghe.com", "https://octo.ghe.com"],
    [{ GHE_HOST: "api.Octo.ghe.com" }, "https://api.octo.ghe.com", "https://octo.ghe.com"],
    [{ GHE_HOST: "api.ghe.com" }, "https://api.api.ghe.com", "https://api.ghe.com"],
    [{ GHE_HOST: "notghe.com" }, "https://notghe.com/api/v3", "https://notghe.com"],
  ])("the API of %j is at %s", (environment, apiUrl, webUrl) => {
    expect(readAddresses(environment)).toMatchObject({ apiUrl, webUrl });
  });
});

it("with BINDWATCH_OFFLINE, the App downloads nothing but the repository, and says what is missing", async () => {
  const github = new StandIn();
  for (const version of ["1.0.0", "1.1.0"])
    github.registry.publish({ name: "shapes", version, download: libraryFiles });
  const app = await started(runApp(github, { BINDWATCH_OFFLINE: "1" }));
  const repository = github.addRepository("octo/app", { ...optedIn, ...dependentFiles("app"), ...selecting("1.0.0") });
  const run = await app.check(repository, repository.openPull(selecting("1.1.0")));
  expect(run).toMatchObject({ conclusion: "neutral", summary: expect.stringMatching(/shapes.*offline/s) });
  expect(requestsLike(github, /dlang/)).toEqual([]);
});

it("the Action reaches its own GitHub and github.com through the proxy", async () => {
  const [world, enterprise] = [await publicWorld(), new StandIn()];
  const { url: githubUrl } = await started(serveStandIn(enterprise));
  const urls = [githubUrl, world.url, world.registryUrl];
  const proxy = await started(serveProxy(Object.fromEntries(urls.map((url) => [new URL(url).host, portOf(url)]))));
  const repository = enterprise.addRepository("octo/app", { ...dependentFiles("app"), ...selecting("1.0.0") });
  const pull = repository.openPull(selecting("1.1.0"));
  const { status } = await runSteps({
    githubUrl,
    registryUrl: world.registryUrl,
    token: enterprise.workflowToken(repository, { contents: "read" }),
    event: pullRequestEvent(repository, pull),
    commit: pull.testMerge,
    checkedOut: false,
    variables: { HTTP_PROXY: proxy.url, BINDWATCH_PUBLIC_GITHUB_URL: world.url },
  });
  expect([status, new Set(proxy.visits.map(({ target }) => target)).size]).toEqual([1, 3]);
  expect(world.github.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

it("the command downloads through the proxy, unless NO_PROXY names the host", async () => {
  const github = new StandIn();
  github.registry.publish({ name: "shapes", version: "1.0.0", download: libraryFiles });
  github.registry.publish({ name: "shapes", version: "1.1.0", download: { ...libraryFiles, ...libraryChange } });
  const { registryUrl } = await started(serveStandIn(github));
  const proxy = await started(serveProxy({ [new URL(registryUrl).host]: portOf(registryUrl) }));
  const check = async (variables: object) => {
    const folder = temporaryFolder();
    for (const version of ["1.0.0", "1.1.0"]) {
      mkdirSync(join(folder, version, "source"), { recursive: true });
      for (const [path, text] of Object.entries({ ...dependentFiles("painter"), ...selecting(version) })) {
        writeFileSync(join(folder, version, path), text);
      }
    }
    const sides = ["--base-dir", join(folder, "1.0.0"), "--head-dir", join(folder, "1.1.0")];
    const env = { HOME: folder, BINDWATCH_REGISTRY_URL: registryUrl, http_proxy: proxy.url, ...variables };
    return new Promise((resolve) => {
      const command = ["dist/cli.js", "check", ...sides, "--stdlib", "embedded"];
      execFile(process.execPath, command, { env }, (error, _stdout, stderr) => resolve([error?.code, stderr]));
    });
  };
  expect([await check({ NO_PROXY: "example.org, 127.0.0.0/8" }), proxy.visits]).toEqual([[1, ""], []]);
  expect(await check({})).toEqual([1, ""]);
  expect(proxy.visits).not.toEqual([]);
});

describe("the choice of a proxy", () => {
  const proxy = "http://proxy.example:3128";
  it.each([
    ["https://a.example", { HTTPS_PROXY: proxy }, proxy],
    ["https://a.example", { https_proxy: "proxy.example:3128", HTTPS_PROXY: "http://other.example" }, proxy],
    ["https://a.example", { https_proxy: "", HTTPS_PROXY: proxy }, proxy],
    ["https://a.example", { HTTP_PROXY: proxy }, undefined],
    ["http://a.example", { HTTPS_PROXY: proxy }, undefined],
  ])("for %s with %j", (url, environment, chosen) => {
    expect(proxyFor(new URL(url), environment)).toBe(chosen);
  });

  it.each([
    ["*", "a.example", true],
    ["Corp.example", "git.corp.example", true],
    [".corp.example", "corp.example", true],
    ["other, *.corp.example", "git.corp.example", true],
    ["corp.example", "mycorp.example", false],
    ["corp.example:443", "corp.example", true],
    ["corp.example:8443", "corp.example", false],
    ["192.0.2.0/24", "192.0.2.7", true],
    ["192.0.2.0/99,2.7,,", "192.0.2.7", false],
    ["::1", "[::1]", true],
    ["[::1]:8443", "[::1]:8443", true],
  ])("NO_PROXY=%s exempts %s: %s", (NO_PROXY, host, isExempt) => {
    expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: proxy, NO_PROXY })).toBe(isExempt ? undefined : proxy);
  });

  it("is refused at the start if it cannot be used, without its password", () => {
    expect(() => readAddresses({ HTTPS_PROXY: "socks5://user:pass@proxy.example" })).toThrow(
      /^HTTPS_PROXY must be an http or https URL$/,
    );
  });
});
