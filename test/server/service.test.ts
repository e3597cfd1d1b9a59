import { readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { webhookPath } from "../../src/server/http.js";
import { createLog } from "../../src/server/log.js";
import { startService } from "../../src/server/service.js";
import { readSettings } from "../../src/server/settings.js";
import { readMetric, waitUntil } from "../../tools/stand-in/app-process.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { badGateway, failRequests, requestsLike, startApp } from "../github/support/app.js";
import { held, optedIn, scripted } from "../github/support/scripted.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

const files = { ...optedIn, "app.d": "call f; // confidential\n" };
const hijack = { "lib.d": "cause f; // confidential\n" };

async function setUp(analyse = scripted(), environment = {}) {
  const app = await startApp({ analyse, environment });
  return { ...app, repository: app.github.addRepository("octo/app", files) };
}

describe("it refuses to start", () => {
  const valid = { APP_ID: "1", PRIVATE_KEY: new StandIn().app.privateKey, WEBHOOK_SECRET: "secret", PORT: "0" };

  it.each([
    ["server", { WEBHOOK_SECRET: undefined }, "WEBHOOK_SECRET must be set"],
    ["server", { WEBHOOK_SECRET: " " }, "WEBHOOK_SECRET must be set"],
    ["server", { WEBHOOK_SECRET: "development" }, "WEBHOOK_SECRET must be set"],
    ["server", { APP_ID: "" }, "APP_ID is not set"],
    ["server", { PRIVATE_KEY: "nonsense" }, "PRIVATE_KEY is not a private key"],
    ["server", { PRIVATE_KEY: "", PRIVATE_KEY_PATH: "missing.pem" }, "no private key in missing.pem"],
    ["server", { PORT: "http" }, "PORT must be a whole number"],
    ["server", { GHE_HOST: "https://git.example" }, "GHE_HOST must be a host name"],
    ["server", { BINDWATCH_REDIS_URL: "localhost:6379" }, "must be a redis:// or rediss:// URL"],
    ["server", { BINDWATCH_CONCURRENCY: "0" }, "only for a server that has workers"],
    ["server", { BINDWATCH_DATA_DIR: "package.json" }, "cannot use BINDWATCH_DATA_DIR"],
    ["worker", {}, "a worker needs BINDWATCH_REDIS_URL"],
  ])("a %s with %j", async (role, faults, message) => {
    const start = async () => startService(role, readSettings({ ...valid, ...faults }), createLog("silent"));
    await expect(start()).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
  });

  it("on a port that is taken", async () => {
    const { service } = await setUp();
    const environment = { ...valid, HOST: "127.0.0.1", PORT: `${service.port}`, BINDWATCH_DATA_DIR: temporaryFolder() };
    await expect(startService("server", readSettings(environment), createLog("silent"))).rejects.toThrow(
      "cannot listen",
    );
  });
});

describe("webhooks", () => {
  it("are answered once stored, while GitHub's API hangs", async () => {
    const { repository, github, folder, idle } = await setUp();
    let release = () => {};
    const released = new Promise((resolve) => {
      release = resolve;
    });
    github.interceptor = (_request, proceed) => released.then(proceed);
    const { status } = await github.webhooks.deliver(pullRequestEvent(repository, repository.openPull(hijack)), "guid");
    expect(status).toBe(200);
    expect(readdirSync(join(folder, "queue"))).toContain("guid.json");
    release();
    await idle();
  });

  it("with a wrong signature are refused", async () => {
    const { repository, github, idle } = await setUp();
    const event = pullRequestEvent(repository, repository.openPull(hijack));
    expect((await github.webhooks.deliver(event, "guid", "development")).status).toBe(400);
    await idle();
    expect(github.requests).toEqual([]);
  });

  it("that are not about a change are acknowledged", async () => {
    const { github } = await setUp();
    for (const name of ["ping", "installation", "not_yet_invented"]) {
      expect((await github.webhooks.deliver({ name, payload: { action: "created" } })).status).toBe(200);
    }
  });

  it("larger than GitHub sends are refused unread", async () => {
    const { github } = await setUp();
    const status = await new Promise((resolve) => {
      const post = request(github.webhooks.url, { method: "POST", headers: { "content-length": 30e6 } }, (answer) => {
        resolve(answer.statusCode);
        post.destroy();
      });
      post.on("error", () => {}).write("{");
    });
    expect(status).toBe(413);
  });

  it("that were missed while it was down are asked for again, and no others", async () => {
    const github = new StandIn();
    const repository = github.addRepository("octo/app", files);
    const missed = repository.openPull(hijack);
    await github.webhooks.deliver(pullRequestEvent(repository, missed));
    for (let count = 0; count < 120; count++)
      await github.webhooks.deliver(pullRequestEvent(repository, missed, "labeled"));
    const repeated = await github.webhooks.deliver(pullRequestEvent(repository, repository.openPull(hijack)));
    github.webhooks.deliveries.push({ ...repeated, id: repeated.id + 2n, status: 200 });

    await startApp({ github, analyse: scripted(), environment: { BINDWATCH_RECOVERY_SECONDS: "300" } });
    await waitUntil("the check", () => repository.runsOn(missed.head)[0]?.conclusion);
    expect(requestsLike(github, /attempts$/).map(({ url }) => url.pathname)).toEqual([
      "/app/hook/deliveries/1152921504606846977/attempts",
    ]);
  });
});

describe("shutdown", () => {
  it("lets a running check finish", async () => {
    const analysis = held();
    const { repository, github, service } = await setUp(analysis.analyse, { BINDWATCH_SHUTDOWN_SECONDS: "30" });
    await github.webhooks.deliver(pullRequestEvent(repository, repository.openPull(hijack)));
    await waitUntil("the analysis", () => analysis.started === 1);
    const stopping = service.stop();
    setTimeout(analysis.release, 50);
    await stopping;
    expect(repository.checkRuns).toMatchObject([{ title: "1 error" }]);
  });

  async function stopMidway() {
    const analysis = held();
    const { repository, github, service, folder } = await setUp(analysis.analyse);
    await github.webhooks.deliver(pullRequestEvent(repository, repository.openPull(hijack)));
    await waitUntil("the analysis", () => analysis.started === 1);
    await service.stop();
    const environment = { BINDWATCH_DATA_DIR: folder };
    return { repository, restart: async () => (await startApp({ github, analyse: scripted(), environment })).idle() };
  }

  it("hands one that takes too long to the next process, which completes the same run", async () => {
    const { repository, restart } = await stopMidway();
    expect(repository.checkRuns).toMatchObject([{ status: "in_progress" }]);
    await restart();
    expect(repository.checkRuns).toMatchObject([{ title: "1 error" }]);
  });

  it("does not leave that run in progress if the repository has opted out meanwhile", async () => {
    const { repository, restart } = await stopMidway();
    repository.push({ ".github/bindwatch.yml": null });
    await restart();
    expect(repository.checkRuns).toMatchObject([{ status: "completed" }]);
  });
});

it("serves health and metrics", async () => {
  const { repository, url, check } = await setUp();
  await check(repository, repository.openPull(hijack));
  const statuses = await Promise.all(
    ["healthz", "readyz", "other"].map(async (path) => (await fetch(`${url}/${path}`)).status),
  );
  expect(statuses).toEqual([200, 200, 404]);
  expect(await readMetric(url, 'bindwatch_webhooks_total{event="pull_request",result="queued"}')).toBe(1);
  expect(await readMetric(url, 'bindwatch_checks_total{conclusion="failure"}')).toBe(1);
  expect(await readMetric(url, "bindwatch_check_duration_seconds_count")).toBe(1);
  expect(await readMetric(url, "bindwatch_cache_bytes")).toBeGreaterThan(0);
  expect(await (await fetch(`${url}/metrics`)).text()).not.toContain("octo");
});

it("logs JSON with no token, secret or source text, even when things fail", async () => {
  const { repository, github, log, check } = await setUp();
  failRequests(github, /access_tokens/, badGateway);
  failRequests(github, /POST .*reviews/, badGateway);
  failRequests(github, /PATCH .*check-runs/, {
    status: 422,
    body: { message: "Invalid", errors: [{ value: "confidential" }] },
  });
  await check(repository, repository.openPull(hijack));
  const malformed = { name: "pull_request", payload: { action: "opened", title: "confidential" } };
  expect((await github.webhooks.deliver(malformed)).status).toBe(500);
  await github.webhooks.deliver(malformed, "guid", "wrong");

  expect(log.map((line) => JSON.parse(line).err?.status)).toEqual(expect.arrayContaining([502, 422]));
  expect(log.join("")).not.toMatch(new RegExp(`ghs_|eyJ|PRIVATE KEY|confidential|${github.webhooks.secret}`));
});

it("shares neither tokens nor cached files between repositories", async () => {
  const { repository, github, check } = await setUp();
  const others = [1, 2].map((installation) =>
    github.addRepository(`other/app${installation}`, files, { installation, private: true }),
  );
  for (const each of [repository, ...others]) await check(each, each.openPull(hijack));
  expect(requestsLike(github, /tarball/)).toHaveLength(3);
  expect(requestsLike(github, /access_tokens/).map(({ body }) => body)).toEqual(
    [repository, ...others].map(({ id }) => ({ repository_ids: [id] })),
  );
});

it("gives up on a job whose installation is suspended", async () => {
  const { repository, github, url, check } = await setUp();
  failRequests(github, /access_tokens/, { status: 403, body: { message: "Suspended" } }, { times: 1000 });
  await check(repository, repository.openPull(hijack));
  expect(await readMetric(url, "bindwatch_abandoned_jobs_total")).toBe(1);
  expect(requestsLike(github, /access_tokens/)).toHaveLength(5);
});

it("sends nothing to github.com, not even a request for a token, when another GitHub is configured", async () => {
  const enterprise = new StandIn();
  const { appEnvironment, close } = await serveStandIn(enterprise);
  onTestFinished(close);
  const { github, url, idle } = await startApp({ analyse: scripted(), environment: appEnvironment });
  const repository = enterprise.addRepository("octo/app", optedIn);
  const pull = repository.openPull({ "app.d": "" });
  enterprise.webhooks.url = url + webhookPath;
  await enterprise.webhooks.deliver(pullRequestEvent(repository, pull));
  await idle();
  expect(github.requests).toEqual([]);
  expect(repository.runsOn(pull.head)).toMatchObject([{ conclusion: "success" }]);
});
