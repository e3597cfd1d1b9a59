import { describe, expect, it } from "vitest";
import { limits } from "../../src/limits.js";
import { waitUntil } from "../../tools/stand-in/app-process.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { badGateway, failRequests, requestsLike, startApp } from "./support/app.js";
import { optedIn, scripted } from "./support/scripted.js";

async function setUp(files = {}, analyse = scripted()) {
  const app = await startApp({ analyse });
  return { ...app, repository: app.github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\n", ...files }) };
}

const hijack = { "lib.d": "cause f;\n" };
const many = (count, path, text = (index) => `// ${path(index)}\n`) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [path(index), text(index)]));
const downloads = (github) => ({
  tarballs: requestsLike(github, /\/tarball\//).length,
  blobs: requestsLike(github, /\/git\/blobs\//).length,
});

describe("annotations", () => {
  it("go in batches of 50, each once, though a batch's answer is lost", async () => {
    const { repository, github, check } = await setUp({ "app.d": "call f;\n".repeat(120) });
    failRequests(github, /PATCH .*check-runs/, badGateway, { afterDoing: true });
    const run = await check(repository, repository.openPull(hijack));
    expect(requestsLike(github, /PATCH .*check-runs/).map(({ body }) => body.output.annotations.length)).toEqual([
      50, 50, 20,
    ]);
    expect(run.annotations.map(({ start_line }) => start_line)).toEqual(Array.from({ length: 120 }, (_, i) => i + 1));
    expect(run.conclusion).toBe("failure");
  });

  it("stop at 500, and the summary says so", async () => {
    const { repository, check } = await setUp({ "app.d": "call f;\n".repeat(501) });
    const run = await check(repository, repository.openPull(hijack));
    expect(run.annotations).toHaveLength(500);
    expect(run.summary).toContain("Only the first 500 of 501 findings are annotated");
  });
});

it("texts fit GitHub's lengths, whatever the source is like, also once they are marked as gone", async () => {
  const long = "長".repeat(30_000);
  const target = (symbol) => ({ symbol, path: "app.d", line: 1, signature: long });
  const lines = (word, tail) => Array.from({ length: 25 }, (_, index) => `${word} f${index};${tail}\n`).join("");
  const analyse = scripted((name) => ({ explanation: long, before: target(name + long), after: target(long) }));
  const { repository, check } = await setUp({ "app.d": lines("call", long.slice(0, 2000)).repeat(2) }, analyse);
  const pull = repository.openPull({ "lib.d": lines("cause", long.slice(0, 3000)) });
  expect(await check(repository, pull)).toMatchObject({ conclusion: "failure", title: "25 errors" });
  expect([pull.reviewComments.length, pull.comments.length]).toEqual([20, 1]);
  repository.pushToPull(pull, { "lib.d": null });
  expect((await check(repository, pull)).conclusion).toBe("success");
});

describe("large changes", () => {
  it("find the line to blame on a later page of files", async () => {
    const { repository, github, check } = await setUp();
    const pull = repository.openPull({
      ...many(150, (i) => `docs/${i}`),
      ...hijack,
      ...many(150, (i) => `views/${i}`),
    });
    await check(repository, pull);
    expect(pull.reviewComments).toHaveLength(1);
    expect(requestsLike(github, /\/files$/)).toHaveLength(2);
  });

  it("are analysed past the 3,000 files that GitHub lists, and get the summary comment", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull({ ...many(3001, (i) => `docs/${i}`), ...hijack });
    expect((await check(repository, pull)).conclusion).toBe("failure");
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("lib.d:1") }]);
  });

  it("get the summary comment when GitHub cannot generate the diff", async () => {
    const { repository, github, check } = await setUp();
    failRequests(github, /files$/, { status: 422, body: { message: "This diff is taking too long to generate" } });
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    expect([pull.reviewComments.length, pull.comments.length]).toEqual([0, 1]);
  });

  it("get the summary comment when GitHub leaves the patch out", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull({ "lib.d": `cause f;\n// ${"x".repeat(600_000)}\n` });
    await check(repository, pull);
    expect([pull.reviewComments.length, pull.comments.length]).toEqual([0, 1]);
  });
});

