import { describe, expect, it } from "vitest";
import { emptyReport } from "../../src/findings/report.js";
import { topicOf, withMarker } from "../../src/github/conversation/markers.js";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { nextId } from "../../tools/stand-in/repository.js";
import { finding } from "../reporters/samples.js";
import { failRequests, requestsLike, startApp } from "./support/app.js";
import { filler, optedIn, scripted } from "./support/scripted.js";

async function setUp(analyse = scripted(), files = {}) {
  const app = await startApp({ analyse });
  const repository = app.github.addRepository("octo/app", {
    ...optedIn,
    "app.d": "call f;\ncall f;\ncall g;\n",
    ...files,
  });
  return { ...app, repository };
}

const hijack = { "lib.d": "  cause f;\n" };
const writesToComments = /^(POST|PATCH) .*\/(reviews|comments)/;

describe("threads", () => {
  it("are one for each cause, in one review, each linking its calls", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull({ "lib.d": "cause f;\ncause g;\n" });
    await check(repository, pull);
    const linkedLines = ({ body }) => [...body.matchAll(/\/app\.d#L(\d)/g)].map(([, line]) => Number(line));
    expect(pull.reviewComments.map((comment) => [comment.line, linkedLines(comment)])).toEqual([
      [1, [1, 2]],
      [2, [3]],
    ]);
    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments).toEqual([]);
  });

  it("are not started for a possible finding, which is only in the check run", async () => {
    const { repository, check } = await setUp(scripted(() => ({ confidence: "possible", unknown: "a string mixin" })));
    const pull = repository.openPull(hijack);
    const run = await check(repository, pull);
    expect(run).toMatchObject({ conclusion: "neutral", summary: expect.stringContaining("a string mixin") });
    expect([...pull.reviews, ...pull.reviewComments, ...pull.comments]).toEqual([]);
  });

  it("suggest the fix when it edits their line, and else the accept marker", async () => {
    const edit = (path, line) => ({ path, line, original: "  cause f;", replacement: "  fixed;" });
    const fixOf = (name) => ({
      kind: "rename",
      description: "Fix.",
      edits: [edit(name === "f" ? "lib.d" : "app.d", 1)],
    });
    const { repository, check } = await setUp(scripted((name) => ({ fix: fixOf(name) })));
    const pull = repository.openPull({ "lib.d": "  cause f;\n\tcause g;\r\n" });
    await check(repository, pull);
    expect(
      pull.reviewComments.map(({ body }) => [...body.matchAll(/```suggestion\n(.*?)\n```/gs)].map(([, text]) => text)),
    ).toEqual([["  fixed;"], ["\t// bindwatch: accept\n\tcause g;"]]);
  });

  it("hang on a removed line, with no suggestion, though the base branch has moved it", async () => {
    const cause = { path: "lib.d", line: 12, side: "base", source: "void f();" };
    const analyse = async () => ({ ...emptyReport, findings: [finding({ cause, fix: undefined })] });
    const { repository, check } = await setUp(analyse, { "lib.d": `${filler}void f();\n` });
    const pull = repository.openPull({ "lib.d": filler });
    repository.push({ "lib.d": `// new\n${filler}void f();\n` });
    repository.updatePull(pull);
    await check(repository, pull);
    expect(pull.reviewComments).toMatchObject([{ path: "lib.d", line: 11, side: "LEFT" }]);
    expect(pull.reviewComments[0].body).not.toContain("```suggestion");
  });

  it("are at most 20, with the other causes in the summary comment", async () => {
    const names = Array.from({ length: 23 }, (_, index) => `f${index}`);
    const lines = (word) => names.map((name) => `${word} ${name};\n`).join("");
    const { repository, check } = await setUp(scripted(), { "app.d": lines("call") });
    const pull = repository.openPull({ "lib.d": lines("cause") });
    await check(repository, pull);
    await check(repository, pull, "reopened");
    expect(pull.reviewComments).toHaveLength(20);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("**3 errors.**") }]);
  });

  it("are posted singly when GitHub refuses the review, and one that it refuses goes in the summary", async () => {
    const { repository, github, check } = await setUp();
    const refusal = { status: 422, body: { message: "Line could not be resolved" } };
    failRequests(github, /POST .*\/reviews/, refusal);
    failRequests(github, /POST .*pulls\/1\/comments/, refusal);
    const pull = repository.openPull({ "lib.d": "cause f;\ncause g;\n" });
    await check(repository, pull);
    expect(pull.reviewComments).toMatchObject([{ line: 2 }]);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("cause f;") }]);
  });

  it("are not posted again when a refused review survived", async () => {
    const { repository, github, check } = await setUp();
    failRequests(github, /POST .*\/reviews/, { status: 422, body: { message: "Unprocessable" } }, { afterDoing: true });
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    expect(pull.reviewComments).toHaveLength(1);
    expect(pull.comments).toEqual([]);
  });

  it("give way to a note in the check run when the pull request is locked", async () => {
    const { repository, github, check } = await setUp();
    failRequests(github, /POST .*\/reviews/, { status: 403, body: { message: "Issue is locked" } });
    const run = await check(repository, repository.openPull(hijack));
    expect(run).toMatchObject({ conclusion: "failure", summary: expect.stringContaining("No comments were posted") });
  });
});

