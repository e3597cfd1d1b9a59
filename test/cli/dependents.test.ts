import { expect, it } from "vitest";
import { after, before, user } from "../dependents/support.js";
import { sandbox } from "./sandbox.js";

const library = (more = {}) =>
  sandbox()
    .commit("first", { ...before, ...more })
    .write(after)
    .write(user(), "../app");

it("checks the rest when one dependent is missing, and passes by default", () => {
  const { stdout, stderr, status } = library().bindwatch("check --offline --dependent ../gone --dependent ../app");
  expect(stdout).toContain("--> <dependent>/app/source/app.d:5");
  expect(stdout).toContain("This takes 1 call in 1 of 1 dependent");
  expect(stdout).toContain("`gone` (`../gone`): could not be checked: there is no such folder");
  expect(stderr).toBe("[1/2] dependent ../gone\n[2/2] dependent ../app\n");
  expect(status).toBe(0);
});

it("takes dependents and their threshold from the config, unless flags say otherwise", () => {
  const box = library({ ".github/bindwatch.yml": "dependents: [../app]\ndependents-fail-on: error" });
  expect(box.bindwatch("check", { cwd: `${box.root}/source` }).status).toBe(1);
  expect(box.bindwatch("check --dependents-fail-on never").status).toBe(0);
  expect(box.json("check --no-dependents")).not.toHaveProperty("dependents");
});

it("checks past commits against a dependent", () => {
  const { commits } = library().commit("second").json("history -n 1 --dependent ../app");
  expect(commits[0].report.findings).toMatchObject([{ dependent: "app" }]);
});