describe("trees", () => {
  it("that GitHub truncates are listed by folder, and no folder twice", async () => {
    const files = { ...many(8, (i) => `a/${i}.d`), ...many(8, (i) => `z/y/${i}.d`), "z/x/deep.d": "call f;\n" };
    const { repository, github, check } = await setUp(files);
    github.limits.treeEntries = 10;
    const run = await check(repository, repository.openPull(hijack));
    expect(run.annotations.map(({ path }) => path).sort()).toEqual(["app.d", "z/x/deep.d"]);
    const listings = requestsLike(github, /git\/trees/).map(({ url }) => url.href);
    expect(new Set(listings).size).toBe(listings.length);
  });

  it("fail the check when one folder is more than GitHub lists", async () => {
    const { repository, github, check } = await setUp(many(11, (i) => `a/${i}.d`));
    github.limits.treeEntries = 10;
    const run = await check(repository, repository.openPull(hijack));
    expect(run).toMatchObject({ conclusion: "failure", summary: expect.stringContaining("more files than") });
  });
});

describe("downloads", () => {
  const sources = many(30, (i) => `source/${i}.d`);

  it("are one tarball when cold, and only the changed blobs when warm", async () => {
    const odd = { "empty.d": "", "link.d": { symlink: "source/1.d" }, [`${"é".repeat(90)}/a b.d`]: "call f;\n" };
    const { repository, github, check } = await setUp({ ...sources, ...odd, "logo.png": "not D" });
    expect((await check(repository, repository.openPull(hijack))).annotations).toHaveLength(2);
    expect(downloads(github)).toEqual({ tarballs: 1, blobs: 0 });
    github.requests.length = 0;
    await check(repository, repository.openPull({ ...many(4, (i) => `source/${i}.d`, String), "logo.png": "new" }));
    expect(downloads(github)).toEqual({ tarballs: 0, blobs: 4 });
  });

  it("include files that the tarball omits", async () => {
    const hidden = {
      ".gitattributes": "/test export-ignore\n",
      ...many(
        5,
        (i) => `test/${i}.d`,
        (i) => `call f;${i}`,
      ),
    };
    const { repository, github, check } = await setUp({ ...sources, ...hidden });
    expect((await check(repository, repository.openPull(hijack))).annotations).toHaveLength(6);
    expect(downloads(github)).toEqual({ tarballs: 1, blobs: 5 });
  });

  it("go blob by blob when there is no tarball", async () => {
    const { repository, github, check } = await setUp(sources);
    failRequests(github, /tarball/, { status: 404, body: { message: "Not Found" } });
    expect((await check(repository, repository.openPull(hijack))).conclusion).toBe("failure");
    expect(downloads(github).blobs).toBe(32);
  });

  it("are repeated when the tarball breaks off", async () => {
    const { repository, github, check } = await setUp(sources);
    const { handle } = github;
    let cuts = 1;
    github.handle = async (request) => {
      const answer = await handle.call(github, request);
      return Buffer.isBuffer(answer.body) && cuts-- > 0 ? { ...answer, body: answer.body.subarray(0, 200) } : answer;
    };
    expect((await check(repository, repository.openPull(hijack))).title).toBe("1 error");
  });

  it("skip a file over the size limit", async () => {
    const { repository, github, check } = await setUp();
    const pull = repository.openPull({ "huge.d": Buffer.alloc(limits.fileBytes + 1) });
    expect((await check(repository, pull)).summary).toContain("larger than the limit of 32 MiB");
    expect(downloads(github)).toEqual({ tarballs: 0, blobs: 1 });
  });

  it("stay under 30 requests in all for a cold run on 400 modules, with a base that has moved", async () => {
    const { repository, github, check } = await setUp(many(400, (i) => `std/${i % 20}/${i}.d`));
    const pull = repository.openPull({ ...hijack, "std/0/0.d": "a", "std/1/1.d": "b" });
    repository.push({ "std/2/2.d": "c", "std/3/3.d": "d" });
    repository.updatePull(pull);
    await check(repository, pull);
    const polls = requestsLike(github, /pulls\/1$/).length - 2;
    const forPhobos = 4;
    expect(github.requests.length - polls + forPhobos).toBeLessThan(27);
  });
});

