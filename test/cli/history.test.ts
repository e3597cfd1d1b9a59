import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hijacked, project, sandbox } from "./sandbox.js";

const repository = () =>
  sandbox(project).commit("root").commit("take the call", { "app.d": hijacked }).commit("prose", { "a.md": "a" });

it("shows the commits with findings, a summary, and progress on standard error", () => {
  const { status, stdout, stderr } = repository().bindwatch("history -n 2");
  expect(stdout).toMatch(/^commit \w{10} take the call\nerror\[local-import\]/);
  expect(stdout).toContain("Checked 2 commits.\n  1 would have failed the check\n");
  expect(stderr).toMatch(/^\[1\/2\] \w+ prose\n\[2\/2\] \w+ take the call\n$/);
  expect(status).toBe(1);
});

it("lists as not analysed what a smaller budget leaves out, and refuses one that is no number", () => {
  const box = repository();
  expect(box.json("history --budget 1").summary).toMatchObject({ withCertain: 0, withNotAnalysed: 1 });
  expect(box.bindwatch("history --budget many")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--budget"),
  });
});

it("uses a configuration that is not committed yet", () => {
  const box = repository().write({ ".github/bindwatch.yml": "rules: {local-import: off}" });
  expect(box.json("history").summary).toMatchObject({ checked: 2, withCertain: 0 });
});

it("reports a commit that it cannot check, goes on, and does not pass", () => {
  const box = repository().commit("damaged", { "a.md": "b" }).commit("after", { "a.md": "c" });
  const tree = box.git("rev-parse", "HEAD~1^{tree}").stdout.trim();
  rmSync(join(box.root, ".git/objects", tree.slice(0, 2), tree.slice(2)));
  const { status, stdout } = box.bindwatch("history --format json");
  const { commits, summary } = JSON.parse(stdout);
  expect(commits.map((commit) => commit.status)).toEqual(["failed", "failed", "checked", "checked", "skipped"]);
  expect(summary).toMatchObject({ checked: 2, failed: 2, skipped: 1, failing: 1 });
  expect(status).toBe(2);
});
