import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../src/errors.js";
import { emptyReport } from "../../src/findings/report.js";
import { noCommit } from "../../src/github/subject.js";
import { handledEvents } from "../../src/server/webhooks.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import {
  checkRunEvent,
  checkSuiteEvent,
  mergeGroupEvent,
  pullRequestEvent,
  pushEvent,
} from "../../tools/stand-in/events.js";
import { requestsLike, startApp } from "./support/app.js";
import { held, optedIn, scripted } from "./support/scripted.js";

const files = { ...optedIn, "app.d": "call f;\n" };
const hijack = { "lib.d": "cause f;\n" };

async function setUp(analyse = scripted(), initial = files) {
  const app = await startApp({ analyse });
  return { ...app, repository: app.github.addRepository("octo/app", initial) };
}

const conclusions = (runs) => runs.map(({ conclusion }) => conclusion);

describe("pull_request", () => {
  it.each(["opened", "reopened", "synchronize"])("%s, from a fork, gets a comment and a check run", async (action) => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    expect(await check(repository, pull, action)).toMatchObject({
      name: "bindwatch",
      status: "completed",
      conclusion: "failure",
      title: "1 error",
      annotations: [{ path: "app.d", start_line: 1, start_column: 6, annotation_level: "failure" }],
    });
    expect(pull.reviewComments).toMatchObject([{ path: "lib.d", line: 1, side: "RIGHT", commit_id: pull.head.sha }]);
    expect(pull.reviewComments[0].body).toContain(`https://github.com/octo/app/blob/${pull.head.sha}/app.d#L1`);
  });

  it("is checked again when its base changes", async () => {
    const { repository, check, send } = await setUp();
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    const release = repository.push({ "other.d": "" }, "release");
    pull.baseRef = "release";
    repository.updatePull(pull);
    await send(pullRequestEvent(repository, pull, "edited", { base: { ref: { from: "main" } } }));
    expect(repository.runsOn(pull.head)).toHaveLength(2);
    expect(repository.runsOn(pull.head)[1].summary).toContain(`into [\`${release.sha.slice(0, 7)}\`]`);
    expect(pull.reviewComments).toHaveLength(1);
  });

  it.each([
    ["edited", { title: { from: "" } }],
    ["labeled", undefined],
    ["closed", undefined],
  ])("%s costs no request", async (action, changes) => {
    const { repository, github, send } = await setUp();
    await send(pullRequestEvent(repository, repository.openPull(hijack), action, changes));
    expect(github.requests).toEqual([]);
  });

  it("passes at once, with no download, when nothing relevant to D changed", async () => {
    const { repository, github, check } = await setUp(() => Promise.reject(new InputError("analysed")));
    const pull = repository.openPull({ "README.md": "Hello" });
    const run = await check(repository, pull);
    expect(run).toMatchObject({ conclusion: "success", summary: expect.stringContaining("No D source") });
    expect(requestsLike(github, /tarball|blobs/)).toEqual([]);
    expect([...pull.reviews, ...pull.reviewComments, ...pull.comments]).toEqual([]);
  });

  it("gets a check of its own when another pull request has the same head", async () => {
    const { repository, check } = await setUp();
    const [first, second] = [repository.openPull(hijack), repository.openPull({})];
    repository.updatePull(second, first.head);
    await check(repository, first);
    await check(repository, second);
    expect(repository.runsOn(first.head)).toHaveLength(2);
    expect(second.reviewComments).toHaveLength(1);
  });

  it("is superseded by a newer push while it is analysed", async () => {
    const analysis = held();
    const { repository, github, idle } = await setUp(analysis.analyse);
    const pull = repository.openPull(hijack);
    const first = pull.head;
    await github.webhooks.deliver(pullRequestEvent(repository, pull));
    await waitUntil("the analysis", () => analysis.started === 1);
    repository.pushToPull(pull, { "lib.d": "// harmless\n" });
    await github.webhooks.deliver(pullRequestEvent(repository, pull, "synchronize"));
    await waitUntil("the abort", () => analysis.aborted === 1);
    analysis.release();
    await idle();
    expect(repository.runsOn(first)).toMatchObject([
      { conclusion: "cancelled", summary: expect.stringContaining("newer push") },
    ]);
    expect(conclusions(repository.runsOn(pull.head))).toEqual(["success"]);
    expect(pull.reviewComments).toEqual([]);
  });

  it("does not let an event that arrives late undo a newer one", async () => {
    const { repository, check, send } = await setUp();
    const pull = repository.openPull({ "lib.d": "// harmless\n" });
    const late = pullRequestEvent(repository, pull);
    repository.pushToPull(pull, hijack);
    await check(repository, pull);
    const { body } = pull.reviewComments[0];
    await send(late);
    expect(pull.reviewComments).toMatchObject([{ body }]);
  });

  it("waits when the API is behind the event", async () => {
    const { repository, github, send } = await setUp();
    const pull = repository.openPull({ "lib.d": "// harmless\n" });
    const earlier = { ...pull };
    repository.pushToPull(pull, hijack);
    const [event, current] = [pullRequestEvent(repository, pull, "synchronize"), { ...pull }];
    github.interceptor = (_request, proceed) => {
      Object.assign(pull, requestsLike(github, /pulls\/1$/).length < 8 ? earlier : current);
      return proceed();
    };
    await send(event);
    expect(conclusions(repository.runsOn(current.head))).toEqual(["failure"]);
  });

  it("is cancelled if it was closed meanwhile, and checked when it is reopened", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    pull.state = "closed";
    expect(await check(repository, pull)).toMatchObject({ conclusion: "cancelled" });
    pull.state = "open";
    expect(await check(repository, pull, "reopened")).toMatchObject({ conclusion: "failure" });
  });
});

