import { describe, expect, it, onTestFinished } from "vitest";
import { readMetric, waitUntil } from "../../tools/stand-in/app-process.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { faults } from "../../tools/stand-in/faults.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { badGateway, failRequests, misbehave, requestsLike, startApp } from "./support/app.js";
import { optedIn, scripted } from "./support/scripted.js";

const hijack = { "lib.d": "cause f;\n" };

/** Over real connections, which can drop and which carry a `Date`. */
async function setUp({ conditions = {}, files = {}, environment = {} } = {}) {
  const github = new StandIn();
  Object.assign(github.conditions, conditions);
  const { appEnvironment, close } = await serveStandIn(github);
  onTestFinished(close);
  const analyses = { count: 0 };
  const analyse = (...parts) => {
    analyses.count++;
    return scripted()(...parts);
  };
  const app = await startApp({ github, analyse, environment: { ...appEnvironment, ...environment } });
  const repository = github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\n", ...files });
  return { ...app, repository, analyses };
}

describe("a new token", () => {
  it.each([401, 403, 404])("that is answered %i for a while is kept, and its check is done", async (tokenLagStatus) => {
    const { repository, github, check } = await setUp({ conditions: { tokenLagMs: 600, tokenLagStatus } });
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    expect(repository.checkRuns).toMatchObject([{ title: "1 error" }]);
    expect(pull.reviewComments).toHaveLength(1);
    expect(requestsLike(github, /access_tokens/)).toHaveLength(1);
  });

  it("may be refused by one replica after another has taken it", async () => {
    const { repository, github, check } = await setUp({ environment: { BINDWATCH_TOKEN_LAG_MS: "600000" } });
    failRequests(github, /POST .*reviews/, { status: 403, body: { message: "Resource not accessible" } });
    const pull = repository.openPull(hijack);
    expect((await check(repository, pull)).summary).not.toContain("No comments");
    expect(pull.reviewComments).toHaveLength(1);
  });

  it("is believed about a missing config once it has settled, and that is logged", async () => {
    const files = { ".github/bindwatch.yml": null };
    const { repository, check, log } = await setUp({ conditions: { tokenLagMs: 200, tokenLagStatus: 404 }, files });
    expect(await check(repository, repository.openPull(hijack))).toBeUndefined();
    expect(log.join()).toContain("has no configuration");
  });

  it("replaces one that was refused, but not one that met a fault", async () => {
    const { repository, github, check } = await setUp();
    misbehave(github, /git\/trees/, "badGateway", 6);
    await check(repository, repository.openPull(hijack));
    expect(requestsLike(github, /access_tokens/)).toHaveLength(1);
    misbehave(github, /git\/trees/, "badCredentials");
    expect((await check(repository, repository.openPull(hijack))).title).toBe("1 error");
    expect(requestsLike(github, /access_tokens/)).toHaveLength(2);
  });

  it("that cannot be had is not taken for a missing config", async () => {
    const { repository, github, check } = await setUp();
    failRequests(github, /access_tokens/, { status: 404, body: { message: "Not Found" } });
    expect((await check(repository, repository.openPull(hijack))).title).toBe("1 error");
  });
});

describe("a clock that is wrong", () => {
  it.each([-45, -3600, 3600])("by %i s stops no check", async (seconds) => {
    const { repository, check, url } = await setUp({ conditions: { clockAheadMs: seconds * 1000 } });
    expect((await check(repository, repository.openPull(hijack))).title).toBe("1 error");
    expect(await readMetric(url, "bindwatch_retries_total")).toBe(0);
  });

  it("does not lengthen the wait for a rate limit", async () => {
    const { repository, github, check } = await setUp({ conditions: { clockAheadMs: 3600_000 } });
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": `${Math.floor(Date.now() / 1000) + 3600}` };
    failRequests(github, /contents/, { status: 403, headers, body: { message: "API rate limit exceeded" } });
    expect((await check(repository, repository.openPull(hijack))).title).toBe("1 error");
  });

  it("does not hide a failed webhook from a later sweep", async () => {
    const environment = { BINDWATCH_RECOVERY_SECONDS: "1" };
    const { repository, github } = await setUp({ conditions: { clockAheadMs: -3600_000 }, environment });
    await waitUntil("a sweep", () => requestsLike(github, /deliveries$/).length >= 2);
    await github.webhooks.deliver(pullRequestEvent(repository, repository.openPull(hijack)), "lost", "wrong secret");
    expect(await waitUntil("the check", () => repository.checkRuns[0]?.conclusion)).toBe("failure");
  });
});

describe.each(["droppedConnection", "halfABody", "emptyBody", "wrongShape", "proxyPage"])("a %s", (fault) => {
  it("in the answer to any request loses and doubles nothing", async () => {
    const { repository, github, check } = await setUp({ files: { "old.d": "cause g;\ncall g;\n" } });
    // Each kind of request meets it once in each check, so the second check must find what the first one posted.
    const struck = new Set();
    const kindOf = ({ method, url }) => `${method} ${url.pathname.replace(/\b[\da-f]+\b/g, "")}`;
    github.interceptor = (request, proceed) => {
      const isFirst = !struck.has(kindOf(request));
      struck.add(kindOf(request));
      return isFirst ? faults[fault](request, proceed) : proceed();
    };
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    struck.clear();
    await check(repository, pull);
    expect(repository.checkRuns).toMatchObject([{ status: "completed", title: "2 errors", annotations: [{}, {}] }]);
    expect([pull.reviews.length, pull.reviewComments.length, pull.comments.length]).toEqual([1, 1, 1]);
  });
});