describe("later events", () => {
  it("write nothing when a delivery is repeated, under its own id or a new one", async () => {
    const { repository, github, send } = await setUp();
    const event = pullRequestEvent(repository, repository.openPull(hijack));
    await send(event, "first");
    github.requests.length = 0;
    await send(event, "first");
    await send(event, "second");
    expect(requestsLike(github, /^(POST|PATCH)/)).toEqual([]);
  });

  it("amend a head's check run when only its wording differs, and add one when its result does", async () => {
    let more = {};
    const { repository, check } = await setUp(async (...parts) => ({ ...(await scripted()(...parts)), ...more }));
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    more = { notes: ["A new remark."] };
    await check(repository, pull);
    expect(repository.checkRuns).toMatchObject([
      { conclusion: "failure", summary: expect.stringContaining("A new remark."), annotations: [{}, {}] },
    ]);
    more = { findings: [] };
    await check(repository, pull);
    expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["failure", "success"]);
  });

  it("keep the thread through a push that moves its line, and update its links", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    repository.pushToPull(pull, { "lib.d": `${filler}  cause f;\n` });
    await check(repository, pull);
    expect(pull.reviews).toHaveLength(1);
    expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining(`${pull.head.sha}/app.d#L1`) }]);
    expect(pull.reviewComments[0].body).toContain("```suggestion");
  });

  it("keep it through a force-push that outdates it, and then name the line instead of suggesting", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    repository.updatePull(pull, repository.commit(repository.tip(), { "moved.d": "cause f;\n" }));
    await check(repository, pull);
    expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining("Caused by [`moved.d:1`]") }]);
    expect(pull.reviewComments[0].body).not.toContain("```suggestion");
  });

  it("mark a finding that is gone, keep the replies, and revive the thread if it returns", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    const [thread] = pull.reviewComments;
    const reply = {
      ...thread,
      id: nextId(),
      user: { login: "reviewer" },
      body: "Well seen",
      in_reply_to_id: thread.id,
    };
    pull.reviewComments.push({ ...reply });

    repository.pushToPull(pull, { "lib.d": null });
    await check(repository, pull);
    const gone = thread.body;
    expect(gone).toContain(`**No longer reported** as of \`${pull.head.sha.slice(0, 7)}\``);
    expect(gone).toContain("app.d#L1");
    expect(gone).not.toContain("```suggestion");
    repository.pushToPull(pull, { "README.md": "" });
    await check(repository, pull);
    expect(thread.body).toBe(gone);

    repository.pushToPull(pull, hijack);
    await check(repository, pull);
    expect(thread.body).not.toContain("No longer reported");
    expect(pull.reviewComments).toEqual([thread, reply]);
  });

  it("mark a finding that was accepted", async () => {
    let accepts = false;
    const { repository, check } = await setUp(async (...parts) => {
      const report = await scripted()(...parts);
      return accepts ? { ...report, findings: [], accepted: report.findings } : report;
    });
    const pull = repository.openPull(hijack);
    await check(repository, pull);
    accepts = true;
    expect((await check(repository, pull, "reopened")).conclusion).toBe("success");
    expect(pull.reviewComments[0].body).toContain("**Accepted** as of");
  });

  it("trust no marker in another author's comment", async () => {
    const { repository, check } = await setUp();
    const pull = repository.openPull(hijack);
    const copy = (topic, login) => ({
      id: nextId(),
      user: { login },
      body: withMarker({ topic, state: "open" }, "Mine"),
    });
    const place = { path: "lib.d", line: 1, side: "RIGHT", commit_id: pull.head.sha };
    for (const login of ["bindwatch", "other[bot]"])
      pull.reviewComments.push({ ...copy(topicOf("f"), login), ...place });
    pull.comments.push(copy("summary", "contributor"));
    const before = structuredClone([...pull.reviewComments, ...pull.comments]);
    await check(repository, pull);
    expect(pull.reviewComments.pop().user.login).toBe("bindwatch[bot]");
    expect([...pull.reviewComments, ...pull.comments]).toEqual(before);
  });

  it("find our comments behind pages of other people's", async () => {
    const { repository, github, check } = await setUp(scripted(), { "old.d": "cause g;\n" });
    const pull = repository.openPull(hijack);
    for (let count = 0; count < 230; count++) {
      const comment = { id: nextId(), user: { login: "reviewer" }, body: "Hm" };
      pull.comments.push(comment);
      pull.reviewComments.push({ ...comment, path: "lib.d", line: 1, side: "RIGHT", commit_id: pull.head.sha });
    }
    await check(repository, pull);
    await check(repository, pull, "reopened");
    expect(requestsLike(github, writesToComments)).toHaveLength(2);
  });
});

describe("the summary comment", () => {
  it("carries causes outside the diff, is edited in place, and is marked when they are gone", async () => {
    const { repository, check } = await setUp(scripted(), { "lib.d": `cause f;\n${filler}`, "old.d": "cause g;\n" });
    const pull = repository.openPull({ "lib.d": `cause f;\n${filler}// edited\n` });
    await check(repository, pull);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("**2 errors.**") }]);
    repository.pushToPull(pull, { "old.d": null });
    await check(repository, pull);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("**1 error.**") }]);
    repository.pushToPull(pull, { "lib.d": null });
    await check(repository, pull);
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("No longer reported") }]);
    expect(pull.reviews).toEqual([]);
  });
});