describe("rate limits", () => {
  const message = { message: "API rate limit exceeded" };
  it.each([
    [
      "hourly",
      () => ({
        status: 403,
        headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Math.ceil(Date.now() / 1000) + 1) },
      }),
    ],
    ["secondary", () => ({ status: 429, headers: { "retry-after": "1" } })],
  ])("the %s one pauses its installation alone, for as long as GitHub asks", async (_kind, answer) => {
    const { repository, github, idle, log } = await setUp();
    const other = github.addRepository("other/app", optedIn, { installation: 2 });
    const times = [];
    github.interceptor = (request, proceed) => {
      if (request.url.pathname.startsWith("/repos/octo/")) times.push(Date.now());
      return proceed();
    };
    const refusal = { ...answer(), body: message };
    const limitedAt = Date.now();
    failRequests(github, /octo\/app\/contents/, refusal);
    const pulls = [repository.openPull(hijack), repository.openPull(hijack)];
    await github.webhooks.deliver(pullRequestEvent(repository, pulls[0]));
    await waitUntil("the limit", () => log.some((line) => line.includes('"reason":"rate-limit"')));
    await github.webhooks.deliver(pullRequestEvent(repository, pulls[1]));
    await github.webhooks.deliver(pullRequestEvent(other, other.openPull({})));
    await idle();
    expect(Math.min(...times) - limitedAt).toBeGreaterThanOrEqual(1000);
    expect(requestsLike(github, /^GET \/repos/)[1].url.pathname).toContain("/other/");
    expect(repository.checkRuns.map(({ title }) => title)).toEqual(["1 error", "1 error"]);
  });

  it("never use up a job's attempts, nor pass for a refusal to comment", async () => {
    const { repository, github, check } = await setUp();
    failRequests(
      github,
      /POST .*reviews/,
      { status: 403, headers: { "retry-after": "0" }, body: message },
      { times: 9 },
    );
    const pull = repository.openPull(hijack);
    expect((await check(repository, pull)).title).toBe("1 error");
    expect(pull.reviewComments).toHaveLength(1);
  });
});

describe("a 502", () => {
  it.each([
    ["POST .*access_tokens", true],
    ["GET .*contents", false],
    ["POST .*check-runs", true],
    ["POST .*check-runs", false],
    ["GET .*git/trees", false],
    ["POST .*reviews", true],
    ["POST .*reviews", false],
    ["POST .*issues/1/comments", true],
    ["PATCH .*check-runs", true],
    ["PATCH .*check-runs", false],
  ])("for %s (carried out: %s) loses and doubles nothing", async (request, afterDoing) => {
    const { repository, github, check } = await setUp({ "old.d": "cause g;\ncall g;\n" });
    failRequests(github, new RegExp(request), badGateway, { afterDoing, times: 4 });
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    expect(repository.checkRuns).toMatchObject([{ status: "completed", title: "2 errors", annotations: [{}, {}] }]);
    expect([pull.reviews.length, pull.reviewComments.length, pull.comments.length]).toEqual([1, 1, 1]);
  });

  it("that never ends fails the check, with the reason", async () => {
    const { repository, github, check } = await setUp();
    failRequests(github, /git\/trees/, badGateway, { times: 1000 });
    const run = await check(repository, repository.openPull(hijack));
    expect(run).toMatchObject({ conclusion: "failure", summary: expect.stringContaining("GitHub answered 502") });
  });
});
