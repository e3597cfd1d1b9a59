import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { mergeGroupEvent, pullRequestEvent, pushEvent } from "../../tools/stand-in/events.js";
import { exampleFiles, exampleFix, exampleHijack } from "../../tools/stand-in/example.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { badGateway, failRequests, requestsLike } from "../github/support/app.js";
import { requestFaults } from "../github/support/openapi.js";
import { runSteps } from "./runner.js";

const workflow = parse(/```yaml\n(.*?)```/s.exec(readFileSync("docs/action.md", "utf8"))[1]);

/** A private repository with no config file, and a token with the permissions of the manual's workflow. */
async function setUp({ permissions = workflow.permissions, files = {} } = {}) {
  const github = new StandIn();
  const initial = { ...exampleFiles, ".github/bindwatch.yml": null, ...files };
  const repository = github.addRepository("octo/report", initial, { private: true });
  const { url: githubUrl, registryUrl, close } = await serveStandIn(github);
  onTestFinished(async () => {
    await close();
    expect(github.requests.flatMap(requestFaults)).toEqual([]);
  });
  const token = github.workflowToken(repository, { ...permissions, pull_requests: permissions["pull-requests"] });
  const run = (event, commit, checkedOut = true) =>
    runSteps({ githubUrl, registryUrl, token, event, commit, checkedOut });
  return { github, repository, run, runOn: (pull) => run(pullRequestEvent(repository, pull), pull.testMerge) };
}

it("comments once, completes a check run and fails; then passes when the hijack is fixed", async () => {
  const { github, repository, runOn } = await setUp();
  failRequests(github, /POST .*reviews/, badGateway, { afterDoing: true });
  const pull = repository.openPull(exampleHijack);
  const { status, log, summary, output } = await runOn(pull);
  expect([status, output("conclusion")]).toEqual([1, "failure"]);
  expect(log).toBe("bindwatch: 1 error. The job's summary has the report.\n");
  expect(summary).toMatch(/^## bindwatch: 1 error\n/);
  expect(summary).toContain("`std.file.write` instead of `std.stdio.write`");
  expect(pull.reviewComments).toMatchObject([{ user: { login: "github-actions[bot]" }, line: 8 }]);
  expect(repository.runsOn(pull.head)).toMatchObject([{ conclusion: "failure", annotations: [{ start_line: 12 }] }]);
  // The checkout has all but the old version of the edited file.
  expect(requestsLike(github, /octo.*(blobs|tarball)/)).toHaveLength(1);

  repository.pushToPull(pull, exampleFix);
  expect((await runOn(pull)).status).toBe(0);
  expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining("No longer reported") }]);
});

it.each([
  ["a fork's token", { contents: "read", "pull-requests": "read", checks: "read" }],
  ["a token that reads only the code", { contents: "read" }],
])("falls back to annotations and the job summary with %s", async (_name, permissions) => {
  const { repository, runOn } = await setUp({ permissions });
  const pull = repository.openPull(exampleHijack);
  const { status, log, summary } = await runOn(pull);
  expect(status).toBe(1);
  expect(log).toMatch(/^::error file=source\/report.d,line=12,col=5,.*std\.file\.write/m);
  expect(summary).toContain("`std.file.write` instead of `std.stdio.write`");
  expect([...pull.reviewComments, ...repository.checkRuns]).toEqual([]);
});

it("checks a merge group and a push, also without a checkout", async () => {
  const { repository, run } = await setUp();
  const before = repository.tip();
  const group = repository.push(exampleHijack, "queue");
  expect((await run(mergeGroupEvent(repository, "queue"), group, false)).status).toBe(1);
  const after = repository.push({ "README.md": "" });
  expect((await run(pushEvent(repository, before.sha, after.sha), after, false)).status).toBe(0);
  expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["failure", "success"]);
});

it("takes the config from the default branch, and exits with 2 if it is bad", async () => {
  const { repository, runOn } = await setUp({ files: { ".github/bindwatch.yml": "fail-on: eror" } });
  const { status, log } = await runOn(repository.openPull(exampleHijack));
  expect(status).toBe(2);
  expect(log).toMatch(/^::error .*eror/);
});

it("does not wait for the hourly rate limit, nor pass", async () => {
  const { github, repository, runOn } = await setUp();
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Math.round(Date.now() / 1000) + 1800) };
  failRequests(github, /./, { status: 403, headers, body: { message: "API rate limit exceeded" } }, { times: 100 });
  const { status, log } = await runOn(repository.openPull(exampleHijack));
  expect(status).toBe(2);
  expect(log).toContain("rate limit is used up");
});

it("skips an edit of a closed pull request", async () => {
  const { github, repository, run } = await setUp();
  const pull = Object.assign(repository.openPull(exampleHijack), { state: "closed" });
  const { status, log } = await run(pullRequestEvent(repository, pull, "edited", { title: {} }), repository.tip());
  expect([status, github.requests]).toEqual([0, []]);
  expect(log).toContain("nothing to check");
});

it("waits for its token to be known, and gives its verdict though it cannot comment", async () => {
  const { github, repository, runOn } = await setUp({ files: { ".github/bindwatch.yml": "fail-on: never" } });
  failRequests(github, /./, { status: 404, body: { message: "Not Found" } }, { times: 2 });
  failRequests(github, /files$/, { status: 400, body: { message: "Bad Request" } }, { times: 100 });
  const { status, summary } = await runOn(repository.openPull(exampleHijack));
  expect(status).toBe(0);
  expect(summary).toMatch(/^## bindwatch: 1 error.*comments on the pull request could not be/s);
});

it("refuses pull_request_target", async () => {
  const { repository, run } = await setUp();
  const event = { ...pullRequestEvent(repository, repository.openPull(exampleHijack)), name: "pull_request_target" };
  const { status, log } = await run(event, repository.tip());
  expect(status).toBe(2);
  expect(log).toContain("but this event is pull_request_target");
});