describe("merge_group", () => {
  it("checks the group's commit against its parent", async () => {
    const { repository, send } = await setUp();
    const head = repository.push(hijack, "gh-readonly-queue/main/pr-1");
    await send(mergeGroupEvent(repository, "gh-readonly-queue/main/pr-1"));
    expect(conclusions(repository.runsOn(head))).toEqual(["failure"]);
    expect(repository.runsOn(head)[0].summary).toContain(`/commit/${repository.tip().sha}`);
  });

  it("stops when the group is destroyed", async () => {
    const analysis = held();
    const { repository, github, send } = await setUp(analysis.analyse);
    const head = repository.push(hijack, "queue");
    await github.webhooks.deliver(mergeGroupEvent(repository, "queue"));
    await waitUntil("the analysis", () => analysis.started === 1);
    const destroyed = mergeGroupEvent(repository, "queue", "destroyed");
    repository.refs.delete("queue");
    await send(destroyed);
    expect(conclusions(repository.runsOn(head))).toEqual(["cancelled"]);
  });
});

describe("push", () => {
  it("checks all the commits pushed to the default branch", async () => {
    const { repository, send } = await setUp();
    const before = repository.tip();
    repository.push(hijack);
    const after = repository.push({ "README.md": "" });
    await send(pushEvent(repository, before.sha, after.sha));
    expect(conclusions(repository.runsOn(after))).toEqual(["failure"]);
  });

  it.each([noCommit, "f".repeat(40)])(
    "checks the last commit, and says so, when the one before is %s",
    async (before) => {
      const { repository, send } = await setUp();
      const after = repository.push(hijack);
      await send(pushEvent(repository, before, after.sha));
      expect(repository.runsOn(after)[0].conclusion).toBe("failure");
      expect(repository.runsOn(after)[0].summary).toContain("only the last commit was checked");
    },
  );

  it("completes a check for a repository's first commit", async () => {
    const { repository, send } = await setUp();
    await send(pushEvent(repository, noCommit, repository.tip().sha));
    expect(repository.checkRuns[0].summary).toContain("first commit");
  });

  it("ignores other branches, tags and deletions", async () => {
    const { repository, github, send } = await setUp();
    const [before, after] = [repository.tip().sha, repository.push(hijack, "topic").sha];
    await send(pushEvent(repository, before, after, "refs/heads/topic"));
    await send(pushEvent(repository, before, after, "refs/tags/main"));
    await send(pushEvent(repository, before, noCommit));
    expect(github.requests).toEqual([]);
  });
});

describe("a request to run again", () => {
  it.each(["check_run", "check_suite"])("%s works for a fork, whose event names no pull request", async (name) => {
    const { repository, check, send } = await setUp();
    const pull = repository.openPull(hijack);
    const run = await check(repository, pull);
    repository.push({ ".github/bindwatch.yml": "fail-on: never" });
    await send(name === "check_run" ? checkRunEvent(repository, run) : checkSuiteEvent(repository, pull.head));
    expect(conclusions(repository.runsOn(pull.head))).toEqual(["failure", "neutral"]);
    expect(pull.reviewComments).toHaveLength(1);
  });

  it("repeats a push's check with the same base", async () => {
    const { repository, send } = await setUp();
    const before = repository.tip();
    repository.push(hijack);
    await send(pushEvent(repository, before.sha, repository.push({ "README.md": "" }).sha));
    await send(checkRunEvent(repository, repository.checkRuns[0]));
    expect(conclusions(repository.checkRuns)).toEqual(["failure", "failure"]);
  });

  it("checks a suite that has no run of ours yet", async () => {
    const { repository, send } = await setUp();
    const pull = repository.openPull(hijack);
    await send(checkSuiteEvent(repository, pull.head, [pull]));
    await send(checkSuiteEvent(repository, repository.push(hijack)));
    expect(conclusions(repository.checkRuns)).toEqual(["failure", "failure"]);
  });

  it("is not what our own check run's events are", async () => {
    const { repository, check, send } = await setUp();
    const run = await check(repository, repository.openPull(hijack));
    for (const action of ["created", "completed"]) await send(checkRunEvent(repository, run, action));
    expect(repository.checkRuns).toHaveLength(1);
  });
});

