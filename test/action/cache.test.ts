import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { hostStandardLibrary } from "../../tools/stand-in/checkout.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { exampleFiles, exampleHijack } from "../../tools/stand-in/example.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { requestsLike } from "../github/support/app.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";
import { serveCache } from "./cache-service.js";
import { runSteps } from "./runner.js";

function smallLibrary() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "std"));
  writeFileSync(join(folder, "object.d"), "module object; alias string = immutable(char)[];");
  writeFileSync(join(folder, "std/stdio.d"), "module std.stdio; void write(T...)(T args); void writeln(T...)(T args);");
  writeFileSync(join(folder, "std/file.d"), "module std.file; void write(string name, string text);");
  return folder;
}

async function setUp() {
  const github = new StandIn();
  hostStandardLibrary(github, smallLibrary());
  const repository = github.addRepository("octo/report", exampleFiles);
  const pull = repository.openPull(exampleHijack);
  const { url: githubUrl, registryUrl, close } = await serveStandIn(github);
  onTestFinished(close);
  const cache = await serveCache();
  const token = github.workflowToken(repository, { contents: "read" });
  const [event, commit, folder] = [pullRequestEvent(repository, pull), pull.testMerge, temporaryFolder()];
  const job = { githubUrl, registryUrl, token, event, commit, checkedOut: true, variables: cache.variables };
  return { github, cache, run: (inputs = {}) => runSteps({ ...job, inputs }, folder) };
}

it("saves what it downloaded and parsed, and a later run on a clean runner neither fetches nor saves it again", async () => {
  const { github, cache, run } = await setUp();
  expect((await run()).status).toBe(1);
  const downloads = requestsLike(github, /dlang/).length;
  expect([downloads > 0, cache.entries.length]).toEqual([true, 1]);

  const { status, log } = await run();
  expect(log).toMatch(/^::error file=source\/report.d/m);
  expect([status, requestsLike(github, /dlang/).length, cache.entries.length]).toEqual([1, downloads, 1]);
});

it("leaves the cache alone when told to", async () => {
  const { cache, run } = await setUp();
  expect([(await run({ cache: "false" })).status, cache.requests]).toEqual([1, 0]);
});

it("gives its verdict when the cache fails", async () => {
  const { cache, run } = await setUp();
  cache.isDown = true;
  const { status, log } = await run();
  expect(log).toMatch(/^::warning.*Failed to restore/m);
  expect(status).toBe(1);
});
