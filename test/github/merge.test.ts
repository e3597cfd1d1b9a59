import { describe, expect, it } from "vitest";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { exampleFiles, exampleFix, exampleHijack } from "../../tools/stand-in/example.js";
import { requestsLike, startApp } from "./support/app.js";
import { filler, optedIn } from "./support/scripted.js";

// With the real analysis.

const app = ({ top = "", inside = "", bottom = "" }) =>
  `module app;\nimport lib;\n${top}${filler}void main()\n{\n    int level;\n${inside}}\n${filler}${bottom}`;
const files = { ...optedIn, "lib.d": "module lib;\nvoid log(int level) {}\n", "app.d": app({}) };
const call = "    log(level);\n";
const hider = "void log(long count) {}\n";

async function setUp(initial = files) {
  const started = await startApp();
  return { ...started, repository: started.github.addRepository("octo/app", initial) };
}

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;

it("a suggestion, once applied, ends the finding", async () => {
  const { repository, check } = await setUp(exampleFiles);
  const pull = repository.openPull(exampleHijack);
  expect((await check(repository, pull)).conclusion).toBe("failure");
  const [{ path, line, body }] = pull.reviewComments;
  const lines = exampleHijack[path].split("\n").with(line - 1, /```suggestion\n(.*?)\n```/s.exec(body)[1]);
  expect({ [path]: lines.join("\n") }).toEqual(exampleFix);
  repository.pushToPull(pull, exampleFix);
  expect((await check(repository, pull)).conclusion).toBe("success");
  expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining("No longer reported") }]);
});

it("a thread outlives a push that moves its cause and its calls", async () => {
  const { repository, check } = await setUp({ ...files, "app.d": app({ inside: call }) });
  const pull = repository.openPull({ "app.d": app({ inside: call, bottom: hider }) });
  await check(repository, pull);
  repository.pushToPull(pull, { "app.d": app({ top: "enum more = 1;\n", inside: call, bottom: hider }) });
  await check(repository, pull);
  expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining(`blob/${pull.head.sha}/app.d#L17`) }]);
  repository.pushToPull(pull, { "app.d": app({ inside: call, bottom: `// bindwatch: accept\n${hider}` }) });
  expect((await check(repository, pull)).conclusion).toBe("success");
  expect(pull.reviewComments).toMatchObject([{ body: expect.stringContaining("**Accepted**") }]);
});

describe("the test merge", () => {
  /** The base branch gains `onBase` after the pull request has branched off. */
  async function diverge(onBranch, onBase, initial = files) {
    const started = await setUp(initial);
    const { repository } = started;
    const pull = repository.openPull({ "app.d": onBranch });
    const base = repository.push(onBase);
    repository.updatePull(pull);
    return { ...started, pull, base };
  }

  it("shows a call that reached the base branch meanwhile, linked there and annotated at the cause", async () => {
    const onBranch = app({ bottom: hider });
    const { repository, check, pull, base } = await diverge(onBranch, { "app.d": app({ inside: call }) });
    const run = await check(repository, pull);
    const line = lineOf(onBranch, hider);
    expect(run).toMatchObject({ conclusion: "failure", annotations: [{ path: "app.d", start_line: line }] });
    expect(pull.reviewComments).toMatchObject([{ line, body: expect.stringContaining(`blob/${base.sha}/app.d#L16`) }]);
  });

  it("shows a new call that binds differently once merged, on that call", async () => {
    const onBase = app({ top: hider });
    const { repository, check, pull, base } = await diverge(app({ inside: call }), { "app.d": onBase });
    expect(await check(repository, pull)).toMatchObject({ conclusion: "failure", annotations: [{ start_line: 16 }] });
    expect(pull.reviewComments).toMatchObject([{ line: 16, body: expect.stringContaining("another once merged") }]);
    expect(pull.reviewComments[0].body).toContain(`blob/${base.sha}/app.d#L3`);
  });

  it("lets such a call be accepted by the suggested marker", async () => {
    const { repository, check, pull } = await diverge(app({ inside: call }), { "app.d": app({ top: hider }) });
    await check(repository, pull);
    const [, suggestion] = /```suggestion\n(.*?\n)```/s.exec(pull.reviewComments[0].body);
    repository.pushToPull(pull, { "app.d": app({ inside: suggestion }) });
    expect((await check(repository, pull)).conclusion).toBe("success");
  });

  it("does not blame the pull request for what the base branch did to its own calls", async () => {
    const onBranch = app({ inside: call, bottom: "enum unrelated = 1;\n" });
    const onBase = { "app.d": app({ top: hider, inside: call }) };
    const { repository, check, pull } = await diverge(onBranch, onBase, { ...files, "app.d": app({ inside: call }) });
    expect((await check(repository, pull)).conclusion).toBe("success");
  });

  it("has its lines mapped back to the head", async () => {
    const onBranch = app({ inside: call, bottom: hider });
    const onBase = { "app.d": app({ top: "enum a = 1;\nenum b = 2;\n", inside: call }) };
    const { repository, check, pull } = await diverge(onBranch, onBase, { ...files, "app.d": app({ inside: call }) });
    expect((await check(repository, pull)).annotations).toMatchObject([{ start_line: lineOf(onBranch, call) }]);
    expect(pull.reviewComments).toMatchObject([{ line: lineOf(onBranch, hider) }]);
  });
});

