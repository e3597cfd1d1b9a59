import { expect, it } from "vitest";
import { hijacked, project, sandbox } from "./sandbox.js";

/** A clone of the branch `topic`, which holds a hijack. The origin stays on `on`. */
function clone(flags, on = "main") {
  const box = sandbox().commit("first", project);
  const first = box.git("rev-parse", "HEAD").stdout.trim();
  box.git("switch", "--create", "topic");
  box.commit("second", { "app.d": hijacked }).git("switch", on);
  box.git("clone", ...flags.split(" "), "--branch=topic", `file://${box.root}`, "../clone");
  const cwd = `${box.root}/../clone`;
  const check = (env = {}) => box.bindwatch("check", { cwd, env: { ...box.env, ...env } });
  return { box, first, check, git: (line) => box.run("git", line.split(" "), { cwd }) };
}

it.each([
  ["--depth=1", "main"],
  ["--depth=1", "topic"],
  ["--single-branch", "main"],
])("a clone with %s of an origin on %s is not compared with itself, and the advice works", (flags, on) => {
  const { check, git } = clone(flags, on);
  const { status, stderr } = check();
  expect(status).toBe(2);
  git(/\(git (fetch [^,]*),/.exec(stderr)[1]);
  expect(check().status).toBe(1);
});

it("takes the base branch from CI, and says how to fetch it", () => {
  const { check, git } = clone("--depth=1");
  const { status, stderr } = check({ GITHUB_BASE_REF: "main" });
  expect([status, stderr]).toEqual([2, expect.stringContaining("lacks the base branch main")]);
  git(/\(git (fetch .*?)\)/.exec(stderr)[1]);
  expect(check({ GITHUB_BASE_REF: "main" }).status).toBe(1);
});

it("takes the commit from CI, for a merge request and for a push", () => {
  const { box, check, first } = clone("--depth=2");
  expect(check({ CI_MERGE_REQUEST_DIFF_BASE_SHA: first }).status).toBe(1);
  box.write({ "../event.json": JSON.stringify({ before: first, repository: { default_branch: "topic" } }) });
  expect(check({ GITHUB_EVENT_PATH: `${box.root}/../event.json` }).status).toBe(1);
});