describe("trouble with comments", () => {
  const slowly = { BINDWATCH_RETRY_DELAY_MS: "10" };

  it("that were submitted too quickly is a rate limit: the verdict comes at once, and they follow", async () => {
    const { repository, github, idle, log, analyses } = await setUp({ environment: slowly });
    const limit = misbehave(github, /POST .*(reviews|comments)/, "submittedTooQuickly", 1000);
    const pull = repository.openPull(hijack);
    await github.webhooks.deliver(pullRequestEvent(repository, pull));
    const pauses = () => log.map((line) => JSON.parse(line)).filter(({ reason }) => reason === "rate-limit");
    await waitUntil("three refusals", () => limit.struck >= 3 && pauses().length >= 3);
    expect(repository.checkRuns).toMatchObject([{ title: "1 error", summary: expect.stringContaining("rate limit") }]);
    limit.times = 0;
    await idle();
    expect(Math.max(...pauses().map(({ delayMs }) => delayMs))).toBeGreaterThan(600);
    expect(requestsLike(github, /POST .*comments/)).toEqual([]);
    expect(pull.reviewComments).toHaveLength(1);
    expect(repository.checkRuns).toMatchObject([{ summary: expect.not.stringContaining("rate limit") }]);
    expect(analyses.count).toBe(1);
  });

  it("holds back the installation's other comments, and none of its verdicts", async () => {
    const { repository, github } = await setUp({ environment: { BINDWATCH_RETRY_DELAY_MS: "20000" } });
    const limit = misbehave(github, /POST .*reviews/, "submittedTooQuickly", 1000);
    for (const pull of [repository.openPull(hijack), repository.openPull(hijack)]) {
      await github.webhooks.deliver(pullRequestEvent(repository, pull));
      expect(await waitUntil("the verdict", () => repository.runsOn(pull.head)[0]?.conclusion)).toBe("failure");
    }
    expect(limit.struck).toBe(1);
  });

  it.each([/files$/, /GET .*pulls\/1\/comments/, /POST .*reviews/])(
    "that lasts, at %s, costs a note",
    async (where) => {
      const files = { ".github/bindwatch.yml": "fail-on: never" };
      const { repository, github, check, analyses } = await setUp({ files });
      misbehave(github, where, "serverError", 1000);
      await check(repository, repository.openPull(hijack));
      expect(repository.checkRuns).toMatchObject([
        { conclusion: "neutral", title: "1 error", summary: expect.stringContaining("GitHub answered 500") },
      ]);
      expect(analyses.count).toBe(1);
    },
  );
});

describe("after an outage", () => {
  /** GitHub is away for `attempts` attempts, from the moment that the check is in progress. */
  async function withOutage(attempts: number, then: (github: StandIn) => void) {
    const app = await setUp({ environment: { BINDWATCH_RETRY_DELAY_MS: "1" } });
    const { repository, github, log } = app;
    github.interceptor = (_request, proceed) => {
      if (repository.checkRuns.length === 0) return proceed();
      if (log.filter((line) => line.includes("tried again")).length < attempts) return badGateway;
      github.interceptor = (_request, proceed) => proceed();
      then(github);
      return proceed();
    };
    await app.check(repository, repository.openPull(hijack));
    return repository.checkRuns;
  }

  it.each([/git\/trees/, /GET .*check-runs/, /PATCH .*check-runs/])(
    "one refusal at %s is tried again",
    async (where) => {
      expect(await withOutage(6, (github) => misbehave(github, where, "badCredentials"))).toMatchObject([
        { title: "1 error" },
      ]);
    },
  );

  it("of any length, the check is done and not just failed", async () => {
    expect(await withOutage(10, (github) => misbehave(github, /git\/trees/, "badGateway", 3))).toMatchObject([
      { title: "1 error" },
    ]);
  });

  it("many refusals do not leave the check in progress", async () => {
    const runs = await withOutage(1, (github) => misbehave(github, /./, "badCredentials", 7));
    expect(runs).toMatchObject([{ title: "1 error" }]);
  });
});

it("a repeated delivery that cannot be checked leaves the verdict standing", async () => {
  const { repository, github, check } = await setUp();
  const pull = repository.openPull({ "lib.d": "" });
  await check(repository, pull);
  misbehave(github, /git\/trees/, "serverError", 1000);
  await check(repository, pull);
  expect(repository.checkRuns).toMatchObject([{ conclusion: "success" }]);
});

it("a source of 6 MB can be fetched singly", async () => {
  const { repository, github, check } = await setUp();
  await check(repository, repository.openPull({ "lib.d": "" }));
  github.requests.length = 0;
  const run = await check(repository, repository.openPull({ "lib.d": `cause f;\n// ${"x".repeat(6.5e6)}\n` }));
  expect(run.title).toBe("1 error");
  expect(requestsLike(github, /blobs/)).toHaveLength(1);
});