describe("without a valid test merge", () => {
  async function hijacking() {
    const started = await setUp({ ...files, "app.d": app({ inside: call }) });
    return { ...started, pull: started.repository.openPull({ "app.d": app({ inside: call, bottom: hider }) }) };
  }

  it("waits while GitHub works it out", async () => {
    const { repository, github, check, pull } = await hijacking();
    pull.testMerge = "pending";
    github.interceptor = (_request, proceed) => {
      if (pull.testMerge === "pending" && requestsLike(github, /pulls\/1$/).length === 3) repository.updatePull(pull);
      return proceed();
    };
    expect((await check(repository, pull)).summary).toContain("Checked the merge");
  });

  it.each([
    ["conflicts", "has conflicts", () => "conflict"],
    ["none in time", "no current test merge", () => "pending"],
    ["one of an earlier head", "no current test merge", (repository) => repository.openPull({ a: "" }).testMerge],
  ])("with %s, uses the merge base and says so", async (_name, note, testMerge) => {
    const { repository, check, pull } = await hijacking();
    const mergeBase = repository.tip();
    repository.push({ "app.d": app({ bottom: "enum conflicting = 1;\n" }) });
    pull.testMerge = testMerge(repository);
    const run = await check(repository, pull);
    expect(run.conclusion).toBe("failure");
    expect(run.summary).toMatch(new RegExp(`${note}.*compared with the merge base.*${mergeBase.sha}`, "s"));
  });

  it.each(["edited", "synchronize"])("does not take one into an ancestor of the new base, on %s", async (action) => {
    const { repository, send, pull } = await hijacking();
    repository.push({ NEWS: "" }, "release");
    repository.retarget(pull, "release");
    // The event can come before the timeline has it.
    if (action === "edited") pull.events.length = 0;
    await send(pullRequestEvent(repository, pull, action, { base: { ref: { from: "main" } } }));
    expect(repository.checkRuns[0].summary).toContain("no current test merge");
  });

  it("takes one that is merely behind the base branch", async () => {
    const { repository, check, pull } = await hijacking();
    repository.push({ NEWS: "" });
    expect((await check(repository, pull)).summary).toContain("Checked the merge");
  });

  it("does not take one into the previous base branch", async () => {
    const { repository, check, pull } = await hijacking();
    repository.push({ NEWS: "" }, "release");
    repository.push({ "README.md": "" });
    repository.updatePull(pull);
    pull.baseRef = "release";
    expect((await check(repository, pull)).summary).toContain("no current test merge");
  });
});

describe("a change of stdlib-release", () => {
  async function upgradeTo(release: string) {
    const source = "module app;\nimport std.stdio;\nint main() { return cast(int) print(1); }\n";
    const started = await setUp({ ".github/bindwatch.yml": "stdlib-release: 2.105.0", "app.d": source });
    const host = (name, versions) => {
      const repository = started.github.addRepository(name, {}, {});
      for (const [index, files] of versions.entries()) repository.refs.set(`v2.105.${index}`, repository.push(files));
    };
    const stdio = "module std.stdio;\nlong print(long n) { return 1; }\n";
    host("dlang/dmd", [{ "druntime/src/object.d": "module object;\n" }, {}]);
    host("dlang/phobos", [{ "std/stdio.d": stdio }, { "std/stdio.d": `${stdio}int print(int n) { return 2; }\n` }]);
    const pull = started.repository.openPull({ ".github/bindwatch.yml": `stdlib-release: ${release}` });
    return started.check(started.repository, pull);
  }

  it("is checked as a compiler upgrade, with each target linked in its own release", async () => {
    const { title, summary } = await upgradeTo("2.105.1");
    expect(title).toBe("1 warning");
    expect(summary).toMatch(/v2\.105\.0\/std\/stdio.d#L2.*v2\.105\.1\/std\/stdio.d#L3/s);
  });

  it("is no success if the new release cannot be had", async () => {
    expect(await upgradeTo("2.105.9")).toMatchObject({
      conclusion: "neutral",
      summary: expect.stringContaining("was not checked"),
    });
  });
});
