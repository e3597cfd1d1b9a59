import { createHash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { AppProcess, isIdle, waitUntil } from "../../tools/stand-in/app-process.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { RedisServer } from "../../tools/stand-in/redis-server.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { badGateway } from "../github/support/app.js";
import { requestFaults } from "../github/support/openapi.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

// Real processes and the real analysis, against the stand-in for GitHub.

const source = "module app;\nimport lib;\nvoid main() { log(1); }\n";
const files = { ".github/bindwatch.yml": "", "lib.d": "module lib;\nvoid log(int) {}\n", "app.d": source };

async function setUp(environment: object) {
  const github = new StandIn();
  const standIn = await serveStandIn(github);
  onTestFinished(() => standIn.close());
  const start = async (command, folder, own = {}) => {
    const quick = { BINDWATCH_RETRY_DELAY_MS: "100", BINDWATCH_RECOVERY_SECONDS: "1", BINDWATCH_CONCURRENCY: "2" };
    const app = await AppProcess.start(command, folder, {
      ...standIn.appEnvironment,
      ...quick,
      ...environment,
      ...own,
    });
    onTestFinished(() => app.stop("SIGKILL"));
    if (command === "serve") github.webhooks.url = app.webhookUrl;
    return app;
  };
  const repositories = [1, 2, 3].map((installation) =>
    github.addRepository(`team${installation}/app`, files, { installation }),
  );
  return { github, repositories, start };
}

/** Two in five hijack a call. Each is delivered `copies` times, in turn as a redelivery and as a new event. */
function openPulls(repositories, count: number, copies: number) {
  return Array.from({ length: count }, (_, index) => {
    const repository = repositories[index % repositories.length];
    const hijacks = index % 5 < 2;
    const pull = repository.openPull(
      hijacks ? { "app.d": `${source}void log(long n${index}) {}\n` } : { NEWS: `${index}` },
    );
    const [event, guid] = [pullRequestEvent(repository, pull), randomUUID()];
    const deliveries = Array.from({ length: copies }, () => [event, index % 2 === 0 ? guid : randomUUID()]);
    return { repository, pull, hijacks, deliveries };
  });
}

/** One request in twelve fails: with a 502 before or after it is carried out, or with either rate limit. */
function injectFaults(github: StandIn) {
  const injected = { refused: 0, lost: 0, secondary: 0, hourly: 0 };
  const limited = (headers) => ({ status: 403, headers, body: { message: "API rate limit exceeded" } });
  const lots = [...Array(9).fill("refused"), ...Array(9).fill("lost"), "secondary", "hourly"];
  let requests = 0;
  github.interceptor = (_request, proceed) => {
    const kind = lots[createHash("sha256").update(String(requests++)).digest().readUInt32BE() % 240];
    if (!kind) return proceed();
    injected[kind]++;
    if (kind === "lost") proceed();
    if (kind === "secondary") return limited({ "retry-after": "1" });
    const reset = String(Math.ceil(Date.now() / 1000));
    return kind === "hourly" ? limited({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset }) : badGateway;
  };
  return injected;
}

/** Kills `victim` at the worst moment: GitHub has carried out its write, and it has not heard so. */
function killDuring(github: StandIn, write: RegExp, isVictim: (request) => boolean, victim: AppProcess) {
  const others = github.interceptor;
  return new Promise<void>((resolve) => {
    github.interceptor = async (request, proceed) => {
      if (!write.test(`${request.method} ${request.url.pathname}`) || !isVictim(request))
        return others(request, proceed);
      github.interceptor = others;
      const answer = proceed();
      await victim.stop("SIGKILL");
      resolve();
      return answer;
    };
  });
}

async function expectOneOfEach(github: StandIn, server: AppProcess, pulls) {
  const isSettled = async () => {
    const { deliveries } = github.webhooks;
    const acknowledged = new Set(deliveries.filter(({ status }) => status === 200).map(({ guid }) => guid));
    return deliveries.every(({ guid }) => acknowledged.has(guid)) && (await isIdle(server.url));
  };
  await waitUntil("all the work", isSettled, 240_000);
  const actual = pulls.map(({ repository, pull }) => ({
    runs: repository.runsOn(pull.head).map(({ status, title, annotations }) => [status, title, annotations.length]),
    comments: [pull.reviews.length, pull.reviewComments.length, pull.comments.length],
  }));
  const hijacked = { runs: [["completed", "1 error", 1]], comments: [1, 1, 0] };
  const clean = { runs: [["completed", "No findings", 0]], comments: [0, 0, 0] };
  expect(actual).toEqual(pulls.map(({ hijacks }) => (hijacks ? hijacked : clean)));
  expect(github.requests.flatMap(requestFaults)).toEqual([]);
}

it("80 deliveries over two workers survive duplicates, a killed worker, a Redis restart, 502s and rate limits", async () => {
  const redis = await RedisServer.start(temporaryFolder());
  onTestFinished(() => redis.kill());
  const { github, repositories, start } = await setUp({ BINDWATCH_REDIS_URL: redis.url, BINDWATCH_LEASE_SECONDS: "8" });
  // The victim reaches the same stand-in at another port, by which its requests are known.
  const door = await serveStandIn(github);
  onTestFinished(() => door.close());
  const [server, victim, survivor] = await Promise.all([
    start("serve", temporaryFolder(), { BINDWATCH_CONCURRENCY: "0" }),
    start("worker", temporaryFolder(), door.appEnvironment),
    start("worker", temporaryFolder()),
  ]);
  const injected = injectFaults(github);
  const replacement = killDuring(github, /POST .*reviews/, ({ url }) => url.origin === door.url, victim).then(() =>
    start("worker", temporaryFolder()),
  );

  const pulls = openPulls(repositories, 40, 2);
  const deliver = (some) => Promise.all(some.map(([event, guid]) => github.webhooks.deliver(event, guid)));
  for (const { deliveries } of pulls.slice(0, 20)) await deliver(deliveries);
  for (const { deliveries } of pulls.slice(20, 35)) await deliver(deliveries.slice(0, 1));
  await replacement;
  expect(await isIdle(server.url)).toBe(false);

  await redis.kill();
  const refused = await deliver(pulls.slice(35).flatMap(({ deliveries }) => deliveries));
  expect(new Set(refused.map(({ status }) => status))).toEqual(new Set([500]));
  expect((await fetch(`${server.url}/readyz`)).status).toBe(503);
  await sleep(1000);
  await redis.resume();
  for (const { deliveries } of pulls.slice(20, 35)) await deliver(deliveries.slice(1));

  await expectOneOfEach(github, server, pulls);
  expect(Math.min(...Object.values(injected))).toBeGreaterThan(0);
  for (const worker of [survivor, await replacement]) expect(worker.log.join()).toContain("Completed a check");
  expect(await Promise.all([server, survivor, await replacement].map((app) => app.stop()))).toEqual([0, 0, 0]);
});

it("the default queue loses and doubles nothing when its process is killed, again and again", async () => {
  const { github, repositories, start } = await setUp({});
  const folder = temporaryFolder();
  const pulls = openPulls(repositories, 30, 2);
  injectFaults(github);

  let server = await start("serve", folder, { BINDWATCH_RECOVERY_SECONDS: "0" });
  let release = () => {};
  const delivered = new Promise((resolve) => {
    release = resolve;
  });
  const faulty = github.interceptor;
  github.interceptor = (request, proceed) => delivered.then(() => faulty(request, proceed));
  for (const [event, guid] of pulls.slice(0, 25).flatMap(({ deliveries }) => deliveries)) {
    expect((await github.webhooks.deliver(event, guid)).status).toBe(200);
  }
  await server.stop("SIGKILL");
  release();

  for (const write of [/POST .*check-runs/, /POST .*reviews/, /PATCH .*check-runs/]) {
    server = await start("serve", folder, { BINDWATCH_RECOVERY_SECONDS: "0" });
    await killDuring(github, write, () => true, server);
  }
  github.webhooks.url = undefined;
  for (const [event, guid] of pulls.slice(25).flatMap(({ deliveries }) => deliveries))
    await github.webhooks.deliver(event, guid);

  server = await start("serve", folder);
  await expectOneOfEach(github, server, pulls);
  await expect(start("serve", folder)).rejects.toThrow("exited with 2");
  expect(await server.stop()).toBe(0);
});
