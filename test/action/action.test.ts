import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { commentEvent, mergeGroupEvent, pullRequestEvent, pushEvent } from "../../tools/stand-in/events.js";
import {
  dependentFiles,
  exampleFiles,
  exampleFix,
  exampleHijack,
  libraryChange,
  libraryConfig,
  libraryFiles,
} from "../../tools/stand-in/example.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { badGateway, failRequests, requestsLike } from "../github/support/app.js";
import { requestFaults } from "../github/support/openapi.js";
import { runSteps } from "./runner.js";

const examples = [...readFileSync("docs/action.md", "utf8").matchAll(/```yaml\n(.*?)```/gs)];
const [workflow, replyWorkflow] = examples.map(([, text]) => parse(text));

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
  const tokenWith = (granted) =>
    github.workflowToken(repository, { ...granted, pull_requests: granted["pull-requests"] });
  const run = (event, commit, checkedOut = true, token = tokenWith(permissions)) =>
    runSteps({ githubUrl, registryUrl, token, event, commit, checkedOut });
  return {
    github,
    repository,
    run,
    tokenWith,
    runOn: (pull) => run(pullRequestEvent(repository, pull), pull.testMerge),
  };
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

describe("a reply", () => {
  /** The pull request's own job has failed. `reply` runs the manual's second workflow. */
  async function failed(permissions = workflow.permissions) {
    const started = await setUp({ permissions });
    const { repository, run, runOn, tokenWith } = started;
    repository.collaborators.set("maintainer", "write");
    const pull = repository.openPull(exampleHijack);
    const { summary } = await runOn(pull);
    const path = ".github/workflows/bindwatch.yml";
    const job = {
      id: 7,
      path,
      event: "pull_request",
      head_sha: pull.head.sha,
      status: "completed",
      conclusion: "failure",
    };
    repository.workflowRuns.push(job);
    const reply = (login: string, body: string, thread = undefined, granted = replyWorkflow.permissions) => {
      const event = commentEvent(repository, pull, repository.reply(pull, login, body, thread));
      expect(replyWorkflow.on).toHaveProperty(event.name);
      return run(event, repository.tip(), false, tokenWith(granted));
    };
    return { ...started, pull, job, summary, reply };
  }

  it("by someone with write access updates the check, and starts the job again, which then passes", async () => {
    const { repository, pull, job, reply, runOn } = await failed();
    const [thread] = pull.reviewComments;
    const refused = await reply("contributor", "/bindwatch accept", thread);
    expect([refused.status, job.conclusion]).toEqual([1, "failure"]);
    expect(refused.summary).toContain("needs write access");

    expect([(await reply("maintainer", "/bindwatch accept", thread)).status, job.status]).toEqual([0, "queued"]);
    expect(repository.requiredRun(pull.head).title).toBe("No findings; 1 accepted");
    expect(thread.body).toContain("**Accepted**");
    expect((await runOn(pull)).status).toBe(0);
  });

  it("on a fork, where there is no comment, gives the command from the job's summary", async () => {
    const readOnly = { contents: "read", "pull-requests": "read", checks: "read", actions: "read" };
    const { pull, job, summary, reply, runOn } = await failed(readOnly);
    const [command] = /\/bindwatch accept \w+/.exec(summary);
    expect((await reply("maintainer", command, undefined, readOnly)).log).toContain("re-run its job by hand");
    expect([(await runOn(pull)).status, job.status]).toEqual([0, "completed"]);
  });

  it("that is no command, on the pull request as a whole, costs no request", async () => {
    const { github, repository, run } = await setUp();
    const pull = repository.openPull(exampleHijack);
    const { status } = await run(
      commentEvent(repository, pull, repository.reply(pull, "a", "Thanks")),
      repository.tip(),
    );
    expect([status, github.requests]).toEqual([0, []]);
  });
});

it.each([
  ["", 0, "neutral"],
  ["dependents-fail-on: error", 1, "failure"],
])("checks dependents in a run of their own; with %j it exits with %i", async (more, exit, conclusion) => {
  const files = { ...libraryFiles, ...libraryConfig(["users/gone", "users/painter"], more) };
  const { github, repository, runOn } = await setUp({ files });
  github.addRepository("users/painter", dependentFiles("painter"), {});
  const pull = repository.openPull(libraryChange);
  const { status, summary, output } = await runOn(pull);
  expect([status, output("conclusion"), output("dependents-conclusion")]).toEqual([exit, "success", conclusion]);
  expect(summary).toMatch(/^## bindwatch: No findings.*\n## bindwatch dependents: 1 error.*gone/s);
  expect(repository.checkRuns.map(({ name }) => name)).toEqual(["bindwatch", "bindwatch dependents"]);
  expect(pull.reviewComments).toMatchObject([{ path: "source/shapes.d", line: 7 }]);
});

it("refuses pull_request_target", async () => {
  const { repository, run } = await setUp();
  const event = { ...pullRequestEvent(repository, repository.openPull(exampleHijack)), name: "pull_request_target" };
  const { status, log } = await run(event, repository.tip());
  expect(status).toBe(2);
  expect(log).toContain("but this event is pull_request_target");
});