describe("the configuration", () => {
  it("must be on the default branch, or the App does nothing", async () => {
    const { repository, github, check } = await setUp(scripted(), { "app.d": "call f;\n" });
    await check(repository, repository.openPull({ ...hijack, ...optedIn }));
    expect(requestsLike(github, /^(POST|PATCH) \/repos/)).toEqual([]);
  });

  it.each(["fail-on: never", null])("cannot be changed by the pull request to %s", async (config) => {
    const { repository, check } = await setUp();
    const run = await check(repository, repository.openPull({ ...hijack, ".github/bindwatch.yml": config }));
    expect(run.conclusion).toBe("failure");
  });

  it.each([
    [{ ".github/bindwatch.yml": "fail-on: eror" }, "eror"],
    [{ ".github/bindwatch.yml": "rules: [" }, "bindwatch.yml"],
    [{ ".github/bindwatch.yml": "#".repeat(2 ** 21) }, "too large"],
    [{ ".github/bindwatch.yml/file": "" }, "not a file"],
  ])("shows its error in the check run (%#)", async (config, error) => {
    const { repository, check } = await setUp(scripted(), config);
    const run = await check(repository, repository.openPull({ "README.md": "" }));
    expect(run).toMatchObject({ conclusion: "failure", title: ".github/bindwatch.yml is invalid" });
    expect(run.summary).toContain(error);
  });

  it("can be repaired by a pull request, which still cannot choose its own settings", async () => {
    const { repository, check } = await setUp(scripted(), { ...files, ".github/bindwatch.yml": "fail-on: eror" });
    const repair = { ".github/bindwatch.yml": "fail-on: never" };
    expect((await check(repository, repository.openPull(repair))).conclusion).toBe("neutral");
    expect((await check(repository, repository.openPull({ ...repair, ...hijack }))).conclusion).toBe("failure");
  });

  it("is reported when a pull request would break it", async () => {
    const { repository, check } = await setUp();
    const run = await check(repository, repository.openPull({ ".github/bindwatch.yml": "fail-on: eror" }));
    expect(run.summary).toContain("makes the configuration invalid");
    expect(run.conclusion).toBe("neutral");
  });
});

describe("an analysis that is not complete", () => {
  it("fails with its reason when it hits a limit", async () => {
    const { repository, check } = await setUp(() => Promise.reject(new InputError("It took longer than 1 s")));
    expect(await check(repository, repository.openPull(hijack))).toMatchObject({
      conclusion: "failure",
      summary: "It took longer than 1 s. This change has not been checked.",
    });
  });

  it("leaves earlier comments as they are when it fails", async () => {
    let analyse = scripted();
    const { repository, check } = await setUp((...parts) => analyse(...parts));
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    const { body } = pull.reviewComments[0];
    analyse = () => Promise.reject(new InputError("Too large"));
    repository.pushToPull(pull, { "more.d": "" });
    await check(repository, pull);
    expect(pull.reviewComments).toMatchObject([{ body }]);
  });

  it("is no success when part of the change was not analysed", async () => {
    const notAnalysed = [{ path: "lib.d", reason: "it does not parse" }];
    const { repository, check } = await setUp(async () => ({ ...emptyReport, notAnalysed }));
    const run = await check(repository, repository.openPull(hijack));
    expect(run.conclusion).toBe("neutral");
    expect(run.summary).toContain("it does not parse");
  });
});

it("app.yml asks for the events that are handled and no more permissions than they need", () => {
  const manifest = parse(readFileSync("app.yml", "utf8"));
  expect(manifest.default_events).toEqual(Object.keys(handledEvents));
  expect(manifest.default_permissions).toEqual({
    checks: "write",
    contents: "read",
    issues: "read",
    merge_queues: "read",
    metadata: "read",
    pull_requests: "write",
  });
});
