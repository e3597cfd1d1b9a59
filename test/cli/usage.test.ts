import { closeSync, existsSync, openSync } from "node:fs";
import { expect, it } from "vitest";
import { describeFailure } from "../../src/cli/output.js";
import { cli, project, sandbox } from "./sandbox.js";

it.each([
  ["check --bsae x", "unknown option '--bsae' (Did you mean --base?)"],
  ["check --format xml", "Allowed choices are text, json, markdown, github, sarif"],
  ["check --base nope", "unknown revision 'nope'"],
  ["check --base \u001b[2J", "unknown revision '<U+001B>[2J'"],
  ["check --base-dir . --head-dir nope", "folder nope does not exist"],
  ["check --base-dir .", "--base-dir and --head-dir go together"],
  ["check --fix --head HEAD", "cannot be used with"],
  ["check --stdlib nope", "folder nope does not exist"],
  ["check --config bad.yml", 'bad.yml:1: unknown key "fail_on"; did you mean "fail-on"?'],
  ["check --config nope.yml", "cannot read nope.yml: it does not exist"],
  ["check --config .", ". is a folder, not a configuration file"],
  ["check --config /dev/zero", "/dev/zero: larger than 64 KiB"],
  ["check --base ", "It must not be empty"],
  ["check --base main..topic", "one revision, not a range"],
  ["check main", "folder main does not exist; a revision goes after --base"],
  ["check -I /usr/include", "relative to the tree"],
  ["check --d-version A,B", "repeat the option"],
  ["check --version Foo", "unknown option '--version' (Did you mean --d-version?)"],
  ["bindings --configuration nope", "no dub recipe here has a configuration named nope"],
  ["history -n 0", "whole number above zero"],
  ["explain app.d", "is not FILE:LINE"],
  ["chekc", "unknown command 'chekc' (Did you mean check?)"],
])("refuses %j with one line and status 2", (line, message) => {
  const { status, stdout, stderr } = sandbox({ ...project, "bad.yml": "fail_on: never" })
    .commit("one")
    .bindwatch(line);
  expect(stderr).toMatch(/^bindwatch: .*\n$/);
  expect(stderr).toContain(message);
  expect([status, stdout]).toEqual([2, ""]);
});

it("does not overlook a configuration that is named .yaml", () => {
  const box = sandbox({ ".github/bindwatch.yaml": "fail-on: notice" }).commit("one");
  const refusal = { status: 2, stderr: expect.stringContaining("rename it to .github/bindwatch.yml") };
  expect(box.bindwatch("check")).toMatchObject(refusal);
});

it("prints its help and version with status 0", () => {
  const { run } = sandbox();
  expect(run(cli, ["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Exit status") });
  expect(run(cli, ["--version"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+/) });
});

it("tells its own faults from the user's", () => {
  expect(describeFailure(new TypeError("x is undefined"))).toMatch(/^internal error: x is undefined/);
});

const manyCalls = { "a.d": `void f() {}\nvoid main() {\n${"f();\n".repeat(3000)}}\n` };
const bindings = `"${process.execPath}" "${cli}" bindings --stdlib embedded --format json`;

it("gives a slow reader all of a large output", () => {
  const { stdout } = sandbox(manyCalls).run("sh", ["-c", `${bindings} | (head -c 0; sleep 2; cat)`]);
  expect(JSON.parse(stdout).sites).toHaveLength(3000);
});

it("is quiet when the reader leaves", () => {
  const { stderr } = sandbox(manyCalls).run("sh", ["-c", `(${bindings}; echo $? >&2) | head -1`]);
  expect(stderr).toBe("0\n");
});

it.skipIf(!existsSync("/dev/full"))("does not pass when its output cannot be written", () => {
  const full = openSync("/dev/full", "w");
  const result = sandbox().bindwatch("check --base-dir . --head-dir .", { stdio: ["ignore", full, "pipe"] });
  closeSync(full);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write the output") });
});
