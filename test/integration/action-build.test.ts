import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { pullRequestEvent } from "../../tools/stand-in/events.js";
import { exampleFiles, exampleHijack } from "../../tools/stand-in/example.js";
import { StandIn } from "../../tools/stand-in/github.js";
import { serveStandIn } from "../../tools/stand-in/serve.js";
import { runSteps } from "../action/runner.js";
import { temporaryFolder } from "../github/support/temporary-folder.js";

/** The user's npm, whose cache has what installing this checkout downloaded. */
const variables = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GITHUB|RUNNER)_/.test(name))),
  npm_config_prefer_offline: "true",
  npm_config_update_notifier: "false",
};

it("the Action builds itself from its bare sources, as a runner downloads them, and then finds the hijack", async () => {
  const actionPath = temporaryFolder();
  const tracked = execFileSync("git", ["ls-files", "-z"], { encoding: "utf8" }).split("\0").filter(existsSync);
  for (const path of tracked) cpSync(path, join(actionPath, path));

  const github = new StandIn();
  const repository = github.addRepository("octo/report", exampleFiles);
  const pull = repository.openPull(exampleHijack);
  const { url: githubUrl, registryUrl, close } = await serveStandIn(github);
  onTestFinished(close);
  const token = github.workflowToken(repository, { contents: "read" });
  const [event, commit] = [pullRequestEvent(repository, pull), pull.testMerge];

  const job = { githubUrl, registryUrl, token, event, commit, checkedOut: true, actionPath, variables };
  const { status, log } = await runSteps(job);
  expect(log).toMatch(/^::error file=source\/report.d,line=12,/m);
  expect(status).toBe(1);
  for (const name of ["@octokit/openapi", "tree-sitter-d"])
    expect(existsSync(join(actionPath, "node_modules", name))).toBe(false);
});
