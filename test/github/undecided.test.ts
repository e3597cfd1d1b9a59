import { describe, expect, it } from "vitest";
import { startApp } from "./support/app.js";
import { filler, optedIn, scripted } from "./support/scripted.js";

const isOpen = ({ body }) => / open -->/.test(body.split("\n")[0]);

it("a syntax error at the call leaves its comment open, until the real analysis can tell again", async () => {
  const app = (call: string, hider = "") =>
    `module app;\nimport lib;\nvoid main()\n{\n    ${call}\n}\n${filler}${hider}`;
  const hider = "void log(long count) {}\n";
  const { github, check } = await startApp();
  const files = { ...optedIn, "lib.d": "module lib;\nvoid log(int level) {}\n", "app.d": app("log(1);") };
  const repository = github.addRepository("octo/app", files);
  const pull = repository.openPull({ "app.d": app("log(1);", hider) });
  await check(repository, pull);
  const [thread] = pull.reviewComments;
  const push = (text: string) => {
    repository.pushToPull(pull, { "app.d": text });
    return check(repository, pull);
  };

  for (const broken of ["log(1;", "log(1 +);"]) {
    expect((await push(app(broken, hider))).conclusion).not.toBe("success");
    expect(isOpen(thread)).toBe(true);
    expect(thread.body).toContain(
      `**Still open** at \`${pull.head.sha.slice(0, 7)}\`: \`app.d\` was not fully analysed`,
    );
    expect(thread.body.match(/Still open|No longer reported|```suggestion/g)).toEqual(["Still open"]);
  }
  await push(app("log(1);", hider));
  expect([isOpen(thread), thread.body.includes("Still open")]).toEqual([true, false]);
  await push(app("log(1;", hider));
  await push(app("log(1);"));
  expect(thread.body.match(/Still open|No longer reported/g)).toEqual(["No longer reported"]);
  expect(pull.reviewComments).toHaveLength(1);
});

describe("a comment whose finding is no longer in the report", () => {
  async function setUp(files = {}) {
    let alter = (report) => report;
    const { github, check } = await startApp({ analyse: async (...parts) => alter(await scripted()(...parts)) });
    const repository = github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\n", ...files });
    const pull = repository.openPull({ "lib.d": "cause f;\n" });
    await check(repository, pull);
    const push = (edits, altered) => {
      alter = altered;
      repository.pushToPull(pull, edits);
      return check(repository, pull);
    };
    return { pull, push };
  }
  const gapAt = (path) => (report) => ({ ...report, notAnalysed: [{ path, reason: "it does not parse" }] });

  it.each([
    ["app.d", true],
    ["lib.d", true],
    ["dub.sdl", true],
    ["unrelated.d", false],
  ])("with a gap at %s stays open: %s", async (path, stays) => {
    const { pull, push } = await setUp({ "source/app.d": "" });
    await push({ "app.d": "" }, gapAt(path));
    expect(isOpen(pull.reviewComments[0])).toBe(stays);
  });

  it("stays open if the call's file has moved to one that was not analysed", async () => {
    const { pull, push } = await setUp({ "source/app.d": "" });
    await push({ "app.d": null, "moved.d": "" }, gapAt("moved.d"));
    expect(isOpen(pull.reviewComments[0])).toBe(true);
  });

  it("stays open at any gap if an earlier release wrote it", async () => {
    const { pull, push } = await setUp();
    pull.reviewComments[0].body = pull.reviewComments[0].body.replace(/<!-- bindwatch:v1 record .*\n/, "");
    await push({ "app.d": "" }, gapAt("unrelated.d"));
    expect(isOpen(pull.reviewComments[0])).toBe(true);
  });

  it.each([
    [{ confidence: "possible", unknown: "a mixin" }, "no longer certain"],
    [{ severity: "notice" }, "No longer reported"],
  ])("but has become %j says so", async (change, words) => {
    const { pull, push } = await setUp();
    await push({ NEWS: "" }, (report) => ({
      ...report,
      findings: report.findings.map((it) => ({ ...it, ...change })),
    }));
    expect(pull.reviewComments[0].body).toContain(words);
  });

  it("is not forgotten by the summary comment", async () => {
    const { pull, push } = await setUp({ "old.d": "cause g;\ncause h;\n", "g.d": "call g;\n", "h.d": "call h;\n" });
    await push({ "g.d": "" }, gapAt("g.d"));
    expect(pull.comments[0].body).toMatch(/\*\*1 error\.\*\*.*1 earlier cause could not be decided/s);
    await push({ "h.d": "" }, gapAt("g.d"));
    expect([isOpen(pull.comments[0]), pull.comments[0].body.includes("Still open")]).toEqual([true, true]);
    await push({ NEWS: "" }, (report) => report);
    expect(pull.comments.map(isOpen)).toEqual([false]);
  });
});

it("a notice is only listed", async () => {
  const { github, check } = await startApp({ analyse: scripted(() => ({ severity: "notice" })) });
  const repository = github.addRepository("octo/app", { ...optedIn, "app.d": "call f;\n" });
  const pull = repository.openPull({ "lib.d": "cause f;\n" });
  expect(await check(repository, pull)).toMatchObject({ conclusion: "neutral", title: "1 notice" });
  expect([...pull.reviewComments, ...pull.comments]).toEqual([]);
});
