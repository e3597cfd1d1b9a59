import { describe, expect, it } from "vitest";
import { StandIn } from "../../tools/stand-in/github.js";
import { requestFaults, responseFaults } from "./support/openapi.js";
import { filler } from "./support/scripted.js";

// The other tests prove something only if these two can say no.

const request = (method: string, path: string, body?: object, token = "") => ({
  method,
  url: new URL(`https://api.github.com/repos/octo/app${path}`),
  headers: { authorization: `Bearer ${token}` },
  body,
});

function setUp(access = "write") {
  const github = new StandIn();
  const repository = github.addRepository("octo/app", { "app.d": filler, "other.d": filler });
  const pull = repository.openPull({ "app.d": `${filler}new\n` });
  const token = github.workflowToken(repository, { checks: access, pull_requests: access });
  const post = async (path: string, body: object) => (await github.handle(request("POST", path, body, token))).status;
  const comment = (overrides = {}) => ({ path: "app.d", line: 11, body: "Hm", ...overrides });
  const review = (...comments) =>
    post("/pulls/1/reviews", { commit_id: pull.head.sha, event: "COMMENT", body: "Hm", comments });
  const run = (output = {}, fields = {}) =>
    post("/check-runs", {
      name: "c",
      head_sha: pull.head.sha,
      output: { title: "t", summary: "s", ...output },
      ...fields,
    });
  return { github, pull, comment, review, run };
}

const annotation = { path: "app.d", start_line: 1, end_line: 1, annotation_level: "notice", message: "m" };

describe("the stand-in", () => {
  it("takes a comment on a changed line or its context", async () => {
    const { comment, review } = setUp();
    expect(await review(comment(), comment({ line: 8, body: "x".repeat(65_536) }))).toBe(200);
  });

  it.each([
    { line: 7 },
    { line: 12 },
    { line: 11, side: "LEFT" },
    { path: "other.d", line: 1 },
    { body: "x".repeat(65_537) },
  ])("refuses a whole review for one bad comment (%#)", async (fault) => {
    const { pull, comment, review } = setUp();
    expect(await review(comment(), comment(fault))).toBe(422);
    expect(pull.reviewComments).toEqual([]);
  });

  it("takes 50 annotations and refuses 51", async () => {
    const { run } = setUp();
    expect(await run({ annotations: Array(50).fill(annotation) })).toBe(201);
    expect(await run({ annotations: Array(51).fill(annotation) })).toBe(422);
  });

  it.each([
    [{ summary: "x".repeat(65_536) }, {}],
    [{ annotations: [{ ...annotation, title: "x".repeat(256) }] }, {}],
    [{ annotations: [{ ...annotation, end_line: 2, start_column: 1 }] }, {}],
    [{}, { status: "completed" }],
    [{}, { conclusion: "stale" }],
    [{}, { head_sha: "f".repeat(40) }],
  ])("refuses a bad check run (%#)", async (output, fields) => {
    expect(await setUp().run(output, fields)).toBe(422);
  });

  it("refuses a write with a read-only token, and anything with none", async () => {
    const { github, comment, review, run } = setUp("read");
    expect([await review(comment()), await run()]).toEqual([403, 403]);
    expect((await github.handle(request("GET", "/pulls/1"))).status).toBe(401);
  });
});

describe("validation against GitHub's OpenAPI description", () => {
  it.each([
    [request("GET", "/pulls/1/diffs"), "is not an operation"],
    [request("GET", "/pulls/one"), "must be integer"],
    [request("GET", "/pulls/1/files?perPage=100"), "perPage is not a parameter"],
    [request("POST", "/check-runs", { name: "c" }), "head_sha"],
    [request("POST", "/pulls/1/reviews", { event: "COMMENTED" }), "allowed values"],
    [
      request("POST", "/pulls/1/reviews", { comments: [{ path: "a", body: "b", lines: 1 }] }),
      "lines is not documented",
    ],
    [
      request("PATCH", "/check-runs/1", { output: { summary: "s", annotations: Array(51).fill(annotation) } }),
      "50 items",
    ],
  ])("finds a bad request (%#)", (bad, fault) => {
    expect(requestFaults(bad).join("\n")).toContain(fault);
  });

  it("finds a field that the stand-in made up", () => {
    expect(responseFaults(request("GET", "/pulls/1"), 200, { head: { sha: "a", commit: "a" } })).toEqual([
      "pulls/get: answer.head.commit is not documented",
    ]);
  });
});
